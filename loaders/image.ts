import { checkLimit, LIMITS } from "../model/limits.ts";
import type { Image } from "../model/media/media.ts";
import { awaitAt, damaged, startsWith, wrongFormat } from "./errors.ts";
import { describe, locate, read } from "./source.ts";

/**
 * A PNG, JPEG or WebP, whatever its name says, with its pixels as they are stored: Blender and glTF
 * ignore EXIF orientation. `spend` hears the count of pixels first, and may refuse.
 */
export async function decodeImage(
  bytes: Uint8Array,
  spend?: (pixels: number) => void,
): Promise<Image> {
  const admit = (width: number, height: number): void => {
    if (width * height === 0) throw damaged("image", `its size is ${width} × ${height}`);
    checkLimit("The image's count of pixels", width * height, LIMITS.imagePixels, "Scale it down.");
    checkLimit("The image's side", Math.max(width, height), LIMITS.imageSide, "Scale it down.");
    spend?.(width * height);
  };
  if (startsWith(bytes, "\x89PNG\r\n\x1a\n")) {
    return (await import("./images/png.ts")).decodePng(bytes, admit);
  }
  if (startsWith(bytes.subarray(1), "PNG")) throw damaged("PNG", "its signature is wrong");
  if (startsWith(bytes, "\xff\xd8\xff")) {
    return (await import("./images/jpeg.ts")).decodeJpeg(bytes, admit);
  }
  if (startsWith(bytes, "RIFF") && startsWith(bytes.subarray(8), "WEBP")) {
    return (await import("./images/webp.ts")).decodeWebp(bytes, admit);
  }
  throw wrongFormat("a PNG, JPEG or WebP image", bytes, "Save it as a PNG.");
}

/**
 * Loads a PNG, JPEG or WebP as 8-bit RGBA, turned upright if it has an EXIF orientation.
 *
 * @param source A path, or a `file:`, `http:`, `https:` or `data:` URL.
 * @throws If the file is missing, damaged, too large or of another format, or a permission is lacking.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { loadImage } from "@cortex/cortex";
 *
 * const { width, height, data } = await loadImage("fixtures/worm/retina.png");
 * assert.equal(data.length, 4 * width * height);
 * ```
 */
export async function loadImage(source: string | URL): Promise<Image> {
  const location = locate(source);
  return await awaitAt(describe(location), async () => {
    const bytes = await read(location);
    const image = await decodeImage(bytes);
    return (await import("./images/orientation.ts")).upright(image, bytes);
  });
}
