// Where a mesh's vertices fall on the retina, and which of its triangles may cover a sensor.

import { height, ROUNDER, width } from "./grid.ts";

/** As in `Mesh`. */
export let positions: usize = 0, normals: usize = 0, indices: usize = 0;
/** Three f64s for each vertex: pixel x times depth, pixel y times depth, and depth. */
export let points: usize = 0;
/** For each vertex: the first column at or past it, plus 65,536 times the row; −1 if too near. */
export let cells: usize = 0;

export function useMesh(
  positionsAt: usize,
  normalsAt: usize,
  indicesAt: usize,
  pointsAt: usize,
  cellsAt: usize,
): void {
  positions = positionsAt, normals = normalsAt, indices = indicesAt;
  points = pointsAt, cells = cellsAt;
}

/** Fills `points` and `cells`. `matrix` has four columns of three f64s. */
export function project(vertices: i32, matrix: usize, near: f64): void {
  const perX = v128.load(matrix), perY = v128.load(matrix, 24);
  const perZ = v128.load(matrix, 48), origin = v128.load(matrix, 72);
  const wx = load<f64>(matrix, 16), wy = load<f64>(matrix, 40);
  const wz = load<f64>(matrix, 64), w1 = load<f64>(matrix, 88);
  const size = f64x2(width, height), half = f64x2.splat(0.5), rounder = f64x2.splat(ROUNDER);
  let from = positions, point = points;
  for (let cell = cells, end = cell + 4 * vertices; cell < end; cell += 4) {
    const x: f64 = load<f32>(from), y: f64 = load<f32>(from, 4), z: f64 = load<f32>(from, 8);
    const w = wx * x + wy * y + wz * z + w1;
    const uv = f64x2.add(
      f64x2.add(f64x2.mul(perX, f64x2.splat(x)), f64x2.mul(perY, f64x2.splat(y))),
      f64x2.add(f64x2.mul(perZ, f64x2.splat(z)), origin),
    );
    v128.store(point, uv);
    store<f64>(point, w, 16);
    const pixel = f64x2.add(f64x2.div(uv, f64x2.splat(w)), half);
    const whole = f64x2.add(f64x2.pmin(size, f64x2.pmax(f64x2.splat(0), pixel)), rounder);
    const packed = i32x4.extract_lane(whole, 0) | i32x4.extract_lane(whole, 2) << 16;
    store<i32>(cell, w < near ? -1 : packed);
    from += 12, point += 24;
  }
}

/**
 * A bit for each of up to 64 triangles, set if its bounds hold a pixel's centre or a corner is too
 * near. In a small picture most hold none. There is no branch, since none could be predicted.
 */
export function candidatesAmong(from: i32, to: i32): u64 {
  const all = cells;
  let bits: u64 = 0;
  for (let first = indices + 4 * from, corner = indices + 4 * to; corner > first;) {
    corner -= 12;
    const a = load<i32>(all + 4 * load<usize>(corner));
    const b = load<i32>(all + 4 * load<usize>(corner, 4));
    const c = load<i32>(all + 4 * load<usize>(corner, 8));
    const spread = a ^ b | a ^ c;
    bits = bits << 1 | u64(u32(-(spread & 0xffff) & -(spread >> 16) | a | b | c) >> 31);
  }
  return bits;
}
