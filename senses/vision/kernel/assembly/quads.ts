// A quad is four sensors that follow one another and are shaded together, one in each lane. A batch
// of quads, all of one draw, goes through each stage of shading in turn.

import { SHOT_XS, SHOT_YS } from "../layout.ts";
import { plus, splatAt, storeTransposed, times } from "./vector.ts";

/** An i32: its first sensor. Every other field is one vector, or one for each component. */
export const QUAD_SENSOR = 0;
/** Which lanes count, and their faces. The others have faces of the same draw, and any nearness. */
export const QUAD_MASK = 16, QUAD_FACES = 32;
export const QUAD_X = 48, QUAD_Y = 64, QUAD_NEARNESS = 80;
/** Room for four components each. */
export const QUAD_NORMAL = 96, QUAD_UV = 160, QUAD_COLOR = 224, QUAD_GLOW = 288, QUAD_FACET = 352;
/** Three components each: the point seen, and the light that falls on it. */
export const QUAD_POINT = 416, QUAD_LIGHT = 464;
/** Four sRGB bytes. */
export const QUAD_PIXEL = 512;
export const QUAD_BYTES = 528;

const BATCH_BYTES = 24 * QUAD_BYTES;

/** Where the batch begins and ends. */
export const QUADS = memory.data(BATCH_BYTES, 16);
export let quadsEnd: usize = QUADS;

export function clearQuads(): void {
  quadsEnd = QUADS;
}

/** Adds a quad to the batch, and returns whether that is now full. @inline */
export function addQuad(sensor: i32, mask: v128, faces: v128, nearness: v128): bool {
  const quad = quadsEnd;
  const xs = v128.load16x4_u(load<usize>(SHOT_XS) + 2 * sensor);
  const ys = v128.load16x4_u(load<usize>(SHOT_YS) + 2 * sensor);
  store<i32>(quad, sensor, QUAD_SENSOR);
  v128.store(quad, mask, QUAD_MASK);
  v128.store(quad, faces, QUAD_FACES);
  v128.store(quad, f32x4.convert_i32x4_s(xs), QUAD_X);
  v128.store(quad, f32x4.convert_i32x4_s(ys), QUAD_Y);
  v128.store(quad, nearness, QUAD_NEARNESS);
  quadsEnd = quad + QUAD_BYTES;
  return quadsEnd == QUADS + BATCH_BYTES;
}

/** One component of the plane whose three vectors begin at `at`, at a quad's pixels. @inline */
export function componentAt(quad: usize, at: usize): v128 {
  const across = times(splatAt(at), v128.load(quad, QUAD_X));
  return plus(plus(across, times(splatAt(at + 16), v128.load(quad, QUAD_Y))), splatAt(at + 32));
}

/** All components of a plane of one lane's face, where `lane` is the quad's address plus 4 for each. @inline */
function laneOf(lane: usize, plane: usize): v128 {
  const at = load<usize>(lane, QUAD_FACES) + plane;
  const across = times(v128.load(at), splatAt(lane + QUAD_X));
  return plus(plus(across, times(v128.load(at, 16), splatAt(lane + QUAD_Y))), v128.load(at, 32));
}

/** Evaluates a plane of the batch's faces, and writes at least `count` components to `field`. @inline */
export function interpolate(plane: usize, field: usize, count: i32): void {
  for (let quad = QUADS, end = quadsEnd; quad < end; quad += QUAD_BYTES) {
    const to = quad + field;
    if (i32x4.all_true(i32x4.eq(v128.load(quad, QUAD_FACES), splatAt(quad + QUAD_FACES)))) {
      const at = load<usize>(quad, QUAD_FACES) + plane;
      v128.store(to, componentAt(quad, at));
      v128.store(to, componentAt(quad, at + 4), 16);
      v128.store(to, componentAt(quad, at + 8), 32);
      if (count > 3) v128.store(to, componentAt(quad, at + 12), 48);
    } else {
      const a = laneOf(quad, plane), b = laneOf(quad + 4, plane);
      storeTransposed(to, a, b, laneOf(quad + 8, plane), laneOf(quad + 12, plane));
    }
  }
}

/** Writes the four components of a vector of each lane's face. */
export function gather(quad: usize, field: usize, to: usize): void {
  storeTransposed(
    to,
    v128.load(load<usize>(quad, QUAD_FACES) + field),
    v128.load(load<usize>(quad, QUAD_FACES + 4) + field),
    v128.load(load<usize>(quad, QUAD_FACES + 8) + field),
    v128.load(load<usize>(quad, QUAD_FACES + 12) + field),
  );
}
