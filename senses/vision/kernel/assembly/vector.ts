// Short names for arithmetic on four f32s at once.

// A constant that a hot loop uses is kept in memory. V8 would build it anew at each use.
export const ONE = memory.data<f32>([1]);
const ROUNDER = memory.data<f32>([8388608]);

/** @inline */
export function splat(value: f32): v128 {
  return f32x4.splat(value);
}

/** The f32 or i32 at an address, in every lane. @inline */
export function splatAt(at: usize): v128 {
  return v128.load32_splat(at);
}

/** @inline */
export function plus(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

/** @inline */
export function minus(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

/** @inline */
export function times(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

/** The first lane, in every lane. @inline */
export function allX(value: v128): v128 {
  return f32x4.shuffle(value, value, 0, 0, 0, 0);
}

/** The second lane, in every lane. @inline */
export function allY(value: v128): v128 {
  return f32x4.shuffle(value, value, 1, 1, 1, 1);
}

/** The third lane, in every lane. @inline */
export function allZ(value: v128): v128 {
  return f32x4.shuffle(value, value, 2, 2, 2, 2);
}

/** The fourth lane, in every lane. @inline */
export function allW(value: v128): v128 {
  return f32x4.shuffle(value, value, 3, 3, 3, 3);
}

/** Whether two vectors have the same bits. @inline */
export function isSame(a: v128, b: v128): bool {
  return !v128.any_true(v128.xor(a, b));
}

/** Whether all lanes have the same bits. @inline */
export function isUniform(value: v128): bool {
  return isSame(value, allX(value));
}

/** `value` held between two bounds. A NaN becomes `low`. @inline */
export function clamp(value: v128, low: v128, high: v128): v128 {
  return f32x4.pmin(f32x4.pmax(low, value), high);
}

/** a·x + b·y + c·z, lane by lane. @inline */
export function dot(a: v128, b: v128, c: v128, x: v128, y: v128, z: v128): v128 {
  return plus(plus(times(a, x), times(b, y)), times(c, z));
}

/** The dot product of the vector at an address with each of four others. @inline */
export function dotAt(at: usize, x: v128, y: v128, z: v128): v128 {
  return dot(splatAt(at), splatAt(at + 4), splatAt(at + 8), x, y, z);
}

/** The sum of three vectors, weighted by the first three lanes of `by`. @inline */
export function mix(a: v128, b: v128, c: v128, by: v128): v128 {
  return dot(a, b, c, allX(by), allY(by), allZ(by));
}

/** The dot product of two vectors' first three lanes. @inline */
export function dot3(a: v128, b: v128): f32 {
  const each = times(a, b);
  return f32x4.extract_lane(each, 0) + f32x4.extract_lane(each, 1) + f32x4.extract_lane(each, 2);
}

/** @inline */
export function cross(a: v128, b: v128): v128 {
  const turnedA = f32x4.shuffle(a, a, 1, 2, 0, 3), turnedB = f32x4.shuffle(b, b, 1, 2, 0, 3);
  const product = minus(times(a, turnedB), times(turnedA, b));
  return f32x4.shuffle(product, product, 1, 2, 0, 3);
}

/** The three f32s at an address, and 0. @inline */
export function loadThree(at: usize): v128 {
  return v128.load32_lane(at + 8, v128.load64_zero(at), 2);
}

/** Writes the first three lanes. @inline */
export function storeThree(at: usize, value: v128): void {
  v128.store64_lane(at, value, 0);
  v128.store32_lane(at + 8, value, 2);
}

/** Writes four vectors: the first lanes of `a` to `d`, then their second lanes, and so on. @inline */
export function storeTransposed(at: usize, a: v128, b: v128, c: v128, d: v128): void {
  const lowAb = f32x4.shuffle(a, b, 0, 4, 1, 5), lowCd = f32x4.shuffle(c, d, 0, 4, 1, 5);
  const highAb = f32x4.shuffle(a, b, 2, 6, 3, 7), highCd = f32x4.shuffle(c, d, 2, 6, 3, 7);
  v128.store(at, f64x2.shuffle(lowAb, lowCd, 0, 2));
  v128.store(at, f64x2.shuffle(lowAb, lowCd, 1, 3), 16);
  v128.store(at, f64x2.shuffle(highAb, highCd, 0, 2), 32);
  v128.store(at, f64x2.shuffle(highAb, highCd, 1, 3), 48);
}

/** The nearest whole numbers, as i32s, to values from 0 to 2²³. It is quicker than `trunc_sat`. @inline */
export function toWhole(value: v128): v128 {
  const shift = splatAt(ROUNDER);
  return i32x4.sub(plus(value, shift), shift);
}

/** Replaces the lanes of the vector at an address that `mask` has on. @inline */
export function storeMasked(at: usize, value: v128, mask: v128): void {
  v128.store(at, v128.bitselect(value, v128.load(at), mask));
}
