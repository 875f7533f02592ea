// The light that falls on a matte surface, by the same formulas as three.js's Lambert material.

import {
  DRAW_AXES,
  DRAW_IS_LIT,
  LIGHT_BYTES,
  LIGHT_COLOR,
  LIGHT_DIRECTION,
  LIGHT_INNER,
  LIGHT_IS_SUN,
  LIGHT_OUTER,
  LIGHT_PLACE,
  LIGHT_RANGE,
  SHOT_AMBIENT,
  SHOT_FROM_PIXEL,
  SHOT_LIGHTS,
  SHOT_LIGHTS_END,
} from "../layout.ts";
import { DRAW } from "./draw.ts";
import { FACE_IS_FLAT, FACE_NORMAL, hasShadows } from "./faces.ts";
import {
  FOUND,
  interpolate,
  linear,
  QUAD_BYTES,
  QUAD_FACES,
  QUAD_LIGHT,
  QUAD_MASK,
  QUAD_NEARNESS,
  QUAD_NORMAL,
  QUAD_POINT,
  QUAD_X,
  QUAD_Y,
  QUADS,
  quadsEnd,
} from "./quads.ts";
import { unshadowed } from "./shadows.ts";
import { boundPoints, mayBeShadowed } from "./sunlit.ts";
import {
  clamp,
  dot,
  dot3,
  dotAt,
  isSame,
  isUniform,
  minus,
  ONE,
  plus,
  splat,
  splatAt,
  times,
} from "./vector.ts";

/** Two suns, black where there are fewer: the way to each in the part's frame, then its colour. */
const SUNS = memory.data(64, 16);
/** The light being added. */
const LIGHT = memory.data(LIGHT_BYTES, 16);

/** Moves up to two suns from the start of the lights to `SUNS`, and returns where the rest begin. */
function takeSuns(): usize {
  let light = load<usize>(SHOT_LIGHTS);
  for (let sun = SUNS; sun < SUNS + 64; sun += 32) {
    const isSun = !hasShadows() && light < load<usize>(SHOT_LIGHTS_END) &&
      load<i32>(light, LIGHT_IS_SUN) != 0;
    const way = isSun ? v128.load(light, LIGHT_PLACE) : splat(0);
    for (let axis = 0; axis < 3; axis++) {
      store<f32>(sun + 4 * axis, dot3(way, v128.load(DRAW + DRAW_AXES + 16 * axis)));
    }
    v128.store(sun, isSun ? v128.load(light, LIGHT_COLOR) : splat(0), 16);
    if (isSun) light += LIGHT_BYTES;
  }
  return light;
}

/** One component, at `offset` in a colour, of the ambient light and these shares of the two suns. @inline */
function sunlight(offset: usize, first: v128, second: v128): v128 {
  const ambient = splatAt(SHOT_AMBIENT + offset);
  return linear(splatAt(SUNS + 16 + offset), splatAt(SUNS + 48 + offset), ambient, first, second);
}

/** One component in the world of a vector in the part's frame. @inline */
function turned(offset: usize, x: v128, y: v128, z: v128): v128 {
  const at = DRAW + DRAW_AXES + offset;
  return dot(splatAt(at), splatAt(at + 16), splatAt(at + 32), x, y, z);
}

/** Whether all four of a quad's sensors see one flat face. @inline */
function isOnFlatFace(quad: usize, faces: v128): bool {
  return load<i32>(i32x4.extract_lane(faces, 0), FACE_IS_FLAT) != 0 && isUniform(faces) &&
    i32x4.all_true(v128.load(quad, QUAD_MASK));
}

/** Sets the light to that of the sky and `SUNS`, which is all that most scenes have. */
function addSunlight(keepsNormals: bool): void {
  // The flat face that the last quad lay on, whose light holds for the next quad on it.
  let flatFace = splat(0), red = flatFace, green = flatFace, blue = flatFace;
  for (let quad = QUADS, end = quadsEnd(); quad < end; quad += QUAD_BYTES) {
    const faces = v128.load(quad, QUAD_FACES);
    if (!isSame(faces, flatFace)) {
      interpolate(quad, FACE_NORMAL, 3);
      const x = v128.load(FOUND), y = v128.load(FOUND, 16), z = v128.load(FOUND, 32);
      const scale = f32x4.div(splatAt(ONE), f32x4.sqrt(dot(x, y, z, x, y, z)));
      // A surface with no normal has a NaN here, which becomes 0.
      const first = f32x4.pmax(splat(0), times(dotAt(SUNS, x, y, z), scale));
      const second = f32x4.pmax(splat(0), times(dotAt(SUNS + 32, x, y, z), scale));
      red = sunlight(0, first, second), green = sunlight(4, first, second);
      blue = sunlight(8, first, second), flatFace = splat(0);
      if (keepsNormals) {
        v128.store(quad, times(turned(0, x, y, z), scale), QUAD_NORMAL);
        v128.store(quad, times(turned(4, x, y, z), scale), QUAD_NORMAL + 16);
        v128.store(quad, times(turned(8, x, y, z), scale), QUAD_NORMAL + 32);
      } else if (isOnFlatFace(quad, faces)) flatFace = faces;
    }
    v128.store(quad, red, QUAD_LIGHT);
    v128.store(quad, green, QUAD_LIGHT + 16);
    v128.store(quad, blue, QUAD_LIGHT + 32);
  }
}

