// Puts textures into the kernel's memory.

import { toLinear } from "../../../model/media/color.ts";
import type { Image } from "../../../model/media/media.ts";
import type { Texture } from "../../../model/scene/mesh.ts";
import * as layout from "../kernel/layout.ts";
import { allocate, keep, memoryOf } from "./memory.ts";

/** What of an image a texture holds. */
export type Aspect = "color" | "opacity";

/** One size of a texture: where its texels are, and how many it has inside its border. */
interface Level {
  readonly address: number;
  readonly width: number;
  readonly height: number;
}

const { COMPONENT_BITS, FULL } = layout;

const encoded = (linear: number): number => Math.round(FULL * Math.sqrt(linear));
const COLOR = Int32Array.from({ length: 256 }, (_, byte) => encoded(toLinear(byte / 255)));
const OPACITY = Int32Array.from({ length: 256 }, (_, byte) => encoded(byte / 255));

function texelOf(red: number, green: number, blue: number): number {
  return red | green << COMPONENT_BITS | blue << 2 * COMPONENT_BITS;
}

function newLevel(width: number, height: number): Level {
  // A lookup at the very edge reads a row and a texel further, and gives them no weight.
  return {
    address: allocate(layout.TEXEL_BYTES * ((width + 2) * (height + 3) + 1)),
    width,
    height,
  };
}

function texelsOf({ address, width, height }: Level): Int32Array {
  return new Int32Array(memoryOf().buffer, address, (width + 2) * (height + 2));
}

/** Where a texel is in `texelsOf`. The border is at −1 and at the width or height. */
function placeOf({ width }: Level, x: number, y: number): number {
  return (y + 1) * (width + 2) + x + 1;
}

function largestLevel({ width, height, data }: Image, aspect: Aspect): Level {
  const level = newLevel(width, height), texels = texelsOf(level), isColor = aspect === "color";
  for (let y = 0, from = 0; y < height; y++) {
    for (let x = 0, to = placeOf(level, 0, y); x < width; x++, from += 4, to++) {
      texels[to] = isColor
        ? texelOf(COLOR[data[from]], COLOR[data[from + 1]], COLOR[data[from + 2]])
        : OPACITY[data[from + 3]];
    }
  }
  return level;
}

/** The mean, in linear light, of the area of a level that lies between these borders. */
function meanOf(
  level: Level,
  texels: Int32Array,
  left: number,
  top: number,
  right: number,
  bottom: number,
): number {
  let red = 0, green = 0, blue = 0;
  for (let y = Math.floor(top); y < bottom; y++) {
    const height = Math.min(y + 1, bottom) - Math.max(y, top);
    for (let x = Math.floor(left); x < right; x++) {
      const area = height * (Math.min(x + 1, right) - Math.max(x, left));
      const texel = texels[placeOf(level, x, y)];
      red += area * (texel & FULL) ** 2;
      green += area * (texel >> COMPONENT_BITS & FULL) ** 2;
      blue += area * (texel >> 2 * COMPONENT_BITS & FULL) ** 2;
    }
  }
  const whole = FULL * FULL * (right - left) * (bottom - top);
  return texelOf(encoded(red / whole), encoded(green / whole), encoded(blue / whole));
}

function halved(large: Level): Level {
  const level = newLevel(Math.max(1, large.width >> 1), Math.max(1, large.height >> 1));
  const from = texelsOf(large), to = texelsOf(level);
  const wide = large.width / level.width, tall = large.height / level.height;
  for (let y = 0; y < level.height; y++) {
    for (let x = 0; x < level.width; x++) {
      to[placeOf(level, x, y)] = meanOf(
        large,
        from,
        x * wide,
        y * tall,
        (x + 1) * wide,
        (y + 1) * tall,
      );
    }
  }
  return level;
}

/** Beside a texture that repeats lies its other side; beside any other, its own edge. */
function fillBorder(level: Level, wrap: Texture["wrap"]): void {
  const { width, height } = level, texels = texelsOf(level);
  const [left, right] = wrap[0] === "repeat" ? [width - 1, 0] : [0, width - 1];
  const [above, below] = wrap[1] === "repeat" ? [height - 1, 0] : [0, height - 1];
  for (let y = 0; y < height; y++) {
    texels[placeOf(level, -1, y)] = texels[placeOf(level, left, y)];
    texels[placeOf(level, width, y)] = texels[placeOf(level, right, y)];
  }
  for (const [to, from] of [[-1, above], [height, below]]) {
    texels.copyWithin(
      placeOf(level, -1, to),
      placeOf(level, -1, from),
      placeOf(level, -1, from + 1),
    );
  }
}

function storeLevels({ image, wrap }: Texture, aspect: Aspect, mipmaps: boolean): number {
  const levels = [largestLevel(image, aspect)];
  for (let [last] = levels; mipmaps && last.width * last.height > 1;) {
    levels.push(last = halved(last));
  }
  const first = allocate(layout.LEVEL_BYTES * levels.length), { u32 } = memoryOf();
  levels.forEach((level, i) => {
    fillBorder(level, wrap);
    const at = first + layout.LEVEL_BYTES * i;
    u32[(at + layout.LEVEL_TEXELS) / 4] = level.address;
    u32[(at + layout.LEVEL_WIDTH) / 4] = level.width;
    u32[(at + layout.LEVEL_HEIGHT) / 4] = level.height;
    u32[(at + layout.LEVEL_SMALLER) / 4] = levels.length - 1 - i;
  });
  return first;
}

/** The address of a texture's first level, which is stored if need be. Like ones share it. */
export function levelsOf(texture: Texture, aspect: Aspect, mipmaps: boolean): number {
  const { image, wrap } = texture;
  const kind = Number(wrap[0] === "repeat") + 2 * Number(wrap[1] === "repeat") +
    4 * Number(mipmaps) + 8 * Number(aspect === "opacity");
  return keep(image, kind, () => storeLevels(texture, aspect, mipmaps));
}
