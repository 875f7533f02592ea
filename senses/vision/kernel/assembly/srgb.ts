// Pixels: four sRGB bytes, red lowest.

import { clamp, minus, plus, splat, times, toWhole } from "./vector.ts";

/** Linear light as sRGB from 0 to 255. A polynomial in the fourth root is within 0.01 of the curve. @inline */
function toByte(value: v128): v128 {
  const x = clamp(value, splat(0), splat(1)), root = f32x4.sqrt(x), fourth = f32x4.sqrt(root);
  const odd = times(fourth, plus(splat(50.013858), times(root, splat(-85.554579))));
  const even = plus(
    plus(times(root, splat(286.285612)), times(x, splat(20.73969))),
    splat(-16.475824),
  );
  const toe = f32x4.pmin(times(x, splat(255 * 12.92)), splat(255 * 0.04045));
  return toWhole(f32x4.pmax(toe, plus(odd, even)));
}

/** @inline */
function fromBytes(red: v128, green: v128, blue: v128): v128 {
  const upper = v128.or(i32x4.shl(blue, 16), i32x4.splat(255 << 24));
  return v128.or(v128.or(red, i32x4.shl(green, 8)), upper);
}

/** The opaque pixels of linear colours. @inline */
export function toPixels(red: v128, green: v128, blue: v128): v128 {
  return fromBytes(toByte(red), toByte(green), toByte(blue));
}

/** One byte of each pixel, as an f32. @inline */
export function byteOf(pixels: v128, shift: i32): v128 {
  return f32x4.convert_i32x4_s(v128.and(i32x4.shr_u(pixels, shift), i32x4.splat(255)));
}

/** @inline */
function blendByte(under: v128, over: v128, opacity: v128, shift: i32): v128 {
  const low = byteOf(under, shift),
    mixed = plus(low, times(minus(byteOf(over, shift), low), opacity));
  return toWhole(f32x4.floor(plus(mixed, splat(0.5))));
}

/** `over` laid on `under`. As in WebGL, it is the sRGB values that mix. */
export function blend(under: v128, over: v128, opacity: v128): v128 {
  const red = blendByte(under, over, opacity, 0), green = blendByte(under, over, opacity, 8);
  return fromBytes(red, green, blendByte(under, over, opacity, 16));
}
