// A recording is made in a scratch folder beside its path, and moved there only when it is whole.

import { basename, dirname, extname, join } from "node:path";
import { cannotWrite, ifMissing, inFolderOf } from "../output.ts";
import { VIDEO_ENDINGS, videoFormat } from "./ffmpeg.ts";
import type { Format } from "./format.ts";
import { PNG_FOLDER } from "./png_folder.ts";

/** Where a recording goes. */
export interface Destination {
  readonly format: Format;
  readonly scratch: string;
  /** Moves the finished recording to the path, in place of any earlier one. */
  replaceWith(recording: string): Promise<string>;
  /** Moves it to the path if that is free, or else beside it. Gives the name that it took. */
  keepBeside(recording: string): Promise<string>;
}

const infoOf = (path: string): Promise<Deno.FileInfo | undefined> =>
  Deno.lstat(path).catch(ifMissing(() => undefined));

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

/** Checks all that can be checked before a run, and makes the scratch folder. */
export async function openDestination(typed: string): Promise<Destination> {
  const format = formatOf(typed);
  const path = join(dirname(typed), basename(typed));
  const explain = (cause: unknown): never => {
    throw cannotWrite(typed, cause, ["read", "write"]);
  };

  async function earlier(): Promise<Deno.FileInfo | undefined> {
    const found = await infoOf(path);
    if (found) await format.checkReplaceable(path, found);
    return found;
  }

  await format.checkTools();
  if (/^\.*$/.test(basename(path))) explain(new Error("Name a folder of the recording's own."));
  await earlier().catch(explain);
  const scratch = join(dirname(path), `.recording-${crypto.randomUUID().slice(0, 8)}`);
  await infoOf(scratch).then(() => inFolderOf(path, () => Deno.mkdir(scratch))).catch(explain);

  return {
    format,
    scratch,
    async replaceWith(recording: string): Promise<string> {
      // A file is replaced in one step, but a folder must first make room.
      const aside = (await earlier())?.isDirectory && join(scratch, "earlier");
      if (aside) await Deno.rename(path, aside);
      await Deno.rename(recording, path).catch(async (error) => {
        if (aside) await Deno.rename(aside, path);
        throw error;
      });
      return path;
    },
    async keepBeside(recording: string): Promise<string> {
      const ending = format === PNG_FOLDER ? "" : extname(path);
      let free = path;
      for (let n = 1; await infoOf(free); n++) {
        free = `${path.slice(0, path.length - ending.length)}-unfinished-${n}${ending}`;
      }
      await Deno.rename(recording, free);
      return free;
    },
  };
}
