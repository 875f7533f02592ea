// A face is a triangle that covers some sensor. Its record lets any pixel of it be shaded later.

import {
  DRAW_AXES,
  DRAW_COLORS,
  DRAW_NORMALS,
  DRAW_UVS,
  SHOT_CASTERS,
  SHOT_CASTERS_END,
  SHOT_TO_PIXEL,
} from "../layout.ts";
import { loadThree, minus, mix, splat, times } from "./vector.ts";

/** The address of its draw. */
export const FACE_DRAW = 0;
/**
 * Planes of three vectors a, b, c. At pixel (x, y), a·x + b·y + c is 1 / depth times: the normal;
 * u, v and 1; the vertex colour.
 */
export const FACE_NORMAL = 16, FACE_UV = 64, FACE_COLOR = 128;
/** The triangle's own normal on the eye's side, of any length; then 1 for its front or −1. */
export const FACE_FACET = 112;
const FACE_END = 176;

/** @inline */
export function hasShadows(): bool {
  return load<usize>(SHOT_CASTERS) != load<usize>(SHOT_CASTERS_END);
}

/** The length of a draw's records, which end after the last field that it needs. */
export function faceBytesOf(draw: usize): i32 {
  if (load<usize>(draw, DRAW_COLORS)) return FACE_END;
  if (hasShadows()) return FACE_COLOR;
  if (load<usize>(draw, DRAW_UVS)) return FACE_FACET;
  return load<usize>(draw, DRAW_NORMALS) ? FACE_UV : FACE_NORMAL;
}

/** It goes by differences from the first corner, which stay accurate in a thin triangle. @inline */
function storePlane(
  at: usize,
  a: v128,
  b: v128,
  c: v128,
  across: v128,
  down: v128,
  base: v128,
): void {
  const toB = minus(b, a), toC = minus(c, a);
  v128.store(at, mix(a, toB, toC, across));
  v128.store(at, mix(a, toB, toC, down), 16);
  v128.store(at, mix(a, toB, toC, base), 32);
}

/** The sum of the three vectors at an address, weighted by `by`. @inline */
function mixAt(at: usize, by: v128): v128 {
  return mix(v128.load(at), v128.load(at, 16), v128.load(at, 32), by);
}

/**
 * Fills in the record of the triangle whose vertices are named at `indices`. The three vectors are
 * a plane as above, of 1, and of the second and the third corner's share.
 */
export function recordFace(
  face: usize,
  draw: usize,
  indices: usize,
  facing: f32,
  across: v128,
  down: v128,
  base: v128,
): void {
  const i = load<usize>(indices), j = load<usize>(indices, 4), k = load<usize>(indices, 8);
  const normals = load<usize>(draw, DRAW_NORMALS), axes = draw + DRAW_AXES;
  if (normals) {
    const a = times(mixAt(axes, loadThree(normals + 12 * i)), splat(facing));
    const b = times(mixAt(axes, loadThree(normals + 12 * j)), splat(facing));
    const c = times(mixAt(axes, loadThree(normals + 12 * k)), splat(facing));
    storePlane(face + FACE_NORMAL, a, b, c, across, down, base);
  }
  const uvs = load<usize>(draw, DRAW_UVS);
  if (uvs) {
    const a = v128.load64_lane(uvs + 8 * i, splat(1), 0);
    const b = v128.load64_lane(uvs + 8 * j, splat(1), 0);
    const c = v128.load64_lane(uvs + 8 * k, splat(1), 0);
    storePlane(face + FACE_UV, a, b, c, across, down, base);
  }
  const colors = load<usize>(draw, DRAW_COLORS);
  if (colors) {
    const a = v128.load(colors + 16 * i), b = v128.load(colors + 16 * j);
    storePlane(face + FACE_COLOR, a, b, v128.load(colors + 16 * k), across, down, base);
  }
  if (hasShadows()) {
    const nearness = f32x4.shuffle(f32x4.shuffle(across, down, 0, 4, 0, 0), base, 0, 1, 4, 4);
    const facet = f32x4.neg(mixAt(SHOT_TO_PIXEL, nearness));
    v128.store(face, f32x4.replace_lane(facet, 3, facing), FACE_FACET);
  }
}
