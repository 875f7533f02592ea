// Undoes a .blend's compression: gzip until Blender 2.93, Zstandard since.

import { Buffer } from "node:buffer";
import { gunzipSync, zstdDecompressSync } from "node:zlib";
import { checkLimit, LIMITS } from "../../model/limits.ts";
import { damaged, startsWith } from "../errors.ts";

const ZSTD_MAGIC = 0xfd2fb528;
const ZSTD_BLOCK = 128 * 1024;

const cutShort = (): Error => damaged(".blend", "its compressed data is cut short or altered");

function checkSize(bytes: number): void {
  checkLimit("The unpacked size in bytes", bytes, LIMITS.unpackedBytes, "Split the file.");
}

function bounded(unpack: typeof gunzipSync, packed: Buffer, size: number): Buffer {
  try {
    return unpack(packed, { maxOutputLength: Math.max(1, size) });
  } catch {
    throw cutShort();
  }
}

function gunzip(file: Buffer): Buffer {
  const size = file.length < 18 ? Infinity : file.readUInt32LE(file.length - 4);
  // Deflate packs at most 1032 to 1, so a larger size is no size but the end of a torn file.
  if (size > 1032 * file.length) throw cutShort();
  checkSize(size);
  return bounded(gunzipSync, file, size);
}

/** Each frame and the most that it can unpack to, from the headers alone (RFC 8878). */
function zstdFrames(file: Buffer): { packed: Buffer; size: number }[] {
  const number = (at: number, bytes: number): number => {
    if (at + bytes > file.length) throw cutShort();
    return file.subarray(at, at + bytes).reduceRight((sum, byte) => 256 * sum + byte, 0);
  };
  const frames = [];
  for (let at = 0; at < file.length;) {
    const [start, magic] = [at, number(at, 4)];
    if (magic >>> 4 === 0x184d2a5) { // A skippable frame: Blender's table of contents.
      at += 8 + number(at + 4, 4);
      continue;
    }
    if (magic !== ZSTD_MAGIC) throw cutShort();
    const flags = number(at + 4, 1);
    const isSingle = flags >> 5 & 1;
    const sizeBytes = [isSingle, 2, 4, 8][flags >> 6];
    at += 6 - isSingle + [0, 1, 2, 4][flags & 3];
    const stated = number(at, sizeBytes) + (sizeBytes === 2 ? 256 : 0);
    at += sizeBytes;
    let [most, header] = [0, 0];
    while (header % 2 === 0) {
      header = number(at, 3);
      const [type, size] = [header >> 1 & 3, header >> 3];
      at += 3 + (type === 1 ? 1 : size);
      most += type === 2 ? ZSTD_BLOCK : size;
    }
    if ((at += flags & 4) > file.length) throw cutShort();
    frames.push({ packed: file.subarray(start, at), size: sizeBytes > 0 ? stated : most });
  }
  return frames;
}

/** The file as it is without compression. Its size is checked before any of it is unpacked. */
export function unpack(bytes: Uint8Array): Uint8Array {
  if (startsWith(bytes, "BLENDER")) return bytes;
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (startsWith(bytes, "\x1f\x8b")) return gunzip(file);
  const frames = zstdFrames(file);
  checkSize(frames.reduce((sum, { size }) => sum + size, 0));
  return Buffer.concat(frames.map(({ packed, size }) => bounded(zstdDecompressSync, packed, size)));
}
