// Decodes WebP through libwebp.

import { Buffer } from "node:buffer";
import createDecoder from "npm:@jsquash/webp@1.5.0/codec/dec/webp_dec.js";
import type { Image } from "../../model/media/media.ts";
import { damaged } from "../errors.ts";
import { instantiate } from "../wasm.ts";
import { binary } from "./webp_binary.js";

interface Decoder {
  decode(bytes: Uint8Array): { width: number; height: number; data: Uint8ClampedArray } | null;
}

const IS_ANIMATED = 2;

/** Width and height, from the first chunk: of an extended, a lossless or a lossy file. */
function sizeOf(file: Buffer): [number, number] {
  const type = file.toString("latin1", 12, 16);
  if (type === "VP8X") {
    if (file[20] & IS_ANIMATED) throw new Error("This WebP is animated. Save one frame of it.");
    return [file.readUIntLE(24, 3) + 1, file.readUIntLE(27, 3) + 1];
  }
  if (type === "VP8L") {
    const bits = file.readUInt32LE(21);
    return [(bits & 0x3fff) + 1, (bits >> 14 & 0x3fff) + 1];
  }
  if (type === "VP8 ") return [file.readUInt16LE(26) & 0x3fff, file.readUInt16LE(28) & 0x3fff];
  throw damaged("WebP", "it has no picture");
}

/** A lossy or lossless WebP as RGBA. `admit` hears its size first, and may refuse. */
export async function decodeWebp(
  bytes: Uint8Array,
  admit: (width: number, height: number) => void,
): Promise<Image> {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (file.length < 30 || file.readUInt32LE(4) + 8 > file.length) {
    throw damaged("WebP", "it is cut short");
  }
  admit(...sizeOf(file));
  const decoder = await instantiate<Decoder>(createDecoder, binary);
  const image = decoder.decode(bytes);
  if (!image) throw damaged("WebP", "its pixel data cannot be unpacked");
  return { width: image.width, height: image.height, data: new Uint8Array(image.data) };
}