/** One component of the point that pixels see at a depth. @inline */
function pointAt(offset: usize, x: v128, y: v128, depth: v128): v128 {
  const at = SHOT_FROM_PIXEL + offset;
  return times(linear(splatAt(at), splatAt(at + 16), splatAt(at + 32), x, y), depth);
}

function findPoints(): void {
  for (let quad = QUADS, end = quadsEnd(); quad < end; quad += QUAD_BYTES) {
    const x = v128.load(quad, QUAD_X), y = v128.load(quad, QUAD_Y);
    const depth = f32x4.div(splatAt(ONE), v128.load(quad, QUAD_NEARNESS));
    v128.store(quad, pointAt(0, x, y, depth), QUAD_POINT);
    v128.store(quad, pointAt(4, x, y, depth), QUAD_POINT + 16);
    v128.store(quad, pointAt(8, x, y, depth), QUAD_POINT + 32);
  }
  if (hasShadows()) boundPoints();
}

/** The cosine between the normal and a unit direction; 0 from behind, or with no normal. @inline */
function facing(quad: usize, x: v128, y: v128, z: v128): v128 {
  const a = v128.load(quad, QUAD_NORMAL), b = v128.load(quad, QUAD_NORMAL + 16);
  return f32x4.pmax(splat(0), dot(a, b, v128.load(quad, QUAD_NORMAL + 32), x, y, z));
}

/** @inline */
function addShare(quad: usize, share: v128): void {
  const at = quad + QUAD_LIGHT, color = LIGHT + LIGHT_COLOR;
  v128.store(at, plus(v128.load(at), times(splatAt(color), share)));
  v128.store(at, plus(v128.load(at, 16), times(splatAt(color + 4), share)), 16);
  v128.store(at, plus(v128.load(at, 32), times(splatAt(color + 8), share)), 32);
}

function addSun(): void {
  const way = LIGHT + LIGHT_PLACE, isTested = hasShadows() && mayBeShadowed(v128.load(way));
  for (let quad = QUADS, end = quadsEnd(); quad < end; quad += QUAD_BYTES) {
    const x = splatAt(way),
      y = splatAt(way + 4),
      z = splatAt(way + 8),
      share = facing(quad, x, y, z);
    addShare(quad, isTested ? unshadowed(quad, share, x, y, z, splat(Infinity)) : share);
  }
}

function addLamp(): void {
  const zero = splat(0), one = splatAt(ONE), place = LIGHT + LIGHT_PLACE;
  const range = load<f32>(LIGHT, LIGHT_RANGE), outer = load<f32>(LIGHT, LIGHT_OUTER);
  const perSquare = splat(1 / (range * range));
  const sharpness = splat(1 / (load<f32>(LIGHT, LIGHT_INNER) - outer));
  for (let quad = QUADS, end = quadsEnd(); quad < end; quad += QUAD_BYTES) {
    let x = minus(splatAt(place), v128.load(quad, QUAD_POINT));
    let y = minus(splatAt(place + 4), v128.load(quad, QUAD_POINT + 16));
    let z = minus(splatAt(place + 8), v128.load(quad, QUAD_POINT + 32));
    const squared = dot(x, y, z, x, y, z), distance = f32x4.sqrt(squared);
    const inverse = f32x4.div(one, distance);
    x = times(x, inverse), y = times(y, inverse), z = times(z, inverse);
    const aimed = f32x4.neg(dotAt(LIGHT + LIGHT_DIRECTION, x, y, z));
    const edge = clamp(times(minus(aimed, splat(outer)), sharpness), zero, one);
    const cone = times(times(edge, edge), minus(splat(3), plus(edge, edge)));
    const spent = times(squared, perSquare),
      left = f32x4.pmax(zero, minus(one, times(spent, spent)));
    const falloff = f32x4.div(times(left, left), f32x4.pmax(splat(0.01), squared));
    const share = times(facing(quad, x, y, z), times(cone, falloff));
    addShare(quad, hasShadows() ? unshadowed(quad, share, x, y, z, distance) : share);
  }
}

/** Whether the light on the draw depends on the normal alone. */
export function isEvenlyLit(): bool {
  const end = load<usize>(SHOT_LIGHTS_END);
  for (let light = load<usize>(SHOT_LIGHTS); light < end; light += LIGHT_BYTES) {
    if (hasShadows() || !load<i32>(light, LIGHT_IS_SUN)) return false;
  }
  return true;
}

/** Fills `QUAD_LIGHT`. */
export function findLight(): void {
  if (!load<i32>(DRAW, DRAW_IS_LIT)) {
    for (let quad = QUADS, end = quadsEnd(); quad < end; quad += QUAD_BYTES) {
      for (let at = 0; at < 48; at += 16) v128.store(quad + at, splatAt(ONE), QUAD_LIGHT);
    }
    return;
  }
  const rest = takeSuns(), end = load<usize>(SHOT_LIGHTS_END);
  addSunlight(rest < end);
  if (rest < end) findPoints();
  for (let light = rest; light < end; light += LIGHT_BYTES) {
    for (let at = 0; at < LIGHT_BYTES; at += 16) v128.store(LIGHT + at, v128.load(light + at));
    if (load<i32>(LIGHT, LIGHT_IS_SUN)) addSun();
    else addLamp();
  }
}
