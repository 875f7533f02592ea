// Shadows, by a ray from each shaded point to each light. A quad's four rays go together, down a
// tree of the draws that cast shadows, and then down a draw's own tree of triangles.

import {
  DRAW_ALPHA_TEXTURE,
  DRAW_AXES,
  DRAW_COLOR,
  DRAW_CUTOFF,
  DRAW_EYE,
  DRAW_IS_CONVEX,
  DRAW_MODE,
  DRAW_SURFACE,
  DRAW_TOLERANCE,
  DRAW_TREE,
  DRAW_TREE_END,
  DRAW_UVS,
  MASK,
  NODE_BYTES,
  NODE_COUNT,
  NODE_LINK,
  SAMPLER_LEVELS,
  SHOT_CASTERS,
  SHOT_CASTERS_END,
  TRIANGLE_BYTES,
  TRIANGLE_INDICES,
  TRIANGLE_LIMIT,
  TRIANGLE_PLANE,
  TRIANGLE_U,
  TRIANGLE_V,
} from "../layout.ts";
import { DRAW } from "./draw.ts";
import { FACE_FACET } from "./faces.ts";
import { FOUND, gather, QUAD_MASK, QUAD_NEARNESS, QUAD_POINT } from "./quads.ts";
import { DIRECTION, FAR, INNER, NEAR, ORIGIN, OUTER, pierces, PRECISION, setAxis } from "./rays.ts";
import { FILTERED, sample, useSampler } from "./texels.ts";
import { nodeAfter } from "./tree.ts";
import { allW, allX, allY, allZ, dot, minus, plus, splat, splatAt, times } from "./vector.ts";

/** The dot product of a vector's first three lanes with each of four others. @inline */
function along(vector: v128, x: v128, y: v128, z: v128): v128 {
  return dot(allX(vector), allY(vector), allZ(vector), x, y, z);
}

/** @inline */
function planeAt(plane: v128, x: v128, y: v128, z: v128): v128 {
  return plus(along(plane, x, y, z), allW(plane));
}

/** One texture coordinate within a triangle, where its second and third corner have these shares. */
function coordinateAt(uvs: usize, triangle: usize, second: v128, third: v128): v128 {
  const a = splatAt(uvs + 8 * load<usize>(triangle, TRIANGLE_INDICES));
  const b = splatAt(uvs + 8 * load<usize>(triangle, TRIANGLE_INDICES + 4));
  const c = splatAt(uvs + 8 * load<usize>(triangle, TRIANGLE_INDICES + 8));
  return plus(a, plus(times(minus(b, a), second), times(minus(c, a), third)));
}

/** Where a cut-out's triangle is not cut away. */
function isSolid(caster: usize, triangle: usize, second: v128, third: v128): v128 {
  let opacity = splatAt(caster + DRAW_COLOR + 12);
  if (load<usize>(caster, DRAW_ALPHA_TEXTURE + SAMPLER_LEVELS)) {
    const uvs = load<usize>(caster, DRAW_UVS), u = coordinateAt(uvs, triangle, second, third);
    useSampler(caster + DRAW_ALPHA_TEXTURE);
    sample(u, coordinateAt(uvs + 4, triangle, second, third));
    opacity = times(opacity, v128.load(FILTERED));
  }
  return f32x4.ge(opacity, splatAt(caster + DRAW_CUTOFF));
}

/**
 * Which of the inner rays a triangle stops. It stops none that starts in its plane, and none that
 * meets it from behind where `passable` is 1, or from the front where that is −1. @inline
 */
function stoppedBy(caster: usize, triangle: usize, passable: v128): v128 {
  const zero = splat(0), plane = v128.load(triangle, TRIANGLE_PLANE);
  const ox = v128.load(INNER, ORIGIN), dx = v128.load(INNER, DIRECTION);
  const oy = v128.load(INNER, ORIGIN + 16), dy = v128.load(INNER, DIRECTION + 16);
  const oz = v128.load(INNER, ORIGIN + 32), dz = v128.load(INNER, DIRECTION + 32);
  const height = planeAt(plane, ox, oy, oz), climb = along(plane, dx, dy, dz);
  const t = f32x4.neg(f32x4.div(height, climb));
  const x = plus(ox, times(dx, t)), y = plus(oy, times(dy, t)), z = plus(oz, times(dz, t));
  const u = planeAt(v128.load(triangle, TRIANGLE_U), x, y, z),
    v = planeAt(v128.load(triangle, TRIANGLE_V), x, y, z);
  const isWithin = v128.and(
    f32x4.ge(f32x4.pmin(f32x4.pmin(u, v), t), zero),
    f32x4.le(plus(u, v), splatAt(triangle + TRIANGLE_LIMIT)),
  );
  if (!v128.any_true(isWithin)) return zero;
  const isApart = f32x4.gt(f32x4.abs(height), v128.load(INNER, NEAR));
  const isOnWay = v128.and(
    f32x4.le(t, v128.load(OUTER, FAR)),
    f32x4.le(times(climb, passable), zero),
  );
  const isMet = v128.and(isWithin, v128.and(isApart, isOnWay));
  if (load<i32>(caster, DRAW_MODE) != MASK) return isMet;
  return v128.and(isMet, isSolid(caster, triangle, u, v));
}

