// Reads recordings back with ffmpeg's tools, which know nothing of how they were made.
import { assert } from "../assert.ts";
import { exec, needs, works } from "../tools.ts";

export const needsFfmpeg = needs(works("ffmpeg", ["-version"]));

/** The `video` and `audio` streams of a file, with their frames counted. */
export async function probe(path) {
  const args = ["-v", "error", "-count_frames", "-show_streams", "-of", "json", `file:${path}`];
  const { stdout, stderr } = await exec("ffprobe", args);
  assert.equal(stderr, "");
  const { streams } = JSON.parse(stdout);
  return Object.fromEntries(streams.map((stream) => [stream.codec_type, stream]));
}

async function decode(path, options) {
  const args = ["-v", "error", "-i", `file:${path}`, ...options.split(" "), "-"];
  return (await new Deno.Command("ffmpeg", { args }).output()).stdout;
}

/** The mean grey of each frame of a video, from 0 to 255. */
export const greysOf = (path) =>
  decode(path, "-fps_mode passthrough -vf scale=1:1 -pix_fmt gray -f rawvideo");

/** A file's sound at 44,100 Hz, channels interleaved. */
export const samplesOf = async (path) =>
  new Float32Array((await decode(path, "-ar 44100 -f f32le")).slice().buffer);

/** The names of what a folder holds, in order. */
export const namesIn = (path) => [...Deno.readDirSync(path)].map(({ name }) => name).sort();
