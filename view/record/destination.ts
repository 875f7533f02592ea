// A recording is made in a draft folder beside its path, and moved there only when it is whole.

import { basename, dirname, extname, join } from "node:path";
import { type Draft, moveIntoPlace, openDraft } from "../../recording/disk/draft.ts";
import { cannotWrite, unlessMissing } from "../../recording/disk/errors.ts";
import { VIDEO_ENDINGS, videoFormat } from "./ffmpeg.ts";
import type { Format } from "./format.ts";
import { PNG_FOLDER } from "./png_folder.ts";

/** Where a recording goes. */
export interface Destination {
  readonly format: Format;
  readonly draft: Draft;
  /** Moves the finished recording to the path, in place of any earlier one. */
  replaceWith(recording: string): Promise<string>;
  /** Moves it to the path if that is free, or else beside it. Gives the name that it took. */
  keepBeside(recording: string): Promise<string>;
}

const infoOf = (path: string): Deno.FileInfo | undefined =>
  unlessMissing(() => Deno.lstatSync(path));

function formatOf(path: string): Format {
  const typed = /[\\/]$/.test(path) ? "" : extname(path).toLowerCase();
  if (typed === "") return PNG_FOLDER;
  const ending = VIDEO_ENDINGS.find((each) => each === typed);
  if (ending) return videoFormat(ending);
  throw new RangeError(
    `Cannot record to "${path}". End the name in ${VIDEO_ENDINGS.join(", ")} for a video, ` +
      'or in "/" for a folder of PNGs.',
  );
}

/** A folder cannot be renamed over another, so the earlier one is first moved `aside`. */
function replaceFolder(finished: string, path: string, aside: string): void {
  Deno.renameSync(path, aside);
  try {
    Deno.renameSync(finished, path);
  } catch (error) {
    Deno.renameSync(aside, path);
    throw error;
  }
}

/** Checks all that can be checked before a run, and makes the draft. */
export async function openDestination(typed: string): Promise<Destination> {
  const format = formatOf(typed);
  const path = join(dirname(typed), basename(typed));
  const explain = (cause: unknown): never => {
    throw cannotWrite(typed, cause, ["read", "write"]);
  };

  async function earlier(): Promise<Deno.FileInfo | undefined> {
    const found = infoOf(path);
    if (found) await format.checkReplaceable(path, found);
    return found;
  }

  await format.checkTools();
  if (/^\.*$/.test(basename(path))) explain(new Error("Name a folder of the recording's own."));
  const draft = await earlier().then(() => openDraft(path)).catch(explain);

  return {
    format,
    draft,
    async replaceWith(recording: string): Promise<string> {
      const found = await earlier();
      if (format !== PNG_FOLDER) moveIntoPlace(recording, path);
      else if (found) replaceFolder(recording, path, join(draft.folder, "earlier"));
      else Deno.renameSync(recording, path);
      return path;
    },
    async keepBeside(recording: string): Promise<string> {
      const ending = format === PNG_FOLDER ? "" : extname(path);
      let free = path;
      for (let n = 1; infoOf(free); n++) {
        free = `${path.slice(0, path.length - ending.length)}-unfinished-${n}${ending}`;
      }
      await Deno.rename(recording, free);
      return free;
    },
  };
}
