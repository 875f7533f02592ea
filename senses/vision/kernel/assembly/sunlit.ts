// A quick test that no shadow of a sun falls anywhere on the batch, as on most of a floor.

import {
  NODE_BYTES,
  NODE_COUNT,
  NODE_MAX,
  NODE_MIN,
  SHOT_CASTERS,
  SHOT_CASTERS_END,
} from "../layout.ts";
import { QUAD_BYTES, QUAD_MASK, QUAD_NEARNESS, QUAD_POINT, QUADS, quadsEnd } from "./quads.ts";
import { inverseOf, PRECISION } from "./rays.ts";
import { nodeAfter } from "./tree.ts";
import { allY, allZ, loadThree, minus, splat, storeTransposed, times } from "./vector.ts";

/** The least and the greatest of each coordinate of the batch's points, and then of their nearness. */
const BOUNDS = memory.data(32, 16);
const TRANSPOSED = memory.data(64, 16);

/** The least lane of each of four vectors. @inline */
function leastOfEach(a: v128, b: v128, c: v128, d: v128): v128 {
  storeTransposed(TRANSPOSED, a, b, c, d);
  const first = f32x4.pmin(v128.load(TRANSPOSED), v128.load(TRANSPOSED, 16));
  return f32x4.pmin(first, f32x4.pmin(v128.load(TRANSPOSED, 32), v128.load(TRANSPOSED, 48)));
}

/** Readies `mayBeShadowed` for the batch. */
export function boundPoints(): void {
  let x0 = splat(Infinity), y0 = x0, z0 = x0, x1 = splat(-Infinity), y1 = x1, z1 = x1, nearest = x1;
  for (let quad = QUADS, end = quadsEnd(); quad < end; quad += QUAD_BYTES) {
    // A lane that does not count becomes a NaN, which is passed over.
    const off = v128.not(v128.load(quad, QUAD_MASK)), x = v128.or(v128.load(quad, QUAD_POINT), off);
    const y = v128.or(v128.load(quad, QUAD_POINT + 16), off);
    const z = v128.or(v128.load(quad, QUAD_POINT + 32), off);
    x0 = f32x4.pmin(x0, x), y0 = f32x4.pmin(y0, y), z0 = f32x4.pmin(z0, z);
    x1 = f32x4.pmax(x1, x), y1 = f32x4.pmax(y1, y), z1 = f32x4.pmax(z1, z);
    nearest = f32x4.pmax(nearest, v128.or(v128.load(quad, QUAD_NEARNESS), off));
  }
  v128.store(BOUNDS, leastOfEach(x0, y0, z0, nearest));
  const negated = leastOfEach(f32x4.neg(x1), f32x4.neg(y1), f32x4.neg(z1), f32x4.neg(nearest));
  v128.store(BOUNDS, f32x4.neg(negated), 16);
}

/** Whether any caster's box lies between a sun and the box around the batch's points. */
export function mayBeShadowed(way: v128): bool {
  const inverse = inverseOf(way), near = load<f32>(PRECISION) / load<f32>(BOUNDS, 28);
  for (let node = load<usize>(SHOT_CASTERS), end = load<usize>(SHOT_CASTERS_END); node < end;) {
    const a = times(minus(loadThree(node + NODE_MIN), v128.load(BOUNDS, 16)), inverse);
    const b = times(minus(loadThree(node + NODE_MAX), v128.load(BOUNDS)), inverse);
    const enters = f32x4.pmin(a, b), leaves = f32x4.pmax(a, b);
    const enter = f32x4.pmax(
      f32x4.pmax(enters, allY(enters)),
      f32x4.pmax(allZ(enters), splat(near)),
    );
    const leave = f32x4.pmin(f32x4.pmin(leaves, allY(leaves)), allZ(leaves));
    if (f32x4.extract_lane(enter, 0) > f32x4.extract_lane(leave, 0)) node = nodeAfter(node);
    else if (load<i32>(node, NODE_COUNT)) return true;
    else node += NODE_BYTES;
  }
  return false;
}
