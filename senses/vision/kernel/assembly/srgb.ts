// Pixels: four sRGB bytes, red lowest.

import { clamp, minus, ONE, plus, splat, splatAt, times, toWhole } from "./vector.ts";

/** The sRGB curve is within 0.01 of this polynomial in the fourth root, lowest power first. */
const CURVE = memory.data<f32>([-16.475824, 50.013858, 286.285612, -85.554579, 20.73969]);
/** The slope of its straight start, and where that ends. */
const TOE = memory.data<f32>([255 * 12.92, 255 * 0.04045]);
const BYTE = memory.data<i32>([255]), ALPHA = memory.data<i32>([255 << 24]);

/** Linear light as an sRGB byte. @inline */
function toByte(value: v128): v128 {
  const x = clamp(value, splat(0), splatAt(ONE)), root = f32x4.sqrt(x), fourth = f32x4.sqrt(root);
  const odd = times(fourth, plus(splatAt(CURVE + 4), times(root, splatAt(CURVE + 12))));
  const even = plus(
    plus(times(x, splatAt(CURVE + 16)), splatAt(CURVE)),
    times(root, splatAt(CURVE + 8)),
  );
  const toe = f32x4.pmin(times(x, splatAt(TOE)), splatAt(TOE + 4));
  return toWhole(f32x4.pmax(toe, plus(odd, even)));
}

/** @inline */
function fromBytes(red: v128, green: v128, blue: v128): v128 {
  const upper = v128.or(i32x4.shl(blue, 16), splatAt(ALPHA));
  return v128.or(v128.or(red, i32x4.shl(green, 8)), upper);
}

/** The opaque pixels of linear colours. @inline */
export function toPixels(red: v128, green: v128, blue: v128): v128 {
  return fromBytes(toByte(red), toByte(green), toByte(blue));
}

/** One byte of each pixel, as an f32. @inline */
export function byteOf(pixels: v128, shift: i32): v128 {
  return f32x4.convert_i32x4_s(v128.and(i32x4.shr_u(pixels, shift), splatAt(BYTE)));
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
