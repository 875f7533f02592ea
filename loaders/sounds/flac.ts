import { Buffer } from "node:buffer";
import { FLACDecoder } from "npm:@wasm-audio-decoders/flac@0.2.11";
import type { Sound } from "../../model/media/media.ts";
import { damaged } from "../errors.ts";
import { feed, mixDown } from "./mix_down.ts";

const [IS_LAST_BLOCK, STREAM_INFO_END] = [0x80, 42];
const [RATE_BITS, DEPTH_BITS] = [0x0f, 0x0e];

/** Where the frames start. The blocks before them may hold pictures, which could pass for one. */
function firstFrame(file: Buffer): number {
  for (let at = 4; at + 4 <= file.length;) {
    const isLast = file[at] & IS_LAST_BLOCK;
    at += 4 + file.readUIntBE(at + 1, 3);
    if (isLast && at >= STREAM_INFO_END && at <= file.length) return at;
  }
  throw damaged("FLAC", "it is cut short");
}

/** A FLAC file, as the mean of its channels. */
export async function decodeFlac(bytes: Uint8Array): Promise<Sound> {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const frames = bytes.subarray(firstFrame(file));
  // The decoder sees only frames, and these two fields are 0 in those that leave it to the header.
  if (frames.length > 3 && !(frames[2] & RATE_BITS && frames[3] & DEPTH_BITS)) {
    throw new Error("This FLAC file's rate or depth is too unusual to read. Convert it to WAV.");
  }
  const decoder = new FLACDecoder();
  await decoder.ready;
  const sound = await mixDown("FLAC", feed(decoder, frames));
  // It is 0 in a file that was written to a pipe.
  const stated = file.readUIntBE(21, 5) % 2 ** 36;
  if (sound.samples.length < stated) {
    throw damaged("FLAC", `it has ${sound.samples.length} of its ${stated} samples`);
  }
  // The library divides by 32767 where a WAV's samples are divided by 32768.
  const steps = 2 ** (file.readUInt16BE(20) >> 4 & 31);
  const samples = sound.samples.map((sample) => sample * (steps - 1) / steps);
  return { rate: sound.rate, samples };
}
