// A face is a triangle that covers some sensor. Its record lets any pixel of it be shaded later.

import {
  DRAW_COLORS,
  DRAW_NORMALS,
  DRAW_UVS,
  SHOT_CASTERS,
  SHOT_CASTERS_END,
  SHOT_TO_PIXEL,
} from "../layout.ts";
import { DRAW } from "./draw.ts";
import { isSame, minus, mix, ONE, splat, splatAt, times } from "./vector.ts";

/** The address of its draw. */
export const FACE_DRAW = 0;
/** An i32: 1 if it has the same normal all over. It is any number if the draw is not lit. */
export const FACE_IS_FLAT = 4;
/**
 * Planes of three vectors a, b, c. At pixel (x, y), a·x + b·y + c is: the normal in the part's frame,
 * of any length; u, v and 1, each over depth; the vertex colour over depth.
 */
export const FACE_NORMAL = 16, FACE_UV = 64, FACE_COLOR = 128;
/** The triangle's own normal on the eye's side, of any length; then 1 for its front or −1. */
export const FACE_FACET = 112;
const FACE_END = 176;

/** @inline */
export function hasShadows(): bool {
  return load<usize>(SHOT_CASTERS) != load<usize>(SHOT_CASTERS_END);
}

/** The length of the draw's records, which end after the last field that it needs. */
export function faceBytes(): i32 {
  if (load<usize>(DRAW, DRAW_COLORS)) return FACE_END;
  if (hasShadows()) return FACE_COLOR;
  if (load<usize>(DRAW, DRAW_UVS)) return FACE_FACET;
  return load<usize>(DRAW, DRAW_NORMALS) ? FACE_UV : FACE_NORMAL;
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

/** A vertex's normal and 0. What follows it in memory might be a denormal, which is slow. @inline */
function normalAt(at: usize, facing: f32): v128 {
  return times(f32x4.replace_lane(v128.load(at), 3, 0), splat(facing));
}

/** A vertex's u and v, and 1. @inline */
function uvAt(at: usize): v128 {
  return f64x2.shuffle(v128.load64_zero(at), splatAt(ONE), 0, 2);
}

/**
 * Fills in the record of the triangle whose vertices are named at `indices`. The three vectors are
 * a plane as above, of 1, and of the second and the third corner's share.
 */
export function recordFace(
  face: usize,
  indices: usize,
  facing: f32,
  across: v128,
  down: v128,
  base: v128,
): void {
  const i = load<usize>(indices), j = load<usize>(indices, 4), k = load<usize>(indices, 8);
  const normals = load<usize>(DRAW, DRAW_NORMALS);
  if (normals) {
    const a = normalAt(normals + 12 * i, facing), b = normalAt(normals + 12 * j, facing);
    const c = normalAt(normals + 12 * k, facing);
    const isFlat = isSame(a, b) && isSame(a, c);
    store<i32>(face, i32(isFlat), FACE_IS_FLAT);
    if (isFlat) {
      // Rounding would otherwise speckle it.
      v128.store(face, splat(0), FACE_NORMAL), v128.store(face, splat(0), FACE_NORMAL + 16);
      v128.store(face, a, FACE_NORMAL + 32);
    } else storePlane(face + FACE_NORMAL, a, b, c, across, down, base);
  }
  const uvs = load<usize>(DRAW, DRAW_UVS);
  if (uvs) {
    const a = uvAt(uvs + 8 * i), b = uvAt(uvs + 8 * j);
    storePlane(face + FACE_UV, a, b, uvAt(uvs + 8 * k), across, down, base);
  }
  const colors = load<usize>(DRAW, DRAW_COLORS);
  if (colors) {
    const a = v128.load(colors + 16 * i), b = v128.load(colors + 16 * j);
    storePlane(face + FACE_COLOR, a, b, v128.load(colors + 16 * k), across, down, base);
  }
  if (hasShadows()) {
    const nearness = f32x4.shuffle(f32x4.shuffle(across, down, 0, 4, 0, 0), base, 0, 1, 4, 4);
    const x = v128.load(SHOT_TO_PIXEL), y = v128.load(SHOT_TO_PIXEL + 16);
    const facet = f32x4.neg(mix(x, y, v128.load(SHOT_TO_PIXEL + 32), nearness));
    v128.store(face, f32x4.replace_lane(facet, 3, facing), FACE_FACET);
  }
}
