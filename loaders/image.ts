import { importJpeg } from "../deps.ts";
import { checkLimit, LIMITS } from "../model/limits.ts";
import type { Image } from "../model/media/media.ts";
import { awaitAt, damaged, messageOf, startsWith, wrongFormat } from "./errors.ts";
import { describe, locate, read } from "./source.ts";

/** Width and height, from a JPEG's start-of-frame segment. */
function jpegSize(bytes: Uint8Array): [number, number] {
  const word = (at: number): number => bytes[at] << 8 | bytes[at + 1];
  for (let at = 2; at + 8 < bytes.length;) {
    const marker = bytes[at + 1];
    if (bytes[at] !== 0xff || marker === 0xff || marker === 0) at++;
    else if (marker >= 0xc0 && marker <= 0xc3) return [word(at + 7), word(at + 5)];
    else at += 2 + word(at + 2);
  }
  throw damaged("JPEG", "it has no baseline or progressive picture");
}

/** A PNG or a JPEG, whatever its name says. `spend` hears its pixels first, and may refuse. */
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
    return (await import("./png.ts")).decodePng(bytes, admit);
  }
  if (startsWith(bytes.subarray(1), "PNG")) throw damaged("PNG", "its signature is wrong");
  if (!startsWith(bytes, "\xff\xd8\xff")) {
    throw wrongFormat("a PNG or JPEG image", bytes, "Save it as a PNG.");
  }
  admit(...jpegSize(bytes));
  const { decode } = await importJpeg();
  try {
    const limits = { maxResolutionInMP: LIMITS.imagePixels / 1e6, maxMemoryUsageInMB: 2048 };
    const { width, height, data } = decode(bytes, { useTArray: true, ...limits });
    return { width, height, data };
  } catch (error) {
    throw damaged("JPEG", messageOf(error));
  }
}

/**
 * Loads a PNG or JPEG from a path or URL, as 8-bit RGBA.
 *
 * @example
 * ```ts
 * import { box, loadImage } from "@cortex/cortex";
 *
 * const texture = await loadImage("fixtures/worm/retina.png");
 * const poster = box([1, 1, 0.01], { texture });
 * ```
 */
export async function loadImage(source: string | URL): Promise<Image> {
  const location = locate(source);
  return await awaitAt(describe(location), async () => decodeImage(await read(location)));
}
