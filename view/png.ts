import { encodePngData } from "../deps.ts";
import * as check from "../model/check.ts";
import { checkImage, type Image } from "../model/media.ts";
import { writeOutput } from "./output.ts";

/**
 * An image as the bytes of a PNG file.
 *
 * @example
 * ```ts
 * import { drawPicture, encodePng } from "@cortex/cortex";
 *
 * const png = encodePng(drawPicture(8, 8, [], "teal"));
 * ```
 */
export function encodePng(image: Image): Uint8Array {
  const { width, height, data } = checkImage("What is saved as PNG", image);
  return encodePngData({ width, height, data, channels: 4, depth: 8 });
}

/**
 * Writes an image as a PNG file, and makes its folder if need be.
 *
 * @example
 * ```ts
 * import { drawPicture, saveImage } from "@cortex/cortex";
 *
 * const folder = await Deno.makeTempDir();
 * await saveImage(`${folder}/teal.png`, drawPicture(8, 8, [], "teal"));
 * await Deno.remove(folder, { recursive: true });
 * ```
 */
export async function saveImage(path: string, image: Image): Promise<void> {
  if (typeof path !== "string" || !/\.png$/i.test(path)) {
    throw check.invalid("The path of saveImage(path, image)", 'a name ending in ".png"', path);
  }
  await writeOutput(path, encodePng(image));
}

/** Makes a notebook show `image` inline. The hook is hidden, so the image is still plain data. */
export function displayable(image: Image): Image {
  return Object.defineProperty(image, Symbol.for("Jupyter.display"), {
    value: () => ({ "image/png": encodePng(image).toBase64() }),
  });
}
