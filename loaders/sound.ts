import type { Sound } from "../model/media/media.ts";
import { awaitAt, startsWith, wrongFormat } from "./errors.ts";
import { describe, locate, read } from "./source.ts";

/** The bytes after any ID3v2 tags, which taggers put before MP3 and sometimes before FLAC. */
function withoutId3(bytes: Uint8Array): Uint8Array {
  while (startsWith(bytes, "ID3")) {
    const size = bytes.subarray(6, 10).reduce((sum, byte) => sum << 7 | byte & 0x7f, 0);
    const hasFooter = bytes[5] & 0x10;
    let end = 10 + size + (hasFooter ? 10 : 0);
    while (bytes[end] === 0) end++;
    bytes = bytes.subarray(end);
  }
  return bytes;
}

/** The contents tell the format, whatever the name says. Only that format's decoder is loaded. */
async function decodeSound(file: Uint8Array): Promise<Sound> {
  const bytes = withoutId3(file);
  const isRiff = ["RIFF", "RIFX", "RF64"].some((signature) => startsWith(bytes, signature));
  if (isRiff && startsWith(bytes.subarray(8), "WAVE")) {
    return (await import("./sounds/wav.ts")).decodeWav(bytes);
  }
  if (startsWith(bytes, "OggS")) return (await import("./sounds/ogg.ts")).decodeOgg(bytes);
  if (startsWith(bytes, "fLaC")) return (await import("./sounds/flac.ts")).decodeFlac(bytes);
  const mp3 = await import("./sounds/mp3.ts");
  if (mp3.isMp3(bytes)) return mp3.decodeMp3(bytes, file.length);
  throw wrongFormat("a WAV, Ogg, MP3 or FLAC file", file, "Convert it: ffmpeg -i FILE sound.wav");
}

/**
 * Loads a WAV, Ogg, MP3 or FLAC file, at its own rate, as the mean of its channels.
 *
 * @param source A path, or a `file:`, `http:`, `https:` or `data:` URL.
 * @throws If the file is missing, damaged or of another format, or a permission is lacking.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { loadSound } from "@cortex/cortex";
 *
 * const chirp = await loadSound("fixtures/files/chirp.wav");
 * assert.equal(chirp.samples.length / chirp.rate, 0.1);
 * ```
 */
export async function loadSound(source: string | URL): Promise<Sound> {
  const location = locate(source);
  return await awaitAt(describe(location), async () => decodeSound(await read(location)));
}
