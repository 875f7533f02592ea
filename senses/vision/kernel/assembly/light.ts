// The light that falls on a matte surface, by the same formulas as three.js's Lambert material.

import {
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
import { FACE_FACET, FACE_NORMAL, hasShadows } from "./faces.ts";
import {
  componentAt,
  gather,
  interpolate,
  QUAD_BYTES,
  QUAD_FACET,
  QUAD_LIGHT,
  QUAD_NEARNESS,
  QUAD_NORMAL,
  QUAD_POINT,
  QUADS,
  quadsEnd,
} from "./quads.ts";
import { unshadowed } from "./shadows.ts";
import { clamp, dot, dotAt, minus, plus, splat, splatAt, times } from "./vector.ts";

/** In the room for a normal's fourth component: 1 / its length. */
const QUAD_NORMAL_SCALE = QUAD_NORMAL + 48;

function findNormals(): void {
  interpolate(FACE_NORMAL, QUAD_NORMAL, 3);
  for (let quad = QUADS, end = quadsEnd; quad < end; quad += QUAD_BYTES) {
    const x = v128.load(quad, QUAD_NORMAL), y = v128.load(quad, QUAD_NORMAL + 16);
    const z = v128.load(quad, QUAD_NORMAL + 32);
    v128.store(quad, f32x4.div(splat(1), f32x4.sqrt(dot(x, y, z, x, y, z))), QUAD_NORMAL_SCALE);
  }
}

function findPoints(): void {
  for (let quad = QUADS, end = quadsEnd; quad < end; quad += QUAD_BYTES) {
    const depth = f32x4.div(splat(1), v128.load(quad, QUAD_NEARNESS));
    v128.store(quad, times(componentAt(quad, SHOT_FROM_PIXEL), depth), QUAD_POINT);
    v128.store(quad, times(componentAt(quad, SHOT_FROM_PIXEL + 4), depth), QUAD_POINT + 16);
    v128.store(quad, times(componentAt(quad, SHOT_FROM_PIXEL + 8), depth), QUAD_POINT + 32);
    if (hasShadows()) gather(quad, FACE_FACET, quad + QUAD_FACET);
  }
}

/** The cosine between the normal and a unit direction; 0 from behind, or with no normal. @inline */
function facing(quad: usize, x: v128, y: v128, z: v128): v128 {
  const a = v128.load(quad, QUAD_NORMAL), b = v128.load(quad, QUAD_NORMAL + 16);
  const along = dot(a, b, v128.load(quad, QUAD_NORMAL + 32), x, y, z);
  return f32x4.pmax(splat(0), times(along, v128.load(quad, QUAD_NORMAL_SCALE)));
}

/** @inline */
function addLight(quad: usize, light: usize, share: v128): void {
  const at = quad + QUAD_LIGHT, color = light + LIGHT_COLOR;
  v128.store(at, plus(v128.load(at), times(splatAt(color), share)));
  v128.store(at, plus(v128.load(at, 16), times(splatAt(color + 4), share)), 16);
  v128.store(at, plus(v128.load(at, 32), times(splatAt(color + 8), share)), 32);
}

function addSun(draw: usize, light: usize): void {
  const way = light + LIGHT_PLACE, x = splatAt(way), y = splatAt(way + 4), z = splatAt(way + 8);
  if (hasShadows()) {
    for (let quad = QUADS, end = quadsEnd; quad < end; quad += QUAD_BYTES) {
      addLight(
        quad,
        light,
        unshadowed(draw, quad, facing(quad, x, y, z), x, y, z, splat(Infinity)),
      );
    }
    return;
  }
  for (let quad = QUADS, end = quadsEnd; quad < end; quad += QUAD_BYTES) {
    addLight(quad, light, facing(quad, x, y, z));
  }
}

function addLamp(draw: usize, light: usize): void {
  const zero = splat(0), one = splat(1), place = light + LIGHT_PLACE;
  const range = load<f32>(light, LIGHT_RANGE), outer = load<f32>(light, LIGHT_OUTER);
  const perSquare = splat(1 / (range * range));
  const sharpness = splat(1 / (load<f32>(light, LIGHT_INNER) - outer));
  for (let quad = QUADS, end = quadsEnd; quad < end; quad += QUAD_BYTES) {
    let x = minus(splatAt(place), v128.load(quad, QUAD_POINT));
    let y = minus(splatAt(place + 4), v128.load(quad, QUAD_POINT + 16));
    let z = minus(splatAt(place + 8), v128.load(quad, QUAD_POINT + 32));
    const squared = dot(x, y, z, x, y, z), distance = f32x4.sqrt(squared);
    const inverse = f32x4.div(one, distance);
    x = times(x, inverse), y = times(y, inverse), z = times(z, inverse);
    const aimed = f32x4.neg(dotAt(light + LIGHT_DIRECTION, x, y, z));
    const edge = clamp(times(minus(aimed, splat(outer)), sharpness), zero, one);
    const cone = times(times(edge, edge), minus(splat(3), plus(edge, edge)));
    const spent = times(squared, perSquare),
      left = f32x4.pmax(zero, minus(one, times(spent, spent)));
    const falloff = f32x4.div(times(left, left), f32x4.pmax(splat(0.01), squared));
    const share = times(facing(quad, x, y, z), times(cone, falloff));
    addLight(quad, light, hasShadows() ? unshadowed(draw, quad, share, x, y, z, distance) : share);
  }
}

/** Fills `QUAD_LIGHT`. */
export function findLight(draw: usize): void {
  const isLit = load<i32>(draw, DRAW_IS_LIT) != 0;
  const base = isLit ? v128.load(SHOT_AMBIENT) : splat(1);
  const red = f32x4.shuffle(base, base, 0, 0, 0, 0), green = f32x4.shuffle(base, base, 1, 1, 1, 1);
  const blue = f32x4.shuffle(base, base, 2, 2, 2, 2);
  for (let quad = QUADS, end = quadsEnd; quad < end; quad += QUAD_BYTES) {
    v128.store(quad, red, QUAD_LIGHT);
    v128.store(quad, green, QUAD_LIGHT + 16);
    v128.store(quad, blue, QUAD_LIGHT + 32);
  }
  const first = load<usize>(SHOT_LIGHTS), end = load<usize>(SHOT_LIGHTS_END);
  if (!isLit || first == end) return;
  findNormals();
  let hasPoints = false;
  for (let light = first; light < end; light += LIGHT_BYTES) {
    const isSun = load<i32>(light, LIGHT_IS_SUN) != 0;
    if (!hasPoints && (!isSun || hasShadows())) findPoints(), hasPoints = true;
    if (isSun) addSun(draw, light);
    else addLamp(draw, light);
  }
}
