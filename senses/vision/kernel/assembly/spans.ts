// A span is the run of sensors in one row that one face covers. `raster.ts` in `cpu/` reads them too.

import { nearness, owner, xs } from "./grid.ts";

export const SPAN_BYTES: usize = 32;

/** Three i32s: its first sensor, the one past its last, and its face. It may be empty. */
export const LAST: usize = 4, FACE: usize = 8;
/** Two f64s: 1 / depth at column x is `SLOPE · x + BASE`. */
export const SLOPE: usize = 16, BASE: usize = 24;

function nearnessOfTwo(columns: v128, slope: v128, base: v128): v128 {
  const exact = f64x2.add(f64x2.mul(f64x2.convert_low_i32x4_s(columns), slope), base);
  return f32x4.demote_f64x2_zero(exact);
}

/** Gives the spans' sensors to their faces wherever those are nearer, but no nearer than `near`. */
export function fill(spans: usize, count: i32, near: f32): void {
  const nearest = f32x4.splat(1 / near), lanes = i32x4(0, 1, 2, 3);
  const columns = xs, nearnesses = nearness, owners = owner;
  for (let span = spans, end = span + SPAN_BYTES * count; span < end; span += SPAN_BYTES) {
    const slope = v128.load64_splat(span, SLOPE), base = v128.load64_splat(span, BASE);
    const face = v128.load32_splat(span, FACE), last = load<i32>(span, LAST);
    let s = load<i32>(span);
    // An empty span goes through once with no lane on, which is quicker than a missed branch.
    do {
      const x = v128.load16x4_u(columns + 2 * s);
      const low = nearnessOfTwo(x, slope, base);
      const high = nearnessOfTwo(i64x2.shuffle(x, x, 1, 1), slope, base);
      const here = i64x2.shuffle(low, high, 0, 2), was = v128.load(nearnesses + 4 * s);
      const wins = v128.and(
        i32x4.gt_s(i32x4.splat(last - s), lanes),
        v128.and(f32x4.ge(here, was), f32x4.le(here, nearest)),
      );
      const winners = v128.bitselect(face, v128.load(owners + 4 * s), wins);
      v128.store(nearnesses + 4 * s, v128.bitselect(here, was, wins));
      v128.store(owners + 4 * s, winners);
      s += 4;
    } while (s < last);
  }
}
