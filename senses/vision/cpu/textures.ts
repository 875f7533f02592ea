// Puts textures into the kernel's memory, in linear light.

import { toLinear } from "../../../model/media/color.ts";
import type { Image } from "../../../model/media/media.ts";

import type { Texture } from "../../../model/scene/mesh.ts";
import * as layout from "../kernel/layout.ts";
import { allocate, keep, memoryOf } from "./memory.ts";

/** One size of a texture: where its texels are, and how many it has inside its border. */
interface Level {
  readonly address: number;
  readonly width: number;
  readonly height: number;
}

const LINEAR = Int16Array.from(
  { length: 256 },
  (_, byte) => Math.round(layout.FULL * toLinear(byte / 255)),
);
const ALPHA = Int16Array.from({ length: 256 }, (_, byte) => Math.round(layout.FULL * byte / 255));

function newLevel(width: number, height: number): Level {
  // A lookup at the very edge reads a row and a texel further, and gives them no weight.
  return {
    address: allocate(layout.TEXEL_BYTES * ((width + 2) * (height + 3) + 1)),
    width,
    height,
  };
}

function texelsOf({ address, width, height }: Level): Int16Array {
  return new Int16Array(memoryOf().buffer, address, 4 * (width + 2) * (height + 2));
}

/** Where a texel begins in `texelsOf`. The border is at −1 and at the width or height. */
function placeOf({ width }: Level, x: number, y: number): number {
  return 4 * ((y + 1) * (width + 2) + x + 1);
}

function largestLevel({ width, height, data }: Image): Level {
  const level = newLevel(width, height), texels = texelsOf(level);
  for (let y = 0, from = 0; y < height; y++) {
    for (let x = 0, to = placeOf(level, 0, y); x < width; x++, from += 4, to += 4) {
      texels[to] = LINEAR[data[from]];
      texels[to + 1] = LINEAR[data[from + 1]];
      texels[to + 2] = LINEAR[data[from + 2]];
      texels[to + 3] = ALPHA[data[from + 3]];
    }
  }
  return level;
}

/** The level of half the size. Each texel is the mean of the area that it covers. */
function halved(large: Level): Level {
  const level = newLevel(Math.max(1, large.width >> 1), Math.max(1, large.height >> 1));
  const from = texelsOf(large), to = texelsOf(level), sum = new Float64Array(4);
  const wide = large.width / level.width, tall = large.height / level.height;
  for (let y = 0; y < level.height; y++) {
    for (let x = 0; x < level.width; x++) {
      for (let row = Math.floor(y * tall); row < (y + 1) * tall; row++) {
        const height = Math.min(row + 1, (y + 1) * tall) - Math.max(row, y * tall);
        for (let column = Math.floor(x * wide); column < (x + 1) * wide; column++) {
          const area = height * (Math.min(column + 1, (x + 1) * wide) - Math.max(column, x * wide));
          for (let i = 0, at = placeOf(large, column, row); i < 4; i++) {
            sum[i] += area * from[at + i];
          }
        }
      }
      for (let i = 0, at = placeOf(level, x, y); i < 4; i++) {
        to[at + i] = Math.round(sum[i] / (wide * tall));
        sum[i] = 0;
      }
    }
  }
  return level;
}

/** Beside a texture that repeats lies its other side; beside any other, its own edge. */
function fillBorder(level: Level, repeatsU: boolean, repeatsV: boolean): void {
  const { width, height } = level, texels = texelsOf(level), line = 4 * (width + 2);
  const copy = (to: number, from: number, count: number) =>
    texels.copyWithin(to, from, from + count);
  for (let y = 0; y < height; y++) {
    copy(placeOf(level, -1, y), placeOf(level, repeatsU ? width - 1 : 0, y), 4);
    copy(placeOf(level, width, y), placeOf(level, repeatsU ? 0 : width - 1, y), 4);
  }
  copy(placeOf(level, -1, -1), placeOf(level, -1, repeatsV ? height - 1 : 0), line);
  copy(placeOf(level, -1, height), placeOf(level, -1, repeatsV ? 0 : height - 1), line);
}

function storeLevels(image: Image, repeatsU: boolean, repeatsV: boolean, mipmaps: boolean): number {
  const levels = [largestLevel(image)];
  for (let [last] = levels; mipmaps && last.width * last.height > 1;) {
    levels.push(last = halved(last));
  }
  const first = allocate(layout.LEVEL_BYTES * levels.length), { u32 } = memoryOf();
  levels.forEach((level, i) => {
    fillBorder(level, repeatsU, repeatsV);
    const at = first + layout.LEVEL_BYTES * i;
    u32[(at + layout.LEVEL_TEXELS) / 4] = level.address;
    u32[(at + layout.LEVEL_WIDTH) / 4] = level.width;
    u32[(at + layout.LEVEL_HEIGHT) / 4] = level.height;
    u32[(at + layout.LEVEL_SMALLER) / 4] = levels.length - 1 - i;
  });
  return first;
}

/** The address of a texture's first level, which is stored if need be. Like ones share it. */
export function levelsOf({ image, wrap }: Texture, mipmaps: boolean): number {
  const repeatsU = wrap[0] === "repeat", repeatsV = wrap[1] === "repeat";
  const kind = Number(repeatsU) + 2 * Number(repeatsV) + 4 * Number(mipmaps);
  return keep(image, kind, () => storeLevels(image, repeatsU, repeatsV, mipmaps));
}
