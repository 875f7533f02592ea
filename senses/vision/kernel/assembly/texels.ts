// Bilinear lookups, four at a time. Texels are mixed in linear light, as 15-bit whole numbers.

import {
  CLAMP,
  FULL,
  LEVEL_HEIGHT,
  LEVEL_TEXELS,
  LEVEL_WIDTH,
  REPEAT,
  SAMPLER_IS_NEAREST,
  SAMPLER_LEVELS,
  SAMPLER_WRAP_U,
  SAMPLER_WRAP_V,
  TEXEL_BYTES,
} from "../layout.ts";
import {
  allW,
  allX,
  allY,
  allZ,
  clamp,
  minus,
  ONE,
  plus,
  splat,
  splatAt,
  times,
  toWhole,
} from "./vector.ts";

/** The sampler in use, and each lane's level of it: texels, width, height, and bytes in a row. */
export const SAMPLER = memory.data(16, 16);
const TEXELS = memory.data(16, 16), WIDTH = memory.data(16, 16), HEIGHT = memory.data(16, 16);
export const STRIDE = memory.data(16, 16);
/** For each lane: what takes a place to where texel centres are whole numbers, and a whole share. */
const SHIFT = memory.data(16, 16), WHOLE = memory.data(16, 16);

/** What `locate` found: each lane's texel, and as i16s the shares of those to its right and below. */
export const LOCATED = memory.data(32, 16);
/** What `filter` found: r, g, b and a from 0 to 1. */
export const FILTERED = memory.data(64, 16);

const UNIT = memory.data<f32>([1 / f32(FULL)]);

/** Sets each lane's level, from the fields of its record. @inline */
export function useLevels(texels: v128, width: v128, height: v128, isNearest: v128): void {
  v128.store(TEXELS, texels);
  v128.store(WIDTH, f32x4.convert_i32x4_s(width));
  v128.store(HEIGHT, f32x4.convert_i32x4_s(height));
  v128.store(STRIDE, i32x4.shl(i32x4.add(width, i32x4.splat(2)), ctz(TEXEL_BYTES)));
  v128.store(SHIFT, v128.bitselect(splat(1), splat(0.5), isNearest));
  v128.store(WHOLE, v128.andnot(splat(f32(FULL)), isNearest));
}

/** Makes lookups use a sampler's largest level. */
export function useSampler(sampler: usize): void {
  v128.store(SAMPLER, v128.load(sampler));
  const level = load<usize>(sampler, SAMPLER_LEVELS);
  const isNearest = i32x4.splat(-load<i32>(sampler, SAMPLER_IS_NEAREST));
  useLevels(
    splatAt(level + LEVEL_TEXELS),
    splatAt(level + LEVEL_WIDTH),
    splatAt(level + LEVEL_HEIGHT),
    isNearest,
  );
}

/** A coordinate brought between 0 and 1. @inline */
function wrapped(t: v128, wrap: i32): v128 {
  if (wrap == REPEAT) return f32x4.pmax(splat(0), minus(t, f32x4.floor(t)));
  if (wrap != CLAMP) {
    const pairs = f32x4.nearest(times(t, splat(0.5)));
    t = f32x4.abs(minus(t, plus(pairs, pairs)));
  }
  return clamp(t, splat(0), splatAt(ONE));
}

/** Fills `LOCATED`. @inline */
export function locate(u: v128, v: v128): void {
  const across = times(wrapped(u, load<i32>(SAMPLER, SAMPLER_WRAP_U)), v128.load(WIDTH));
  const down = times(wrapped(v, load<i32>(SAMPLER, SAMPLER_WRAP_V)), v128.load(HEIGHT));
  const x = plus(across, v128.load(SHIFT)), column = f32x4.floor(x);
  const y = plus(down, v128.load(SHIFT)), row = f32x4.floor(y);
  const rowStart = i32x4.add(v128.load(TEXELS), i32x4.mul(toWhole(row), v128.load(STRIDE)));
  v128.store(LOCATED, i32x4.add(rowStart, i32x4.shl(toWhole(column), ctz(TEXEL_BYTES))));
  const right = toWhole(times(minus(x, column), v128.load(WHOLE)));
  const below = toWhole(times(minus(y, row), v128.load(WHOLE)));
  v128.store(LOCATED, i16x8.narrow_i32x4_s(right, below), 16);
}

/** @inline */
function lerp(from: v128, to: v128, share: v128): v128 {
  return i16x8.add(from, i16x8.q15mulr_sat_s(i16x8.sub(to, from), share));
}

/** A texel and the one to its right, each mixed with the one below it. @inline */
function pairAt(texel: i32, stride: i32, share: v128): v128 {
  return lerp(v128.load(texel), v128.load(texel + stride), share);
}

/** @inline */
function storeComponent(offset: usize, wholes: v128): void {
  v128.store(FILTERED + offset, times(f32x4.convert_i32x4_s(wholes), splatAt(UNIT)));
}

/** Fills `FILTERED` from the two vectors that `locate` found. @inline */
export function filter(texels: v128, shares: v128): void {
  const down = i16x8.shuffle(shares, shares, 4, 12, 5, 13, 6, 14, 7, 15);
  const a = pairAt(
    i32x4.extract_lane(texels, 0),
    load<i32>(STRIDE),
    allX(down),
  );
  const b = pairAt(
    i32x4.extract_lane(texels, 1),
    load<i32>(STRIDE, 4),
    allY(down),
  );
  const c = pairAt(
    i32x4.extract_lane(texels, 2),
    load<i32>(STRIDE, 8),
    allZ(down),
  );
  const d = pairAt(
    i32x4.extract_lane(texels, 3),
    load<i32>(STRIDE, 12),
    allW(down),
  );
  const leftAb = i16x8.shuffle(a, b, 0, 8, 1, 9, 2, 10, 3, 11);
  const leftCd = i16x8.shuffle(c, d, 0, 8, 1, 9, 2, 10, 3, 11);
  const rightAb = i16x8.shuffle(a, b, 4, 12, 5, 13, 6, 14, 7, 15);
  const rightCd = i16x8.shuffle(c, d, 4, 12, 5, 13, 6, 14, 7, 15);
  const across = i64x2.shuffle(shares, shares, 0, 0);
  const redGreen = lerp(
    i32x4.shuffle(leftAb, leftCd, 0, 4, 1, 5),
    i32x4.shuffle(rightAb, rightCd, 0, 4, 1, 5),
    across,
  );
  const blueAlpha = lerp(
    i32x4.shuffle(leftAb, leftCd, 2, 6, 3, 7),
    i32x4.shuffle(rightAb, rightCd, 2, 6, 3, 7),
    across,
  );
  storeComponent(0, i32x4.extend_low_i16x8_u(redGreen));
  storeComponent(16, i32x4.extend_high_i16x8_u(redGreen));
  storeComponent(32, i32x4.extend_low_i16x8_u(blueAlpha));
  storeComponent(48, i32x4.extend_high_i16x8_u(blueAlpha));
}

/** Fills `FILTERED` with the texture at (u, v). */
export function sample(u: v128, v: v128): void {
  locate(u, v);
  filter(v128.load(LOCATED), v128.load(LOCATED, 16));
}
