import { byteOf } from "./srgb.ts";
import { dot, splat } from "./vector.ts";

/**
 * Writes the weighted means of the bytes of `count` pixels, from 0 to 1. It reads and writes up to
 * seven more.
 */
export function weigh(from: usize, to: usize, count: i32, red: f32, green: f32, blue: f32): void {
  const end = from + 4 * count;
  if (red + green + blue == max(red, max(green, blue))) {
    const shift = red > 0 ? 0 : green > 0 ? 8 : 16, full = splat(255);
    for (; from < end; from += 32, to += 32) {
      v128.store(to, f32x4.div(byteOf(v128.load(from), shift), full));
      v128.store(to, f32x4.div(byteOf(v128.load(from, 16), shift), full), 16);
    }
    return;
  }
  // Summed as a white pixel is, so that white gives exactly 1.
  const white = splat(255 * red + 255 * green + 255 * blue);
  for (; from < end; from += 16, to += 16) {
    const pixels = v128.load(from), r = byteOf(pixels, 0), g = byteOf(pixels, 8);
    const sum = dot(r, g, byteOf(pixels, 16), splat(red), splat(green), splat(blue));
    v128.store(to, f32x4.div(sum, white));
  }
}
