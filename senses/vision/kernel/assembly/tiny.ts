// Tests the triangles whose bounds hold at most 2 × 2 pixels against each of those, with no branch.

import { CLUSTER_SIZE } from "../layout.ts";
import { CELLS, ONE, PIXELS } from "./project.ts";

/**
 * For each triangle that `sift` kept: 0 if it is larger, or a bit for each pixel that it covers,
 * from the top left of its bounds: 1 and 2 in the upper row, 4 and 8 in the lower.
 */
export const COVERAGE = memory.data(CLUSTER_SIZE);

const COLUMNS = memory.data<f64>([0, 1], 16);

/** Two bits for the pixels of a row that a triangle's front covers, and from bit 4, two for its back. @inline */
function rowCoverage(x0: v128, x1: v128, x2: v128, y0: v128, y1: v128, y2: v128): i32 {
  const e0 = f64x2.sub(f64x2.mul(x1, y2), f64x2.mul(x2, y1));
  const e1 = f64x2.sub(f64x2.mul(x2, y0), f64x2.mul(x0, y2));
  const e2 = f64x2.sub(f64x2.mul(x0, y1), f64x2.mul(x1, y0));
  const front = i64x2.bitmask(v128.and(v128.and(e0, e1), e2));
  return front | (i64x2.bitmask(v128.or(v128.or(e0, e1), e2)) ^ 3) << 4;
}

/** A point's x from each of the two columns. @inline */
function across(point: v128): v128 {
  return f64x2.sub(f64x2.shuffle(point, point, 0, 0), v128.load(COLUMNS));
}

/** Drops from `candidates` the tiny triangles that cover no pixel with a wanted `side`. */
export function sift(candidates: u64, firstCorners: usize, side: f64): u64 {
  const sides = (side >= 0 ? 0x0f : 0) | (side <= 0 ? 0xf0 : 0);
  let kept: u64 = 0;
  for (; candidates != 0; candidates &= candidates - 1) {
    const t = ctz(candidates), corners = load<u32>(firstCorners + 4 * usize(t));
    const i = corners & 255, j = corners >> 8 & 255, k = corners >> 16;
    const cell0 = v128.load32_zero(4 * i, CELLS), cell1 = v128.load32_zero(4 * j, CELLS);
    const cell2 = v128.load32_zero(4 * k, CELLS);
    const least = i16x8.min_u(cell0, i16x8.min_u(cell1, cell2));
    const most = i32x4.extract_lane(i16x8.max_u(cell0, i16x8.max_u(cell1, cell2)), 0);
    // A bit for a second column and, from bit 16, for a second row. Any other means that it is large.
    const extra = most - i32x4.extract_lane(least, 0) - 0x10001 | most >> 31;
    const isLarge = i32((extra & ~0x10001) != 0);

    const origin = f64x2.convert_low_i32x4_s(i32x4.extend_low_i16x8_u(least));
    const a = f64x2.sub(v128.load(16 * i, PIXELS), origin);
    const b = f64x2.sub(v128.load(16 * j, PIXELS), origin);
    const c = f64x2.sub(v128.load(16 * k, PIXELS), origin);
    const x0 = across(a), x1 = across(b), x2 = across(c), one = v128.load64_splat(ONE);
    const y0 = f64x2.shuffle(a, a, 1, 1),
      y1 = f64x2.shuffle(b, b, 1, 1),
      y2 = f64x2.shuffle(c, c, 1, 1);
    const lower = rowCoverage(
      x0,
      x1,
      x2,
      f64x2.sub(y0, one),
      f64x2.sub(y1, one),
      f64x2.sub(y2, one),
    );
    const bits = (rowCoverage(x0, x1, x2, y0, y1, y2) | lower << 2) & sides;
    const inBounds = (5 + 10 * (extra & 1)) & (3 + 12 * (extra >> 16 & 1));
    const coverage = (bits | bits >> 4) & inBounds & isLarge - 1;
    store<u8>(usize(t), coverage, COVERAGE);
    kept |= u64((coverage | isLarge) != 0) << t;
  }
  return kept;
}
