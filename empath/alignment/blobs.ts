// Small copies of pictures and of evidence, and the connected patches in them.

import type { Image } from "../../model/media/media.ts";

/**
 * The means of squares of `factor` pixels a side, with what is left over cut evenly off each side.
 */
function shrunk<Values extends Uint8Array | Float32Array>(
  from: Values,
  { width, height }: { readonly width: number; readonly height: number },
  channels: number,
  factor: number,
  to: Values,
): Values {
  const columns = Math.floor(width / factor), rows = Math.floor(height / factor);
  const left = (width % factor) >> 1, top = (height % factor) >> 1;
  for (let row = 0, at = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const corner = ((top + row * factor) * width + left + column * factor) * channels;
      for (let channel = 0; channel < channels; channel++) {
        let sum = 0;
        for (let y = 0; y < factor; y++) {
          for (let x = 0; x < factor; x++) {
            sum += from[corner + (y * width + x) * channels + channel];
          }
        }
        to[at++] = sum / (factor * factor);
      }
    }
  }
  return to;
}

/** A picture made smaller by a whole factor. */
export function shrinkImage(image: Image, factor: number): Image {
  if (factor === 1) return image;
  const width = Math.floor(image.width / factor), height = Math.floor(image.height / factor);
  const data = shrunk(image.data, image, 4, factor, new Uint8Array(4 * width * height));
  return { width, height, data };
}

/** A picture's evidence made smaller by a whole factor. */
export function shrinkEvidence(values: Float32Array, image: Image, factor: number): Float32Array {
  const count = Math.floor(image.width / factor) * Math.floor(image.height / factor);
  return shrunk(values, image, 1, factor, new Float32Array(count));
}

/** A patch of pixels: their number, and their middle. */
export interface Blob {
  readonly area: number;
  readonly x: number;
  readonly y: number;
}

/** The patches of positive evidence, largest first. Gaps of one pixel do not divide a patch. */
export function blobsOf(values: Float32Array, width: number): Blob[] {
  const blobs: Blob[] = [], isTaken = new Uint8Array(values.length);
  for (let seed = 0; seed < values.length; seed++) {
    if (values[seed] <= 0 || isTaken[seed]) continue;
    const members = [seed];
    isTaken[seed] = 1;
    let x = 0, y = 0;
    for (const at of members) {
      const column = at % width;
      x += column + 0.5;
      y += Math.floor(at / width) + 0.5;
      for (let down = -2; down <= 2; down++) {
        for (let across = Math.max(-2, -column); across <= 2 && column + across < width; across++) {
          const next = at + down * width + across;
          if (!(values[next] > 0) || isTaken[next]) continue;
          isTaken[next] = 1;
          members.push(next);
        }
      }
    }
    blobs.push({ area: members.length, x: x / members.length, y: y / members.length });
  }
  return blobs.sort((a, b) => b.area - a.area);
}
