// Texture lookups, four at a time. Texels are mixed in linear light, as 15-bit whole numbers.

import {
  CLAMP,
  FULL,
  LEVEL_BYTES,
  LEVEL_HEIGHT,
  LEVEL_SMALLER,
  LEVEL_TEXELS,
  LEVEL_WIDTH,
  REPEAT,
  SAMPLER_IS_NEAREST,
  SAMPLER_LEVELS,
  SAMPLER_WRAP_U,
  SAMPLER_WRAP_V,
  TEXEL_BYTES,
} from "../layout.ts";
import { FACE_UV } from "./faces.ts";
import { gather, QUAD_BYTES, QUAD_UV, QUADS, quadsEnd } from "./quads.ts";
import { clamp, minus, plus, splat, splatAt, storeTransposed, times, toWhole } from "./vector.ts";

/** A coordinate brought between 0 and 1. @inline */
function wrapped(t: v128, wrap: i32): v128 {
  if (wrap == REPEAT) t = minus(t, f32x4.floor(t));
  else if (wrap != CLAMP) {
    const even = times(f32x4.nearest(times(t, splat(0.5))), splat(2));
    t = f32x4.abs(minus(t, even));
  }
  return clamp(t, splat(0), splat(1));
}

/** @inline */
function lerp(from: v128, to: v128, share: v128): v128 {
  return i16x8.add(from, i16x8.q15mulr_sat_s(i16x8.sub(to, from), share));
}

/** Writes r, g, b and a from 0 to `FULL`, as f32s, of the texels around (u, v) of each lane's level. @inline */
function lookUp(
  to: usize,
  u: v128,
  v: v128,
  isNearest: v128,
  texels: v128,
  width: v128,
  height: v128,
): void {
  // With the border, texel centres lie at whole numbers.
  const shift = v128.bitselect(splat(1), splat(0.5), isNearest), full = splat(f32(FULL));
  const x = plus(times(u, f32x4.convert_i32x4_s(width)), shift), column = f32x4.floor(x);
  const y = plus(times(v, f32x4.convert_i32x4_s(height)), shift), row = f32x4.floor(y);
  const across = v128.andnot(toWhole(times(minus(x, column), full)), isNearest);
  const down = v128.andnot(toWhole(times(minus(y, row), full)), isNearest);
  const size = i32x4.splat(TEXEL_BYTES), stride = i32x4.mul(i32x4.add(width, i32x4.splat(2)), size);
  const offset = i32x4.add(i32x4.mul(toWhole(row), stride), i32x4.mul(toWhole(column), size));
  const top = i32x4.add(texels, offset), bottom = i32x4.add(top, stride);

  // Each load takes a texel and the one to its right.
  const first = lerp(
    v128.load(i32x4.extract_lane(top, 0)),
    v128.load(i32x4.extract_lane(bottom, 0)),
    i16x8.shuffle(down, down, 0, 0, 0, 0, 0, 0, 0, 0),
  );
  const second = lerp(
    v128.load(i32x4.extract_lane(top, 1)),
    v128.load(i32x4.extract_lane(bottom, 1)),
    i16x8.shuffle(down, down, 2, 2, 2, 2, 2, 2, 2, 2),
  );
  const third = lerp(
    v128.load(i32x4.extract_lane(top, 2)),
    v128.load(i32x4.extract_lane(bottom, 2)),
    i16x8.shuffle(down, down, 4, 4, 4, 4, 4, 4, 4, 4),
  );
  const fourth = lerp(
    v128.load(i32x4.extract_lane(top, 3)),
    v128.load(i32x4.extract_lane(bottom, 3)),
    i16x8.shuffle(down, down, 6, 6, 6, 6, 6, 6, 6, 6),
  );
  const left12 = i16x8.shuffle(first, second, 0, 8, 1, 9, 2, 10, 3, 11);
  const left34 = i16x8.shuffle(third, fourth, 0, 8, 1, 9, 2, 10, 3, 11);
  const right12 = i16x8.shuffle(first, second, 4, 12, 5, 13, 6, 14, 7, 15);
  const right34 = i16x8.shuffle(third, fourth, 4, 12, 5, 13, 6, 14, 7, 15);
  const shares = i16x8.narrow_i32x4_s(across, across);
  const redGreen = lerp(
    i32x4.shuffle(left12, left34, 0, 4, 1, 5),
    i32x4.shuffle(right12, right34, 0, 4, 1, 5),
    shares,
  );
  const blueAlpha = lerp(
    i32x4.shuffle(left12, left34, 2, 6, 3, 7),
    i32x4.shuffle(right12, right34, 2, 6, 3, 7),
    shares,
  );
  v128.store(to, f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_u(redGreen)));
  v128.store(to, f32x4.convert_i32x4_s(i32x4.extend_high_i16x8_u(redGreen)), 16);
  v128.store(to, f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_u(blueAlpha)), 32);
  v128.store(to, f32x4.convert_i32x4_s(i32x4.extend_high_i16x8_u(blueAlpha)), 48);
}

