// Fills in a tree of triangles, whose shape JavaScript has chosen, from where its vertices now are.

import {
  NODE_BYTES,
  NODE_COUNT,
  NODE_LINK,
  NODE_MAX,
  NODE_MIN,
  TRIANGLE_BYTES,
  TRIANGLE_INDICES,
  TRIANGLE_LIMIT,
  TRIANGLE_PLANE,
  TRIANGLE_U,
  TRIANGLE_V,
} from "../layout.ts";
import { cross, dot3, loadThree, minus, plus, splat, storeThree, times } from "./vector.ts";

/** The first node that is not below this one. @inline */
export function nodeAfter(node: usize): usize {
  return select<usize>(
    node + NODE_BYTES,
    load<usize>(node, NODE_LINK),
    load<i32>(node, NODE_COUNT) != 0,
  );
}

/** @inline */
function lengthOf(vector: v128): f32 {
  return sqrt<f32>(dot3(vector, vector));
}

/** The plane with this slope that has `value` at a point. @inline */
function planeThrough(point: v128, slope: v128, value: f32): v128 {
  return f32x4.replace_lane(slope, 3, value - dot3(slope, point));
}

/** It is widened by `tolerance`, so that no ray slips between two. With no area it gets NaNs. */
function fitTriangle(triangle: usize, a: v128, b: v128, c: v128, tolerance: f32): void {
  const toB = minus(b, a), toC = minus(c, a), normal = cross(toB, toC);
  const scale = splat(1 / lengthOf(normal)), unit = times(normal, scale);
  const u = times(cross(toC, unit), scale), v = times(cross(unit, toB), scale);
  const slackU = tolerance * lengthOf(u), slackV = tolerance * lengthOf(v);
  v128.store(triangle, planeThrough(a, unit, 0), TRIANGLE_PLANE);
  v128.store(triangle, planeThrough(a, u, slackU), TRIANGLE_U);
  v128.store(triangle, planeThrough(a, v, slackV), TRIANGLE_V);
  store<f32>(triangle, 1 + slackU + slackV + tolerance * lengthOf(plus(u, v)), TRIANGLE_LIMIT);
}

/** Fills in the boxes and the triangles of the nodes from `first` up to `end`. */
export function fitTree(first: usize, end: usize, positions: usize, tolerance: f32): void {
  for (let node = end; node > first;) {
    node -= NODE_BYTES;
    const count = load<i32>(node, NODE_COUNT);
    let low = splat(Infinity), high = splat(-Infinity);
    for (let i = 0; i < count; i++) {
      const triangle = load<usize>(node, NODE_LINK) + TRIANGLE_BYTES * i;
      const a = loadThree(positions + 12 * load<usize>(triangle, TRIANGLE_INDICES));
      const b = loadThree(positions + 12 * load<usize>(triangle, TRIANGLE_INDICES + 4));
      const c = loadThree(positions + 12 * load<usize>(triangle, TRIANGLE_INDICES + 8));
      fitTriangle(triangle, a, b, c, tolerance);
      low = f32x4.pmin(f32x4.pmin(low, a), f32x4.pmin(b, c));
      high = f32x4.pmax(f32x4.pmax(high, a), f32x4.pmax(b, c));
    }
    if (count == 0) {
      const left = node + NODE_BYTES, right = nodeAfter(left);
      low = f32x4.pmin(loadThree(left + NODE_MIN), loadThree(right + NODE_MIN));
      high = f32x4.pmax(loadThree(left + NODE_MAX), loadThree(right + NODE_MAX));
    }
    storeThree(node + NODE_MIN, low);
    storeThree(node + NODE_MAX, high);
  }
}
