import { join } from "node:path";
import type { Frame } from "../model/scene/readings.ts";
import type { Place } from "./column.ts";
import { loadInflate } from "./deflate.ts";
import { moveIntoPlace, openDraft } from "./disk/draft.ts";
import { unlessMissing } from "./disk/errors.ts";
import { VERSION } from "./layout.ts";
import { indexArray, type NdArray, textArray } from "./npy.ts";
import { spoolIn } from "./spool.ts";
import { anyColumn } from "./to_columns.ts";
import { type SpooledArray, writeNpz } from "./write_npz.ts";

/** A recording that is being written. Disposing of it removes its draft. */
export interface RecordingWriter extends Disposable {
  /** How many frames it has. */
  readonly length: number;
  /** Takes a frame of plain data, and keeps no reference to it. */
  add(frame: Frame<unknown>): void;
  /** Completes the file and puts it in place of any earlier one. */
  finish(): Promise<void>;
}

/** Starts a recording. A path that cannot be written fails now, not after an hour's run. */
export async function openWriter(path: string): Promise<RecordingWriter> {
  const inflate = await loadInflate();
  using opening = new DisposableStack();
  const draft = opening.use(openDraft(path));
  if (unlessMissing(() => Deno.statSync(path))?.isDirectory) {
    throw new Error("It is a folder. Choose another name.");
  }
  const spool = spoolIn(opening.use(Deno.createSync(join(draft.folder, "spool"))), inflate);
  const frames = anyColumn(spool);
  let length = 0;

  function spooled({ dtype, shape, bytes }: NdArray): SpooledArray {
    const data = spool();
    data.append(bytes);
    return { dtype, shape, data };
  }

  async function finish(): Promise<void> {
    const place: Place = { arrays: new Map(), path: "", shape: [length] };
    const layout = JSON.stringify(frames.finish(place));
    const finished = join(draft.folder, "recording.npz");
    {
      using file = Deno.createSync(finished);
      await writeNpz(file, [
        ["version", spooled(indexArray([VERSION], []))],
        ["layout", spooled(textArray([layout], []))],
        ...place.arrays,
      ]);
    }
    moveIntoPlace(finished, path);
  }

  const resources = opening.move();
  return {
    get length(): number {
      return length;
    },
    add(frame): void {
      frames.add(frame);
      length++;
    },
    finish,
    [Symbol.dispose]: () => resources.dispose(),
  };
}
