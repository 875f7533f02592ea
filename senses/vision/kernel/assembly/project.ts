// Where a cluster's points fall on the retina, and which of its triangles may cover a sensor.

import {
  CLUSTER_CORNERS,
  CLUSTER_POINT_COUNT,
  CLUSTER_POINTS,
  CLUSTER_SIZE,
  CLUSTER_TRIANGLE_COUNT,
  DRAW_PROJECTION,
  SHOT_HEIGHT,
  SHOT_NEAR,
  SHOT_WIDTH,
} from "../layout.ts";

/** Adding this leaves a number's nearest whole one in its low 32 bits. */
export const ROUNDER: f64 = 6755399441055744;

const MAX_POINTS = 3 * CLUSTER_SIZE;
/** An f64 for each point: pixel x times depth, pixel y times depth, and depth. */
export const XS = memory.data(8 * MAX_POINTS, 16);
export const YS = memory.data(8 * MAX_POINTS, 16);
export const DEPTHS = memory.data(8 * MAX_POINTS, 16);
/** For each point: the first column at or past it, plus 65,536 times the row; −1 if too near. */
export const CELLS = memory.data(4 * MAX_POINTS, 16);

/** @inline */
function rowTimes(row: usize, x: v128, y: v128, z: v128): v128 {
  return f64x2.add(
    f64x2.add(f64x2.mul(v128.load64_splat(row), x), f64x2.mul(v128.load64_splat(row, 8), y)),
    f64x2.add(f64x2.mul(v128.load64_splat(row, 16), z), v128.load64_splat(row, 24)),
  );
}

/** Fills the four arrays above, two points at a time. */
export function project(draw: usize, cluster: usize): void {
  const matrix = draw + DRAW_PROJECTION, near = v128.load64_splat(SHOT_NEAR);
  const width = f64x2.splat(load<i32>(SHOT_WIDTH)), height = f64x2.splat(load<i32>(SHOT_HEIGHT));
  const zero = f64x2.splat(0), one = f64x2.splat(1), rounder = f64x2.splat(ROUNDER);
  let from = load<usize>(cluster, CLUSTER_POINTS);
  const end = load<usize>(cluster, CLUSTER_POINT_COUNT) * 4;
  for (let at: usize = 0; at < end; at += 8, from += 24) {
    const x = f64x2.promote_low_f32x4(v128.load64_zero(from));
    const y = f64x2.promote_low_f32x4(v128.load64_zero(from, 8));
    const z = f64x2.promote_low_f32x4(v128.load64_zero(from, 16));
    const u = rowTimes(matrix, x, y, z), v = rowTimes(matrix + 32, x, y, z);
    const depth = rowTimes(matrix + 64, x, y, z), inverse = f64x2.div(one, depth);
    v128.store(2 * at, u, XS);
    v128.store(2 * at, v, YS);
    v128.store(2 * at, depth, DEPTHS);
    const column = f64x2.pmin(f64x2.pmax(zero, f64x2.ceil(f64x2.mul(u, inverse))), width);
    const row = f64x2.pmin(f64x2.pmax(zero, f64x2.ceil(f64x2.mul(v, inverse))), height);
    const packed = v128.or(f64x2.add(column, rounder), i64x2.shl(f64x2.add(row, rounder), 16));
    const cells = v128.or(packed, f64x2.lt(depth, near));
    v128.store64_lane(at, i32x4.shuffle(cells, cells, 0, 2, 0, 2), 0, CELLS);
  }
}

/**
 * A bit for each triangle, set if its bounds hold a pixel's centre or some corners are too near.
 * In a small picture most hold none. There is no branch, since none could be predicted.
 */
export function candidatesIn(cluster: usize): u64 {
  const first = load<usize>(cluster, CLUSTER_CORNERS);
  let bits: u64 = 0;
  for (let at = first + 4 * load<usize>(cluster, CLUSTER_TRIANGLE_COUNT); at > first;) {
    at -= 4;
    const a = load<i32>(4 * usize(load<u8>(at)), CELLS);
    const b = load<i32>(4 * usize(load<u8>(at, 1)), CELLS);
    const c = load<i32>(4 * usize(load<u8>(at, 2)), CELLS);
    const spread = a ^ b | a ^ c;
    bits = bits << 1 | u64(u32(-(spread & 0xffff) & -(spread >>> 16) | spread) >> 31);
  }
  return bits;
}
