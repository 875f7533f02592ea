// Trilinear lookups: a mix of the two levels whose texels are nearest in size to the pixel.

import {
  LEVEL_BYTES,
  LEVEL_HEIGHT,
  LEVEL_SMALLER,
  LEVEL_TEXELS,
  LEVEL_WIDTH,
  SAMPLER_IS_NEAREST,
  SAMPLER_LEVELS,
} from "../layout.ts";
import { FACE_UV } from "./faces.ts";
import { gather } from "./quads.ts";
import { FILTERED, sample, SAMPLER, useLevels } from "./texels.ts";
import { clamp, minus, plus, splat, splatAt, storeTransposed, times, toWhole } from "./vector.ts";

const GATHERED = memory.data(64, 16), COARSER = memory.data(48, 16);

/** As `sample`, in the level whose number each lane of `numbers` has. */
function sampleIn(numbers: v128, u: v128, v: v128, isNearest: v128): void {
  const levels = load<usize>(SAMPLER, SAMPLER_LEVELS);
  storeTransposed(
    GATHERED,
    v128.load(levels + LEVEL_BYTES * i32x4.extract_lane(numbers, 0)),
    v128.load(levels + LEVEL_BYTES * i32x4.extract_lane(numbers, 1)),
    v128.load(levels + LEVEL_BYTES * i32x4.extract_lane(numbers, 2)),
    v128.load(levels + LEVEL_BYTES * i32x4.extract_lane(numbers, 3)),
  );
  const width = v128.load(GATHERED, 4 * LEVEL_WIDTH),
    height = v128.load(GATHERED, 4 * LEVEL_HEIGHT);
  useLevels(v128.load(GATHERED, 4 * LEVEL_TEXELS), width, height, isNearest);
  sample(u, v);
}

/** The square of the texels passed in a step of one pixel, whose effect on the plane is at `field`. @inline */
function squaredStep(quad: usize, field: i32, u: v128, v: v128, depth: v128): v128 {
  gather(quad, field, GATHERED);
  const level = load<usize>(SAMPLER, SAMPLER_LEVELS), change = v128.load(GATHERED, 32);
  const width = times(f32x4.convert_i32x4_s(splatAt(level + LEVEL_WIDTH)), depth);
  const height = times(f32x4.convert_i32x4_s(splatAt(level + LEVEL_HEIGHT)), depth);
  const x = times(minus(v128.load(GATHERED), times(u, change)), width);
  const y = times(minus(v128.load(GATHERED, 16), times(v, change)), height);
  return plus(times(x, x), times(y, y));
}

/** Within 0.008, from a number's exponent and a parabola through its mantissa. */
function log2(value: v128): v128 {
  const linear = minus(times(f32x4.convert_i32x4_s(value), splat(1 / 8388608.0)), splat(127));
  const part = minus(linear, f32x4.floor(linear));
  return plus(linear, times(times(part, minus(splat(1), part)), splat(0.3466)));
}

/** Fills `FILTERED` with the texture at a quad's (u, v), which lie at `depth`. */
export function sampleMipmaps(quad: usize, u: v128, v: v128, depth: v128): void {
  const last = splatAt(load<usize>(SAMPLER, SAMPLER_LEVELS) + LEVEL_SMALLER);
  const across = squaredStep(quad, FACE_UV, u, v, depth);
  const step = f32x4.pmax(across, squaredStep(quad, FACE_UV + 16, u, v, depth));
  const level = clamp(times(log2(step), splat(0.5)), splat(0), f32x4.convert_i32x4_s(last));
  const finer = toWhole(f32x4.floor(level)), share = minus(level, f32x4.floor(level));
  const isEnlarged = f32x4.eq(level, splat(0));
  const isNearest = v128.and(isEnlarged, i32x4.splat(-load<i32>(SAMPLER, SAMPLER_IS_NEAREST)));
  if (!v128.any_true(share)) return sampleIn(finer, u, v, isNearest);
  sampleIn(i32x4.min_s(i32x4.add(finer, i32x4.splat(1)), last), u, v, isNearest);
  for (let at = 0; at < 48; at += 16) v128.store(COARSER + at, v128.load(FILTERED + at));
  sampleIn(finer, u, v, isNearest);
  for (let at = 0; at < 48; at += 16) {
    const fine = v128.load(FILTERED + at);
    v128.store(FILTERED + at, plus(fine, times(minus(v128.load(COARSER + at), fine), share)));
  }
}