/** Sets one axis of the inner rays. @inline */
function enterAxis(caster: usize, axis: usize): void {
  const way = v128.load(caster + 16 * axis, DRAW_AXES);
  const origin = along(
    way,
    v128.load(OUTER, ORIGIN),
    v128.load(OUTER, ORIGIN + 16),
    v128.load(OUTER, ORIGIN + 32),
  );
  const direction = along(
    way,
    v128.load(OUTER, DIRECTION),
    v128.load(OUTER, DIRECTION + 16),
    v128.load(OUTER, DIRECTION + 32),
  );
  setAxis(INNER + 16 * axis, plus(origin, splatAt(caster + DRAW_EYE + 4 * axis)), direction);
}

/** Which of the `active` rays get past a caster. */
function pastCaster(caster: usize, active: v128, passable: v128): v128 {
  enterAxis(caster, 0), enterAxis(caster, 1), enterAxis(caster, 2);
  v128.store(INNER, plus(v128.load(OUTER, NEAR), splatAt(caster + DRAW_TOLERANCE)), NEAR);
  for (
    let node = load<usize>(caster, DRAW_TREE), end = load<usize>(caster, DRAW_TREE_END);
    node < end;
  ) {
    if (!pierces(INNER, node, active)) {
      node = nodeAfter(node);
      continue;
    }
    let triangle = load<usize>(node, NODE_LINK);
    for (let left = load<i32>(node, NODE_COUNT); left > 0; left--, triangle += TRIANGLE_BYTES) {
      active = v128.andnot(active, stoppedBy(caster, triangle, passable));
      if (!v128.any_true(active)) return active;
    }
    node += NODE_BYTES;
  }
  return active;
}

/**
 * As `pastCaster`, for the surface that the rays start on. Where a smooth surface turns from the
 * light, a ray may start into its own flat facet, and must then be let out again.
 */
function pastOwn(caster: usize, quad: usize, active: v128, x: v128, y: v128, z: v128): v128 {
  gather(quad, FACE_FACET, FOUND);
  const side = v128.load(FOUND, 48), isInside = i32x4.bitmask(side) != 0;
  if (load<i32>(caster, DRAW_IS_CONVEX) && !isInside) return active;
  const rise = dot(v128.load(FOUND), v128.load(FOUND, 16), v128.load(FOUND, 32), x, y, z);
  return pastCaster(caster, active, v128.and(side, f32x4.lt(rise, splat(0))));
}

/** `share`, but 0 in the lanes whose way to a light, `far` off in a unit direction, is blocked. */
export function unshadowed(
  quad: usize,
  share: v128,
  x: v128,
  y: v128,
  z: v128,
  far: v128,
): v128 {
  let active = v128.and(v128.load(quad, QUAD_MASK), f32x4.gt(share, splat(0)));
  if (!v128.any_true(active)) return share;
  setAxis(OUTER, v128.load(quad, QUAD_POINT), x);
  setAxis(OUTER + 16, v128.load(quad, QUAD_POINT + 16), y);
  setAxis(OUTER + 32, v128.load(quad, QUAD_POINT + 32), z);
  v128.store(OUTER, f32x4.div(splatAt(PRECISION), v128.load(quad, QUAD_NEARNESS)), NEAR);
  v128.store(OUTER, far, FAR);
  for (let node = load<usize>(SHOT_CASTERS), end = load<usize>(SHOT_CASTERS_END); node < end;) {
    if (!pierces(OUTER, node, active)) {
      node = nodeAfter(node);
      continue;
    }
    if (load<i32>(node, NODE_COUNT)) {
      const caster = load<usize>(node, NODE_LINK);
      const isOwn = load<i32>(caster, DRAW_SURFACE) == load<i32>(DRAW, DRAW_SURFACE);
      active = isOwn
        ? pastOwn(caster, quad, active, x, y, z)
        : pastCaster(caster, active, splat(0));
      if (!v128.any_true(active)) break;
    }
    node += NODE_BYTES;
  }
  return v128.and(share, active);
}
