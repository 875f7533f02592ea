// Where a cluster's points fall on the retina, and which of its triangles may cover a sensor.
// Dense meshes are mostly triangles of less than a pixel, and no branch on those could be predicted.

import {
  CLUSTER_POINT_COUNT,
  CLUSTER_POINTS,
  CLUSTER_SIZE,
  DRAW_PROJECTION,
  SHOT_HEIGHT,
  SHOT_NEAR,
  SHOT_WIDTH,
} from "../layout.ts";
import { DRAW } from "./draw.ts";

/** Adding this f64 leaves a number's nearest whole one in its low 32 bits. */
export const ROUNDER = memory.data<f64>([6755399441055744]);
export const ONE = memory.data<f64>([1]);

const MAX_POINTS = 3 * CLUSTER_SIZE;
/** For each point, two f64s: its pixel's x and y. If it is too near, these times its depth. */
export const PIXELS = memory.data(16 * MAX_POINTS, 16);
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

/** The first whole number at or past each of two, from 0 to `size`, in the low bits. @inline */
function cellOf(place: v128, size: v128): v128 {
  const within = f64x2.pmin(f64x2.pmax(f64x2.splat(0), f64x2.ceil(place)), size);
  return f64x2.add(within, v128.load64_splat(ROUNDER));
}

/** Fills the three arrays above, two points at a time. */
export function project(cluster: usize): void {
  const width = f64x2.splat(load<i32>(SHOT_WIDTH)), height = f64x2.splat(load<i32>(SHOT_HEIGHT));
  const end = load<usize>(cluster, CLUSTER_POINT_COUNT) * 4;
  let from = load<usize>(cluster, CLUSTER_POINTS);
  for (let at: usize = 0; at < end; at += 8, from += 24) {
    const xy = v128.load(from), x = f64x2.promote_low_f32x4(xy);
    const y = f64x2.promote_low_f32x4(f64x2.shuffle(xy, xy, 1, 1));
    const z = f64x2.promote_low_f32x4(v128.load64_zero(from, 16));
    const depth = rowTimes(DRAW + DRAW_PROJECTION + 64, x, y, z), one = v128.load64_splat(ONE);
    const isNear = f64x2.lt(depth, v128.load64_splat(SHOT_NEAR));
    const inverse = f64x2.div(one, v128.bitselect(one, depth, isNear));
    const u = f64x2.mul(rowTimes(DRAW + DRAW_PROJECTION, x, y, z), inverse);
    const v = f64x2.mul(rowTimes(DRAW + DRAW_PROJECTION + 32, x, y, z), inverse);
    v128.store(4 * at, f64x2.shuffle(u, v, 0, 2), PIXELS);
    v128.store(4 * at, f64x2.shuffle(u, v, 1, 3), PIXELS + 16);
    v128.store(2 * at, depth, DEPTHS);
    const cells = v128.or(v128.or(cellOf(u, width), i64x2.shl(cellOf(v, height), 16)), isNear);
    v128.store64_lane(at, i32x4.shuffle(cells, cells, 0, 2, 0, 2), 0, CELLS);
  }
}

/**
 * A bit for each of the triangles whose corners begin at `first`, set if its bounds hold a pixel's
 * centre or some corners are too near.
 */
export function candidatesAmong(first: usize, count: i32): u64 {
  let bits: u64 = 0;
  for (let at = first + 4 * count; at > first;) {
    const corners = load<u32>(at -= 4), a = load<i32>(4 * (corners & 255), CELLS);
    const b = load<i32>(4 * (corners >> 8 & 255), CELLS), c = load<i32>(4 * (corners >> 16), CELLS);
    const spread = a ^ b | a ^ c;
    bits = bits << 1 | u64(u32(-(spread & 0xffff) & -(spread >>> 16) | spread) >> 31);
  }
  return bits;
}
