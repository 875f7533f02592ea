// Bilinear lookups, four at a time. Texels are mixed in linear light.

import {
  CLAMP,
  COMPONENT_BITS,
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
import { clamp, minus, ONE, plus, splat, splatAt, times, toWhole } from "./vector.ts";

/** The sampler in use, and each lane's level of it: texels, width, height, and bytes in a row. */
export const SAMPLER = memory.data(16, 16);
const TEXELS = memory.data(16, 16), WIDTH = memory.data(16, 16), HEIGHT = memory.data(16, 16);
export const STRIDE = memory.data(16, 16);
/** For each lane: what takes a place to where texel centres are whole numbers, and all ones for no mixing. */
const SHIFT = memory.data(16, 16), IS_NEAREST = memory.data(16, 16);

/** What `locate` found: each lane's texel, and the shares of those to its right and below. */
export const LOCATED = memory.data(48, 16);
/** What `filter` found: r, g and b from 0 to 1. */
export const FILTERED = memory.data(48, 16);

/** Each component's bits, and what takes their square to 1 at most. */
const MASKS = memory.data<i32>([FULL, FULL << COMPONENT_BITS, FULL << 2 * COMPONENT_BITS]);
// Rounded up a little, so that a mix of opaque texels passes a cutoff of 1.
const UNIT: f32 = 1.000001 / f32(FULL * FULL), STEP: f32 = 1 / f32(1 << 2 * COMPONENT_BITS);
const UNITS = memory.data<f32>([UNIT, UNIT * STEP, UNIT * STEP * STEP]);

/** Sets each lane's level, from the fields of its record. @inline */
export function useLevels(texels: v128, width: v128, height: v128, isNearest: v128): void {
  v128.store(TEXELS, texels);
  v128.store(WIDTH, f32x4.convert_i32x4_s(width));
  v128.store(HEIGHT, f32x4.convert_i32x4_s(height));
  v128.store(STRIDE, i32x4.shl(i32x4.add(width, i32x4.splat(2)), ctz(TEXEL_BYTES)));
  v128.store(SHIFT, v128.bitselect(splat(1), splat(0.5), isNearest));
  v128.store(IS_NEAREST, isNearest);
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
  v128.store(LOCATED, v128.andnot(minus(x, column), v128.load(IS_NEAREST)), 16);
  v128.store(LOCATED, v128.andnot(minus(y, row), v128.load(IS_NEAREST)), 32);
}

/** The four texels around each lane's place, then their weights: top left and right, then bottom. */
const CORNERS = memory.data(64, 16), WEIGHTS = memory.data(64, 16);

/** Writes each lane's texel, and then each lane's texel to the right. @inline */
function loadRow(to: usize, texels: v128): void {
  const a = v128.load64_zero(i32x4.extract_lane(texels, 0)),
    b = v128.load64_zero(i32x4.extract_lane(texels, 1));
  const c = v128.load64_zero(i32x4.extract_lane(texels, 2)),
    d = v128.load64_zero(i32x4.extract_lane(texels, 3));
  const ab = i32x4.shuffle(a, b, 0, 4, 1, 5), cd = i32x4.shuffle(c, d, 0, 4, 1, 5);
  v128.store(to, i64x2.shuffle(ab, cd, 0, 2));
  v128.store(to, i64x2.shuffle(ab, cd, 1, 3), 16);
}

/** @inline */
function weighted(corner: usize, mask: v128): v128 {
  const root = f32x4.convert_i32x4_s(v128.and(v128.load(CORNERS + 16 * corner), mask));
  return times(times(root, root), v128.load(WEIGHTS + 16 * corner));
}

/** @inline */
function mixComponent(component: usize): void {
  const mask = splatAt(MASKS + 4 * component);
  const sum = plus(
    plus(weighted(0, mask), weighted(1, mask)),
    plus(weighted(2, mask), weighted(3, mask)),
  );
  v128.store(FILTERED + 16 * component, times(sum, splatAt(UNITS + 4 * component)));
}

/** Fills `FILTERED` from the three vectors that `locate` found. @inline */
export function filter(texels: v128, across: v128, down: v128): void {
  loadRow(CORNERS, texels);
  loadRow(CORNERS + 32, i32x4.add(texels, v128.load(STRIDE)));
  const both = times(across, down), below = minus(down, both);
  v128.store(WEIGHTS, minus(minus(splatAt(ONE), across), below));
  v128.store(WEIGHTS, minus(across, both), 16);
  v128.store(WEIGHTS, below, 32);
  v128.store(WEIGHTS, both, 48);
  mixComponent(0), mixComponent(1), mixComponent(2);
}

/** Fills `FILTERED` with the texture at (u, v). */
export function sample(u: v128, v: v128): void {
  locate(u, v);
  filter(v128.load(LOCATED), v128.load(LOCATED, 16), v128.load(LOCATED, 32));
}
