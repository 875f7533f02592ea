function weighted(pixels: v128, shift: i32, weight: f32): v128 {
  const bytes = v128.and(i32x4.shr_u(pixels, shift), i32x4.splat(255));
  return f32x4.mul(f32x4.convert_i32x4_s(bytes), f32x4.splat(weight));
}

/** Replaces `count` pixels, and up to three more, by the weighted means of their bytes, 0 to 1. */
export function weigh(at: usize, count: i32, red: f32, green: f32, blue: f32): void {
  // Summed as a white pixel is, so that white gives exactly 1.
  const white = f32x4.splat(255 * red + 255 * green + 255 * blue);
  for (const end = at + 4 * count; at < end; at += 16) {
    const pixels = v128.load(at);
    const redAndGreen = f32x4.add(weighted(pixels, 0, red), weighted(pixels, 8, green));
    v128.store(at, f32x4.div(f32x4.add(redAndGreen, weighted(pixels, 16, blue)), white));
  }
}
