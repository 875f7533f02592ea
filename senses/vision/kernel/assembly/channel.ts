import { byteOf } from "./srgb.ts";
import { dot, splat } from "./vector.ts";

/** Replaces `count` pixels, and up to three more, by the weighted means of their bytes, 0 to 1. */
export function weigh(at: usize, count: i32, red: f32, green: f32, blue: f32): void {
  // Summed as a white pixel is, so that white gives exactly 1.
  const white = splat(255 * red + 255 * green + 255 * blue);
  for (const end = at + 4 * count; at < end; at += 16) {
    const pixels = v128.load(at), r = byteOf(pixels, 0), g = byteOf(pixels, 8);
    const sum = dot(r, g, byteOf(pixels, 16), splat(red), splat(green), splat(blue));
    v128.store(at, f32x4.div(sum, white));
  }
}
