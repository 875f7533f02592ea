// Ready-made retina images, for `vision`'s `retina` option, for `creature`, or to save and edit.

import * as check from "../../model/check.ts";
import type { Image } from "../../model/media/media.ts";

/** The greatest width or height of an image that is rendered. */
export const LARGEST_SIDE = 4096;

function painted(
  width: number,
  height: number,
  isSensor: (x: number, y: number) => boolean,
): Image {
  check.whole("The width of a retina", width, 1, LARGEST_SIDE);
  check.whole("The height of a retina", height, 1, LARGEST_SIDE);
  const data = new Uint8Array(4 * width * height);
  for (let i = 0; i < width * height; i++) {
    if (isSensor(i % width, Math.floor(i / width))) data.fill(255, 4 * i, 4 * i + 3);
    data[4 * i + 3] = 255;
  }
  return { width, height, data };
}

/**
 * A retina with a sensor in every pixel.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { fullRetina } from "@cortex/cortex";
 *
 * const { width, height, data } = fullRetina(64, 48);
 * assert.deepEqual([width, height], [64, 48]);
 * assert.ok(data.every((byte) => byte === 255));
 * ```
 */
export function fullRetina(width: number, height: number = width): Image {
  return painted(width, height, () => true);
}

/**
 * A retina with a sensor in every pixel of a central disc, a quarter of the image across. Beyond
 * it their spacing doubles whenever the distance from the centre does.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { foveatedRetina } from "@cortex/cortex";
 *
 * const { data } = foveatedRetina(128);
 * const isSensor = (x: number, y: number) => data[4 * (128 * y + x)] > 0;
 * assert.deepEqual([isSensor(63, 63), isSensor(1, 1)], [true, false]);
 * ```
 */
export function foveatedRetina(width: number, height: number = width): Image {
  const fovea = Math.max(1, Math.min(width, height) / 8);
  return painted(width, height, (x, y) => {
    const radius = Math.hypot(x + 0.5 - width / 2, y + 0.5 - height / 2);
    const spacing = 2 ** Math.max(0, Math.ceil(Math.log2(radius / fovea)));
    return (x - (width >> 1)) % spacing === 0 && (y - (height >> 1)) % spacing === 0;
  });
}

/**
 * A retina of rings whose radii grow by a constant factor, each with as many sensors as the image
 * is high, or wide if that is less. Near the centre the rings merge into a solid disc.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { logPolarRetina } from "@cortex/cortex";
 *
 * const { data } = logPolarRetina(128);
 * const isSensor = (x: number, y: number) => data[4 * (128 * y + x)] > 0;
 * assert.deepEqual([isSensor(63, 63), isSensor(1, 1)], [true, false]);
 * ```
 */
export function logPolarRetina(width: number, height: number = width): Image {
  const image = painted(width, height, () => false);
  const side = Math.min(width, height), turn = 2 * Math.PI / side;
  // Rings lie as far apart as the sensors on them do.
  for (let radius = side / 2 - 0.01; radius > 0.25; radius *= Math.exp(-turn)) {
    for (let spoke = 0; spoke < side; spoke++) {
      const x = Math.floor(width / 2 + radius * Math.cos((spoke + 0.5) * turn));
      const y = Math.floor(height / 2 + radius * Math.sin((spoke + 0.5) * turn));
      image.data.fill(255, 4 * (y * width + x), 4 * (y * width + x + 1));
    }
  }
  return image;
}
