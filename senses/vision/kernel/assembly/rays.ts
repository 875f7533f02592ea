// Four shadow rays, which go down a tree of boxes together.

import { NODE_MAX, NODE_MIN } from "../layout.ts";
import { allX, allY, allZ, minus, ONE, plus, splatAt, times } from "./vector.ts";

/** A point seen is right to within this share of its depth. */
export const PRECISION = memory.data<f32>([4e-6]);
/** Added to a direction, so that its inverse is finite. */
const TINY = memory.data<f32>([1e-20]);

/** Three vectors each: origin, direction, 1 / direction. Then where the rays start and end. */
export const ORIGIN = 0, DIRECTION = 48, INVERSE = 96, NEAR = 144, FAR = 160;
/** The rays in the world, and in a caster's frame. */
export const OUTER = memory.data(176, 16), INNER = memory.data(176, 16);

/** @inline */
export function inverseOf(direction: v128): v128 {
  return f32x4.div(splatAt(ONE), plus(direction, splatAt(TINY)));
}

/** Sets one axis of some rays, where `at` is their address plus 16 for each. @inline */
export function setAxis(at: usize, origin: v128, direction: v128): void {
  v128.store(at, origin, ORIGIN);
  v128.store(at, direction, DIRECTION);
  v128.store(at, inverseOf(direction), INVERSE);
}

/** How far the rays go to a plane across one axis, with `at` as above. @inline */
function distanceTo(plane: v128, at: usize): v128 {
  return times(minus(plane, v128.load(at, ORIGIN)), v128.load(at, INVERSE));
}

/** Whether any of the `active` rays passes through a node's box. @inline */
export function pierces(rays: usize, node: usize, active: v128): bool {
  const low = v128.load(node, NODE_MIN), high = v128.load(node, NODE_MAX);
  const x0 = distanceTo(allX(low), rays), x1 = distanceTo(allX(high), rays);
  const y0 = distanceTo(allY(low), rays + 16), y1 = distanceTo(allY(high), rays + 16);
  const z0 = distanceTo(allZ(low), rays + 32), z1 = distanceTo(allZ(high), rays + 32);
  const enter = f32x4.pmax(
    f32x4.pmax(f32x4.pmin(x0, x1), f32x4.pmin(y0, y1)),
    f32x4.pmax(f32x4.pmin(z0, z1), v128.load(OUTER, NEAR)),
  );
  const leave = f32x4.pmin(
    f32x4.pmin(f32x4.pmax(x0, x1), f32x4.pmax(y0, y1)),
    f32x4.pmin(f32x4.pmax(z0, z1), v128.load(OUTER, FAR)),
  );
  return v128.any_true(v128.and(active, f32x4.le(enter, leave)));
}
