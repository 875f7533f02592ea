import * as check from "../model/check.ts";
import type { Frame } from "../model/scene/readings.ts";
import { explanation, filePath } from "./disk/errors.ts";
import { fromColumns, type OpenArray } from "./from_columns.ts";
import { type Layout, VERSION } from "./layout.ts";
import { scalarsOf } from "./npy.ts";
import { openNpz } from "./read_npz.ts";

/**
 * A recording on the disk. Looping over it reads one frame at a time, and may be done many times.
 * Dispose of it, with `using`, to close the file.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { openRecording, type Recording } from "@cortex/cortex";
 *
 * using recording: Recording = await openRecording("fixtures/recordings/version_1.npz");
 * assert.equal(recording.length, 4);
 * ```
 */
export interface Recording<Readings = Record<string, unknown>>
  extends Iterable<Frame<Readings>>, Disposable {
  /** How many frames it has. */
  readonly length: number;
  /**
   * Its frames as a lazy sequence, as `run` gives them.
   *
   * @param senses The senses to read; the others are not even unpacked. Default all.
   * @throws On reaching damage. An array's checksum is compared when its end has been read.
   */
  frames<Name extends keyof Readings & string = keyof Readings & string>(
    senses?: readonly Name[],
  ): Generator<Frame<Pick<Readings, Name>>, void>;
}

function damaged(path: string, cause: unknown): Error {
  const problem = `${path} is truncated, damaged or not a recording (${(cause as Error).message})`;
  return new Error(`${problem}. Copy or record it again.`, { cause });
}

/** What a recording holds. Of a newer one, only the version is read. */
type Contents = { newerVersion: number } | { open: OpenArray; layout: Layout; length: number };

async function readContents(file: Deno.FsFile): Promise<Contents> {
  const open = await openNpz(file);
  const scalar = (name: string): unknown => scalarsOf(open(name).take(1))[0];
  const version = scalar("version");
  if (typeof version === "number" && version > VERSION) return { newerVersion: version };
  if (version !== VERSION) throw new Error(`its version is ${check.show(version)}`);
  const layout: Layout = JSON.parse(String(scalar("layout")));
  return { open, layout, length: layout.is === "constant" ? 0 : open("index").length };
}

/** The layout of frames that have only the named senses. */
function withOnly(layout: Layout, names: readonly string[]): Layout {
  if (!Array.isArray(names)) throw check.invalid("The senses to read", "a list of names", names);
  if (layout.is !== "object") return layout;
  const fields = layout.fields.map((field) => {
    if (field.key !== "senses") return field;
    const senses = field.value.is === "object" ? field.value.fields : [];
    const known = senses.map(({ key }) => key);
    const unknown = names.find((name) => !known.includes(name));
    if (unknown !== undefined) throw check.unknownName("The recording", "sense", unknown, known);
    const value: Layout = { is: "object", fields: senses.filter(({ key }) => names.includes(key)) };
    return { ...field, value };
  });
  return { ...layout, fields };
}

/**
 * Opens what `saveRecording` wrote, to read a frame at a time in flat memory. `Readings` is the
 * type of the frames' `senses`.
 *
 * @throws If the file is missing, cut short, no recording, or from a newer Cortex.
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { openRecording } from "@cortex/cortex";
 *
 * using recording = await openRecording("fixtures/recordings/version_1.npz");
 * const [third] = recording.frames(["hungry"]).drop(2);
 * assert.deepEqual(third.senses, { hungry: true });
 * ```
 */
export async function openRecording<Readings = Record<string, unknown>>(
  path: string | URL,
): Promise<Recording<Readings>> {
  const source = filePath("The path of a recording", path);
  using opening = new DisposableStack();
  const file = opening.use(
    await Deno.open(source).catch((cause) => {
      const reason = explanation(source, cause, ["read"]);
      throw new Error(`Cannot read the recording ${source}. ${reason}`, { cause });
    }),
  );
  const contents = await readContents(file).catch((cause) => {
    throw damaged(source, cause);
  });
  if ("newerVersion" in contents) {
    throw new Error(
      `${source} is a recording of version ${contents.newerVersion}, but this Cortex reads up ` +
        `to version ${VERSION}. Use a newer Cortex.`,
    );
  }
  const { open, layout, length } = contents;
  const resources = opening.move();

  function* read<Wanted>(wanted: Layout): Generator<Frame<Wanted>, void> {
    let next: (() => unknown) | undefined;
    for (let i = 0; i < length; i++) {
      if (resources.disposed) {
        throw new Error(`The recording ${source} is closed. Read it inside its \`using\` block.`);
      }
      let frame: unknown;
      try {
        next ??= fromColumns(wanted, length, open);
        frame = next();
      } catch (cause) {
        throw damaged(source, cause);
      }
      yield frame as Frame<Wanted>;
    }
  }

  return {
    length,
    frames: (senses) => read(senses === undefined ? layout : withOnly(layout, senses)),
    [Symbol.iterator]: () => read(layout),
    [Symbol.dispose]: () => resources.dispose(),
  };
}

/**
 * Reads all the frames that `saveRecording` wrote into memory. For a long recording, use
 * `openRecording`. `Readings` is the type of the frames' `senses`.
 *
 * @throws If the file is missing, damaged, no recording, or from a newer Cortex.
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { loadRecording, type ProprioceptionEntry } from "@cortex/cortex";
 *
 * type Readings = { joints: ProprioceptionEntry[] };
 * const frames = await loadRecording<Readings>("fixtures/recordings/version_1.npz");
 * assert.deepEqual(frames.map(({ senses }) => senses.joints[0].roll), [0, 0.25, 0.5, 0.75]);
 * ```
 */
export async function loadRecording<Readings = Record<string, unknown>>(
  path: string | URL,
): Promise<Frame<Readings>[]> {
  using recording = await openRecording<Readings>(path);
  return [...recording];
}
