// A program that writes a WAV to a pipe cannot go back to fill in its length.

import { Buffer } from "node:buffer";
import { startsWith } from "../errors.ts";
import { type Chunk, riffChunks } from "../riff.ts";

/**
 * Such programs state 0, or about 2 or 4 GiB: ffmpeg 0xffffffff, arecord 0x80000000, GStreamer
 * 0x7fff0000, and SoX 0x7ffff000 rounded down to whole frames.
 */
const MIN_PLACEHOLDER = 0x7fff0000;

/** Whether chunks with printable names fill the file from `at` to its end. */
function areChunksFrom(bytes: Uint8Array, at: number): boolean {
  for (const { id, start, size } of riffChunks(bytes, at)) {
    if (!/^[ -~]{4}$/.test(id)) return false;
    if ([size, size + size % 2].includes(bytes.length - start)) return true;
  }
  return false;
}

/** Where the sound ends: GStreamer writes its tags after it. */
function endOfSound(file: Buffer, data: Chunk): number {
  const tags = file.lastIndexOf("LIST", undefined, "latin1");
  return tags >= data.start && areChunksFrom(file, tags) ? tags : file.length;
}

/** The file, with its true length in place of one that was not known when it was written. */
export function withTrueLength(bytes: Uint8Array): Uint8Array {
  const data = riffChunks(bytes).find(({ id }) => id === "data");
  if (!data) return bytes;
  // RF64 keeps the length in its first chunk, in 64 bits, of which the low half is enough here.
  const isWide = startsWith(bytes, "RF64") && data.start > 36;
  const stated = isWide
    ? new DataView(bytes.buffer, bytes.byteOffset).getUint32(28, true)
    : data.size;
  const isUnknown = stated === 0 ? !areChunksFrom(bytes, data.start) : stated >= MIN_PLACEHOLDER;
  if (!isUnknown) return bytes;
  const file = Buffer.from(bytes);
  const [end, isLittle] = [endOfSound(file, data), !startsWith(bytes, "RIFX")];
  const view = new DataView(file.buffer, file.byteOffset);
  view.setUint32(4, end - 8, isLittle);
  view.setUint32(data.start - 4, end - data.start, isLittle);
  if (isWide) view.setUint32(28, end - data.start, true);
  return file.subarray(0, end);
}
