// A quad is four sensors that follow one another and are shaded together, one in each lane. A batch
// of quads, all of one draw, goes through each stage of shading in turn.

import { storePixels } from "./grid.ts";
import {
  allW,
  allX,
  allY,
  allZ,
  isUniform,
  plus,
  splatAt,
  storeTransposed,
  times,
} from "./vector.ts";

/** Two i32s: its first sensor, and the one past the last that is to have its colours. */
export const QUAD_SENSOR = 0, QUAD_END = 4;
// Every other field is one vector, or one for each component.
/** Which lanes count, and their faces. The others have faces of the same draw, and any nearness. */
export const QUAD_MASK = 16, QUAD_FACES = 32;
export const QUAD_X = 48, QUAD_Y = 64, QUAD_NEARNESS = 80;
/** The address of a texel, and the shares of those to its right and below it. */
export const QUAD_TEXEL = 96, QUAD_ACROSS = 112, QUAD_DOWN = 128;
/** Four components: what textures and vertex colours multiply the draw's colour and opacity by. */
export const QUAD_COLOR = 144, QUAD_OPACITY = QUAD_COLOR + 48;
/** Three components each: the same for its glow; the light on it; its unit normal; the point seen. */
export const QUAD_GLOW = 208, QUAD_LIGHT = 256, QUAD_NORMAL = 304, QUAD_POINT = 352;
export const QUAD_BYTES = 400;

const BATCH_BYTES = 24 * QUAD_BYTES;

/** Where the batch begins, and the address of where it ends. */
export const QUADS = memory.data(BATCH_BYTES, 16);
const USED = memory.data(4);

/** @inline */
export function quadsEnd(): usize {
  return QUADS + load<usize>(USED);
}

/** @inline */
export function clearQuads(): void {
  store<usize>(USED, 0);
}

/** Adds a quad to the batch, and returns whether that is now full. @inline */
export function addQuad(sensor: i32, end: i32, mask: v128, faces: v128, nearness: v128): bool {
  const used = load<i32>(USED), quad = QUADS + used;

  store<i32>(quad, sensor, QUAD_SENSOR), store<i32>(quad, end, QUAD_END);
  v128.store(quad, mask, QUAD_MASK);
  v128.store(quad, faces, QUAD_FACES);
  storePixels(quad + QUAD_X, quad + QUAD_Y, sensor);
  v128.store(quad, nearness, QUAD_NEARNESS);
  store<i32>(USED, used + QUAD_BYTES);
  return used + QUAD_BYTES == BATCH_BYTES;
}

/** a·x + b·y + c, lane by lane. @inline */
export function linear(a: v128, b: v128, c: v128, x: v128, y: v128): v128 {
  return plus(plus(times(a, x), c), times(b, y));
}

/** The four components that `interpolate` or `gather` last found, a vector each. */
export const FOUND = memory.data(64, 16);
/** The plane of a face that fills a whole quad, and its address there. Many more usually follow. */
const PLANE = memory.data(48, 16), PLANE_ADDRESS = memory.data(4);

/** To be called when faces may have been recorded anew. @inline */
export function forgetPlane(): void {
  store<usize>(PLANE_ADDRESS, 0);
}

/** @inline */
function componentOf(at: usize, x: v128, y: v128): v128 {
  return linear(splatAt(at), splatAt(at + 16), splatAt(at + 32), x, y);
}

/** @inline */
function planeAt(at: usize, x: v128, y: v128): v128 {
  return linear(v128.load(at), v128.load(at, 16), v128.load(at, 32), x, y);
}

/** Writes to `FOUND` at least `count` components of a plane of each lane's face. @inline */
export function interpolate(quad: usize, plane: i32, count: i32): void {
  const faces = v128.load(quad, QUAD_FACES), first = usize(i32x4.extract_lane(faces, 0)) + plane;
  const x = v128.load(quad, QUAD_X), y = v128.load(quad, QUAD_Y);
  if (!isUniform(faces)) {
    storeTransposed(
      FOUND,
      planeAt(first, allX(x), allX(y)),
      planeAt(
        i32x4.extract_lane(faces, 1) + plane,
        allY(x),
        allY(y),
      ),
      planeAt(
        i32x4.extract_lane(faces, 2) + plane,
        allZ(x),
        allZ(y),
      ),
      planeAt(
        i32x4.extract_lane(faces, 3) + plane,
        allW(x),
        allW(y),
      ),
    );
    return;
  }
  if (first != load<usize>(PLANE_ADDRESS)) {
    store<usize>(PLANE_ADDRESS, first);
    v128.store(PLANE, v128.load(first));
    v128.store(PLANE, v128.load(first, 16), 16);
    v128.store(PLANE, v128.load(first, 32), 32);
  }
  v128.store(FOUND, componentOf(PLANE, x, y));
  v128.store(FOUND, componentOf(PLANE + 4, x, y), 16);
  v128.store(FOUND, componentOf(PLANE + 8, x, y), 32);
  if (count > 3) v128.store(FOUND, componentOf(PLANE + 12, x, y), 48);
}

/** Writes the four components of a vector of each lane's face. @inline */
export function gather(quad: usize, field: i32, to: usize): void {
  const faces = v128.load(quad, QUAD_FACES);
  storeTransposed(
    to,
    v128.load(i32x4.extract_lane(faces, 0) + field),
    v128.load(i32x4.extract_lane(faces, 1) + field),
    v128.load(i32x4.extract_lane(faces, 2) + field),
    v128.load(i32x4.extract_lane(faces, 3) + field),
  );
}
