/** The red, green and blue of one pixel. */
export function pixelAt({ width, data }, x, y) {
  const at = 4 * (Math.floor(y) * width + Math.floor(x));
  return [data[at], data[at + 1], data[at + 2]];
}

/** The box around the pixels that pass `test(color, x, y)`, and how many they are. */
export function boxOf(image, test) {
  const box = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity, count: 0 };
  for (let y = 0; y < image.height; y++) {
    for (let x = 0; x < image.width; x++) {
      if (!test(pixelAt(image, x, y), x, y)) continue;
      box.left = Math.min(box.left, x), box.right = Math.max(box.right, x + 1);
      box.top = Math.min(box.top, y), box.bottom = Math.max(box.bottom, y + 1);
      box.count++;
    }
  }
  return box;
}

/** A test for `boxOf`: pixels of about this "#rrggbb" colour. */
export function near(hex, tolerance = 8) {
  const wanted = Uint8Array.fromHex(hex.slice(1));
  return (color) => color.every((part, i) => Math.abs(part - wanted[i]) <= tolerance);
}
