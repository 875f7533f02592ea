// The bounds of clusters, and the test that drops those that cannot be seen.

import {
  CLUSTER_BYTES,
  CLUSTER_CONE,
  CLUSTER_INDICES,
  CLUSTER_POINT_COUNT,
  CLUSTER_POINTS,
  CLUSTER_SPHERE,
  CLUSTER_TRIANGLE_COUNT,
  CLUSTER_VERTICES,
  DRAW_EYE,
  DRAW_PROJECTION,
  SHOT_HEIGHT,
  SHOT_WIDTH,
} from "../layout.ts";
import { DRAW } from "./draw.ts";
import {
  cross,
  dot,
  dot3,
  dotAt,
  loadThree,
  minus,
  plus,
  splat,
  splatAt,
  storeTransposed,
  times,
} from "./vector.ts";

/** In place of a sine: the triangles face too many ways for all to be turned away at once. */
const NO_CONE: f32 = 2;

function fitSphere(cluster: usize, positions: usize): void {
  const vertices = load<usize>(cluster, CLUSTER_VERTICES);
  const points = load<usize>(cluster, CLUSTER_POINTS);
  let low = splat(Infinity), high = splat(-Infinity);
  for (let i = 0, count = load<i32>(cluster, CLUSTER_POINT_COUNT); i < count; i += 2) {
    const a = loadThree(positions + 12 * load<usize>(vertices + 4 * i));
    const b = loadThree(positions + 12 * load<usize>(vertices + 4 * i, 4));
    v128.store(points + 12 * i, f32x4.shuffle(a, b, 0, 4, 1, 5));
    v128.store64_lane(points + 12 * i + 16, f32x4.shuffle(a, b, 2, 6, 3, 7), 0);
    low = f32x4.pmin(low, f32x4.pmin(a, b));
    high = f32x4.pmax(high, f32x4.pmax(a, b));
  }
  const centre = times(plus(low, high), splat(0.5)), half = minus(high, centre);
  const radius = sqrt<f32>(dot3(half, half)) * 1.001 + sqrt<f32>(dot3(centre, centre)) * 1e-6;
  v128.store(cluster, f32x4.replace_lane(centre, 3, radius), CLUSTER_SPHERE);
}

/** The unit normal of the triangle whose indices are at an address, or 0 if it has no area. */
function normalOf(indices: usize, positions: usize): v128 {
  const a = loadThree(positions + 12 * load<usize>(indices));
  const b = loadThree(positions + 12 * load<usize>(indices, 4));
  const c = loadThree(positions + 12 * load<usize>(indices, 8));
  const normal = cross(minus(b, a), minus(c, a)), size = sqrt<f32>(dot3(normal, normal));
  return size > 0 ? f32x4.div(normal, splat(size)) : splat(0);
}

function coneOf(cluster: usize, positions: usize): v128 {
  const first = load<usize>(cluster, CLUSTER_INDICES);
  const end = first + 12 * load<usize>(cluster, CLUSTER_TRIANGLE_COUNT);
  let axis = splat(0);
  for (let at = first; at < end; at += 12) axis = plus(axis, normalOf(at, positions));
  axis = f32x4.div(axis, splat(sqrt<f32>(dot3(axis, axis))));
  let cosine: f32 = 1;
  for (let at = first; at < end; at += 12) {
    const normal = normalOf(at, positions);
    if (v128.any_true(normal)) cosine = min<f32>(cosine, dot3(axis, normal));
  }
  return f32x4.replace_lane(axis, 3, cosine > 0.1 ? sqrt<f32>(1.001 - cosine * cosine) : NO_CONE);
}

/** Fills in the points and bounds of some clusters. Cones are too slow to find at every shot. */
export function fitClusters(first: usize, end: usize, positions: usize, withCones: bool): void {
  for (let cluster = first; cluster < end; cluster += CLUSTER_BYTES) {
    fitSphere(cluster, positions);
    const cone = withCones ? coneOf(cluster, positions) : f32x4(0, 0, 0, NO_CONE);
    v128.store(cluster, cone, CLUSTER_CONE);
  }
}

/** The four sides of the field in a part's frame, as vectors of a, b, c, d, and the normals' lengths. */
const SIDES = memory.data(80, 16);

function rowAt(at: usize): v128 {
  const low = f32x4.demote_f64x2_zero(v128.load(at));
  return f64x2.shuffle(low, f32x4.demote_f64x2_zero(v128.load(at, 16)), 0, 2);
}

/** Readies `isCulled` for the clusters of the draw. */
export function beginCulling(): void {
  const x = rowAt(DRAW + DRAW_PROJECTION), y = rowAt(DRAW + DRAW_PROJECTION + 32);
  const depth = rowAt(DRAW + DRAW_PROJECTION + 64);
  const right = minus(times(splat(f32(load<i32>(SHOT_WIDTH))), depth), x);
  const bottom = minus(times(splat(f32(load<i32>(SHOT_HEIGHT))), depth), y);
  storeTransposed(SIDES, plus(x, depth), right, plus(y, depth), bottom);
  const a = v128.load(SIDES), b = v128.load(SIDES, 16), c = v128.load(SIDES, 32);
  v128.store(SIDES, f32x4.sqrt(dot(a, b, c, a, b, c)), 64);
}

/** Whether a cluster lies outside the field or, if `isOneSided`, is wholly turned away. */
export function isCulled(cluster: usize, isOneSided: bool): bool {
  const sphere = cluster + CLUSTER_SPHERE;
  const along = dotAt(sphere, v128.load(SIDES), v128.load(SIDES, 16), v128.load(SIDES, 32));
  const margin = plus(v128.load(SIDES, 48), times(splatAt(sphere + 12), v128.load(SIDES, 64)));
  if (v128.any_true(f32x4.lt(plus(along, margin), splat(0)))) return true;
  const sight = minus(v128.load(sphere), v128.load(DRAW, DRAW_EYE));
  const sine = load<f32>(cluster, CLUSTER_CONE + 12), radius = load<f32>(sphere, 12);
  const limit = sine * sqrt<f32>(dot3(sight, sight)) + radius;
  return isOneSided && dot3(sight, v128.load(cluster, CLUSTER_CONE)) > limit;
}
