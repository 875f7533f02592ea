import { memo } from "../model/memo.ts";

/**
 * Packs sensors into a compact map without gaps, in which neighbours stay near one another. The
 * sensors, given in row-major order, are dealt into rows of equal length, and each row is then
 * sorted from left to right. So a full rectangle maps to itself.
 */
export const topologyOf: (pixels: Uint16Array) => Uint16Array = memo((pixels: Uint16Array) => {
  const count = pixels.length / 2;
  const xs = new Set<number>(), ys = new Set<number>();
  for (let i = 0; i < count; i++) {
    xs.add(pixels[2 * i]);
    ys.add(pixels[2 * i + 1]);
  }
  return packRows(pixels, Math.max(1, Math.round(Math.sqrt(count * xs.size / ys.size))));
});

/** The compact map of sensors, in rows of `width`. */
export function packRows(pixels: Uint16Array, width: number): Uint16Array {
  const count = pixels.length / 2, topology = new Uint16Array(2 * count);
  for (let first = 0, y = 0; first < count; first += width, y++) {
    const row = Array.from({ length: Math.min(width, count - first) }, (_, i) => first + i);
    row.sort((a, b) => pixels[2 * a] - pixels[2 * b] || a - b).forEach((sensor, x) => {
      topology[2 * sensor] = x;
      topology[2 * sensor + 1] = y;
    });
  }
  return topology;
}