/** As `lookUp`, in a sampler's largest level. @inline */
export function sample(to: usize, sampler: usize, u: v128, v: v128): void {
  const level = load<usize>(sampler, SAMPLER_LEVELS);
  lookUp(
    to,
    wrapped(u, load<i32>(sampler, SAMPLER_WRAP_U)),
    wrapped(v, load<i32>(sampler, SAMPLER_WRAP_V)),
    i32x4.splat(-load<i32>(sampler, SAMPLER_IS_NEAREST)),
    splatAt(level + LEVEL_TEXELS),
    splatAt(level + LEVEL_WIDTH),
    splatAt(level + LEVEL_HEIGHT),
  );
}

/** Room for four vectors each. */
const GATHERED = memory.data(64, 16), COARSER = memory.data(64, 16);

/** As `lookUp`, in the level whose number each lane of `numbers` has. */
function lookUpIn(
  to: usize,
  levels: usize,
  numbers: v128,
  u: v128,
  v: v128,
  isNearest: v128,
): void {
  storeTransposed(
    GATHERED,
    v128.load(levels + LEVEL_BYTES * i32x4.extract_lane(numbers, 0)),
    v128.load(levels + LEVEL_BYTES * i32x4.extract_lane(numbers, 1)),
    v128.load(levels + LEVEL_BYTES * i32x4.extract_lane(numbers, 2)),
    v128.load(levels + LEVEL_BYTES * i32x4.extract_lane(numbers, 3)),
  );
  const width = v128.load(GATHERED, 4 * LEVEL_WIDTH),
    height = v128.load(GATHERED, 4 * LEVEL_HEIGHT);
  lookUp(to, u, v, isNearest, v128.load(GATHERED, 4 * LEVEL_TEXELS), width, height);
}

/** The square of the texels passed in a step of one pixel, whose effect on the plane is at `field`. */
function squaredStep(quad: usize, level: usize, field: usize, u: v128, v: v128): v128 {
  gather(quad, field, GATHERED);
  const nearness = v128.load(quad, QUAD_UV + 32), change = v128.load(GATHERED, 32);
  const width = f32x4.convert_i32x4_s(splatAt(level + LEVEL_WIDTH));
  const height = f32x4.convert_i32x4_s(splatAt(level + LEVEL_HEIGHT));
  const x = times(minus(v128.load(GATHERED), times(u, change)), width);
  const y = times(minus(v128.load(GATHERED, 16), times(v, change)), height);
  return f32x4.div(plus(times(x, x), times(y, y)), times(nearness, nearness));
}

/** Within 0.008, from a number's exponent and a parabola through its mantissa. */
function log2(value: v128): v128 {
  const linear = minus(times(f32x4.convert_i32x4_s(value), splat(1 / 8388608.0)), splat(127));
  const part = minus(linear, f32x4.floor(linear));
  return plus(linear, times(times(part, minus(splat(1), part)), splat(0.3466)));
}

/** As `sample`, mixing the two levels whose texels are nearest in size to the pixel. */
function sampleMipmaps(to: usize, quad: usize, sampler: usize, u: v128, v: v128): void {
  const levels = load<usize>(sampler, SAMPLER_LEVELS), last = splatAt(levels + LEVEL_SMALLER);
  const across = squaredStep(quad, levels, FACE_UV, u, v);
  const step = f32x4.pmax(across, squaredStep(quad, levels, FACE_UV + 16, u, v));
  const level = clamp(times(log2(step), splat(0.5)), splat(0), f32x4.convert_i32x4_s(last));
  const finer = toWhole(f32x4.floor(level)), share = minus(level, f32x4.floor(level));
  const isEnlarged = f32x4.eq(level, splat(0));
  const isNearest = v128.and(isEnlarged, i32x4.splat(-load<i32>(sampler, SAMPLER_IS_NEAREST)));
  u = wrapped(u, load<i32>(sampler, SAMPLER_WRAP_U));
  v = wrapped(v, load<i32>(sampler, SAMPLER_WRAP_V));
  lookUpIn(to, levels, finer, u, v, isNearest);
  if (!v128.any_true(share)) return;
  lookUpIn(COARSER, levels, i32x4.min_s(i32x4.add(finer, i32x4.splat(1)), last), u, v, isNearest);
  for (let at: usize = 0; at < 64; at += 16) {
    const fine = v128.load(to + at);
    v128.store(to + at, plus(fine, times(minus(v128.load(COARSER + at), fine), share)));
  }
}

/** Writes a texture's four components to a field of each quad, whose `QUAD_UV` is interpolated. */
export function sampleQuads(sampler: usize, field: usize): void {
  const hasMipmaps = load<i32>(load<usize>(sampler, SAMPLER_LEVELS), LEVEL_SMALLER) > 0;
  for (let quad = QUADS, end = quadsEnd; quad < end; quad += QUAD_BYTES) {
    const depth = f32x4.div(splat(1), v128.load(quad, QUAD_UV + 32));
    const u = times(v128.load(quad, QUAD_UV), depth);
    const v = times(v128.load(quad, QUAD_UV + 16), depth);
    if (hasMipmaps) sampleMipmaps(quad + field, quad, sampler, u, v);
    else sample(quad + field, sampler, u, v);
  }
}
