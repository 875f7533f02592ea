// Videos, decoded by ffmpeg. It gets only the bytes that Deno's permissions let us read, and may
// open nothing else, so a playlist cannot lead it to other files or to the network.

import { checkLimit, LIMITS } from "../model/limits.ts";
import { startFfmpeg } from "../model/media/ffmpeg.ts";
import type { Image } from "../model/media/media.ts";
import { awaitAt, located, wrongFormat } from "./errors.ts";
import { describe, locate, read } from "./source.ts";

/** The most that `loadVideo` keeps in memory. */
const MAX_BYTES = 2 ** 32;
/** ffmpeg's cache lets it seek in the pipe, as it must in an MP4 whose index is at its end. */
const INPUT = "-protocol_whitelist cache,pipe -read_ahead_limit -1 -i cache:pipe:0 -an -sn".split(
  " ",
);

/**
 * A video's pictures, `fps` of them a second.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { drawPicture, type Video } from "@cortex/cortex";
 *
 * const blink: Video = { fps: 2, frames: ["black", "white"].map((c) => drawPicture(8, 8, [], c)) };
 * assert.equal(blink.frames.length / blink.fps, 1);
 * ```
 */
export interface Video<Frames = readonly Image[]> {
  /** Frames a second. */
  readonly fps: number;
  /** In order, and all of one size. */
  readonly frames: Frames;
}

/** What ffmpeg writes, given these bytes and options. It is stopped if the reader leaves early. */
async function* decode(
  bytes: Uint8Array,
  before: readonly string[],
  after: string,
): AsyncGenerator<Uint8Array> {
  const child = startFfmpeg([...before, ...INPUT, ...after.split(" "), "pipe:1"], "piped");
  // If it stops reading, its status says whether anything is wrong.
  const fed = ReadableStream.from([bytes]).pipeTo(child.stdin).catch(() => {});
  const complaint = new Response(child.stderr).text();
  try {
    // Leaving this loop closes the pipe, which ends ffmpeg.
    yield* child.stdout;
  } finally {
    await Promise.all([fed, complaint, child.status]);
  }
  if ((await child.status).success) return;
  const reason = (await complaint).trim().split("\n").at(-1)!.replace(/^cache:pipe:0: |\.$/g, "");
  throw wrongFormat(
    "a video that ffmpeg can read",
    bytes,
    `It says: ${reason}. Save or copy it again.`,
  );
}

/** The size and rate that ffmpeg gives the pictures, from the header of the first as YUV4MPEG. */
async function probe(
  bytes: Uint8Array,
): Promise<{ width: number; height: number; rate: number[] }> {
  const [start] = await Array.fromAsync(
    decode(bytes, [], "-frames:v 1 -pix_fmt gray -f yuv4mpegpipe"),
  );
  const header = /^YUV4MPEG2 W(\d+) H(\d+) F(\d+):(\d+)/.exec(
    new TextDecoder().decode(start?.subarray(0, 99)),
  );
  if (!header) throw wrongFormat("a video", bytes, "It holds no pictures.");
  const [width, height, ...rate] = header.slice(1).map(Number);
  checkLimit("A frame's size in pixels", width * height, LIMITS.imagePixels, "Scale it down.");
  return { width, height, rate };
}

/**
 * As `loadVideo`, but decodes each picture only when it is wanted, so that a long video takes
 * little memory. Its `frames` can be gone through more than once.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { streamVideo } from "@cortex/cortex";
 *
 * async function countFrames(path: string) {
 *   let count = 0;
 *   for await (const _picture of (await streamVideo(path)).frames) count++;
 *   return count;
 * }
 * await assert.rejects(countFrames("missing.mp4"), /missing\.mp4/);
 * ```
 */
export async function streamVideo(source: string | URL): Promise<Video<AsyncIterable<Image>>> {
  const location = locate(source), place = describe(location);
  const bytes = await awaitAt(place, () => read(location));
  const { width, height, rate } = await awaitAt(place, () => probe(bytes));
  async function* pictures(): AsyncGenerator<Image> {
    let data = new Uint8Array(4 * width * height), filled = 0;
    try {
      // Overriding the timestamps keeps ffmpeg from dropping or repeating a frame.
      for await (let chunk of decode(bytes, ["-r", rate.join("/")], "-pix_fmt rgba -f rawvideo")) {
        while (chunk.length > 0) {
          const taken = chunk.subarray(0, data.length - filled);
          data.set(taken, filled);
          chunk = chunk.subarray(taken.length);
          filled = (filled + taken.length) % data.length;
          if (filled > 0) break;
          yield { width, height, data };
          data = new Uint8Array(data.length);
        }
      }
    } catch (error) {
      throw located(place, error);
    }
  }
  return { fps: rate[0] / rate[1], frames: { [Symbol.asyncIterator]: pictures } };
}

/**
 * Reads any video that ffmpeg does, from a path or a URL. It needs `--allow-run=ffmpeg`.
 *
 * @throws If ffmpeg is missing, the file is not a video, or its pictures take more than 4 GB.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { loadVideo } from "@cortex/cortex";
 *
 * async function secondsOf(path: string) {
 *   const { fps, frames } = await loadVideo(path);
 *   return frames.length / fps;
 * }
 * await assert.rejects(secondsOf("missing.mp4"), /missing\.mp4/);
 * ```
 */
export async function loadVideo(source: string | URL): Promise<Video> {
  const video = await streamVideo(source), frames: Image[] = [];
  for await (const image of video.frames) {
    const bytes = frames.push(image) * image.data.length;
    checkLimit("The video's size in bytes, decoded,", bytes, MAX_BYTES, "Use `streamVideo`.");
  }
  return { fps: video.fps, frames };
}
