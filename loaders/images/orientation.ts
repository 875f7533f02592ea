// EXIF's orientation: how a camera says that its picture is stored on its side or mirrored.

import type { Image } from "../../model/media/media.ts";
import { startsWith } from "../errors.ts";
import { riffChunks } from "../riff.ts";
import { jpegSegments } from "./jpeg.ts";
import { pngChunk } from "./png.ts";

const [APP1, ORIENTATION_TAG, LONG, ENTRY_BYTES] = [0xe1, 0x0112, 4, 12];
const EXIF_PREFIX = "Exif\0\0";

/** The EXIF data of a JPEG, WebP or PNG. */
function exifOf(file: Uint8Array): Uint8Array | undefined {
  if (startsWith(file, "\xff\xd8")) {
    return jpegSegments(file)
      .find(({ marker, data }) => marker === APP1 && startsWith(data, EXIF_PREFIX))?.data;
  }
  if (!startsWith(file, "RIFF")) return pngChunk(file, "eXIf");
  const chunk = riffChunks(file).find(({ id }) => id === "EXIF");
  return chunk && file.subarray(chunk.start, chunk.start + chunk.size);
}

/** The tag's value in the first directory. Damaged EXIF gives 1, as it does in image viewers. */
function orientationIn(exif: Uint8Array): number {
  const tiff = startsWith(exif, EXIF_PREFIX) ? exif.subarray(EXIF_PREFIX.length) : exif;
  if (tiff.length < 8) return 1;
  const view = new DataView(tiff.buffer, tiff.byteOffset, tiff.length);
  const isLittle = startsWith(tiff, "II");
  const short = (at: number): number => view.getUint16(at, isLittle);
  const first = view.getUint32(4, isLittle) + 2;
  if (first > tiff.length) return 1;
  const end = Math.min(tiff.length, first + ENTRY_BYTES * short(first - 2));
  for (let at = first; at + ENTRY_BYTES <= end; at += ENTRY_BYTES) {
    if (short(at) !== ORIENTATION_TAG) continue;
    return short(at + 2) === LONG ? view.getUint32(at + 8, isLittle) : short(at + 8);
  }
  return 1;
}

/** The image that was decoded from `file`, turned and mirrored as its EXIF data says. */
export function upright(image: Image, file: Uint8Array): Image {
  const exif = exifOf(file);
  const orientation = exif ? orientationIn(exif) : 1;
  if (orientation < 2 || orientation > 8) return image;
  const isTransposed = orientation >= 5;
  const reversesColumns = [2, 3, 7, 8].includes(orientation);
  const reversesRows = [3, 4, 6, 7].includes(orientation);
  const [width, height] = isTransposed ? [image.height, image.width] : [image.width, image.height];
  const data = new Uint8Array(image.data.length);
  for (let row = 0, from = 0; row < image.height; row++) {
    const y = reversesRows ? image.height - 1 - row : row;
    for (let column = 0; column < image.width; column++) {
      const x = reversesColumns ? image.width - 1 - column : column;
      const to = 4 * (isTransposed ? x * width + y : y * width + x);
      for (let k = 0; k < 4; k++) data[to + k] = image.data[from++];
    }
  }
  return { width, height, data };
}
