// Where the sensors lie. In a regular grid that is worked out, which keeps the tables out of the cache.

import { SHOT_BEFORE, SHOT_IS_REGULAR, SHOT_WIDTH, SHOT_XS, SHOT_YS } from "../layout.ts";

/** The i32s 0, 1, 2 and 3. */
export const LANES = memory.data<i32>([0, 1, 2, 3], 16);

/** @inline */
export function isRegular(): bool {
  return load<i32>(SHOT_IS_REGULAR) != 0;
}

/** How many sensors come before a pixel, which is given by its place in row-major order. @inline */
export function sensorsBefore(pixel: i32): i32 {
  return isRegular() ? pixel : load<i32>(load<usize>(SHOT_BEFORE) + 4 * pixel);
}

/** The columns of four sensors from `s` on, as i32s. `rowStart` is the first pixel of its row. @inline */
export function columnsOf(s: i32, rowStart: i32): v128 {
  if (isRegular()) return i32x4.add(i32x4.splat(s - rowStart), v128.load(LANES));
  return v128.load16x4_u(load<usize>(SHOT_XS) + 2 * s);
}

/** Writes the x and the y of four sensors from `s` on, as f32s. @inline */
export function storePixels(x: usize, y: usize, s: i32): void {
  const width = load<i32>(SHOT_WIDTH), row = isRegular() ? i32(u32(s) / u32(width)) : 0;
  const rows = isRegular() ? i32x4.splat(row) : v128.load16x4_u(load<usize>(SHOT_YS) + 2 * s);
  v128.store(x, f32x4.convert_i32x4_s(columnsOf(s, row * width)));
  v128.store(y, f32x4.convert_i32x4_s(rows));
}
