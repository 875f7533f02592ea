// Encodes on Deno's zlib, which is several times as fast as a library's deflate in JavaScript.

import { Buffer } from "node:buffer";
import { crc32, deflateSync } from "node:zlib";
import * as check from "../model/check.ts";
import { checkImage, type Image } from "../model/media/media.ts";
import { saveFile } from "../recording/disk/save_file.ts";

const SIGNATURE = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a);
/** Eight bits each of red, green, blue and alpha, deflated, not interlaced. */
const PIXEL_FORMAT = Uint8Array.of(8, 6, 0, 0, 0);

function bigEndian(value: number): Uint8Array {
  return Uint8Array.of(value >>> 24, value >>> 16, value >>> 8, value);
}

function chunk(type: string, ...parts: Uint8Array[]): Uint8Array[] {
  const body = Buffer.concat([Buffer.from(type), ...parts]);
  return [bigEndian(body.length - type.length), body, bigEndian(crc32(body))];
}

/**
 * An image as the bytes of a PNG file.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { drawPicture, encodePng } from "@cortex/cortex";
 *
 * const png = encodePng(drawPicture(8, 8, [], "teal"));
 * assert.equal(new TextDecoder().decode(png.subarray(1, 4)), "PNG");
 * ```
 */
export function encodePng(image: Image): Uint8Array {
  const { width, height, data } = checkImage("What is saved as PNG", image);
  // Each row starts with a 0, for no filter: flat colours pack best as they are.
  const stride = 4 * width, rows = new Uint8Array((stride + 1) * height);
  for (let y = 0; y < height; y++) {
    rows.set(data.subarray(stride * y, stride * (y + 1)), (stride + 1) * y + 1);
  }
  return new Uint8Array(Buffer.concat([
    SIGNATURE,
    ...chunk("IHDR", bigEndian(width), bigEndian(height), PIXEL_FORMAT),
    ...chunk("IDAT", deflateSync(rows)),
    ...chunk("IEND"),
  ]));
}

/**
 * Writes an image as a PNG file, and makes its folder if need be. An earlier file stays whole if
 * that fails.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { drawPicture, loadImage, saveImage } from "@cortex/cortex";
 *
 * const folder = await Deno.makeTempDir();
 * await saveImage(`${folder}/teal.png`, drawPicture(8, 8, [], "teal"));
 * assert.equal((await loadImage(`${folder}/teal.png`)).width, 8);
 * await Deno.remove(folder, { recursive: true });
 * ```
 */
export async function saveImage(path: string, image: Image): Promise<void> {
  if (typeof path !== "string" || !/\.png$/i.test(path)) {
    throw check.invalid("The path of saveImage(path, image)", 'a name ending in ".png"', path);
  }
  await saveFile(path, encodePng(image));
}

/** Makes a notebook show `image` inline. The hook is hidden, so the image is still plain data. */
export function displayable(image: Image): Image {
  return Object.defineProperty(image, Symbol.for("Jupyter.display"), {
    value: () => ({ "image/png": encodePng(image).toBase64() }),
  });
}
