import { type SensorGrid, sensorGrid } from "./grid.ts";

/** Neighbours that differ by more than this in red, green or blue have an edge between them. */
const EDGE = 6;

function differ(a: number, b: number): boolean {
  for (let shift = 0; shift < 24 && a !== b; shift += 8) {
    if (Math.abs((a >> shift & 255) - (b >> shift & 255)) > EDGE) return true;
  }
  return false;
}

/** Replaces each pixel beside an edge by the mean of four samples, which `render` takes. */
export function smoothEdges(
  pixels: Int32Array,
  width: number,
  render: (grid: SensorGrid) => Int32Array,
): void {
  const mask = new Uint8Array(4 * pixels.length), fine = 2 * width;
  const cornerOf = (pixel: number): number => 4 * pixel - 2 * (pixel % width);
  const mark = (pixel: number): void => {
    const at = cornerOf(pixel);
    mask[at] =
      mask[at + 1] =
      mask[at + fine] =
      mask[at + fine + 1] =
        1;
  };
  for (let i = 0; i < pixels.length; i++) {
    if ((i + 1) % width > 0 && differ(pixels[i], pixels[i + 1])) mark(i), mark(i + 1);
    if (i >= width && differ(pixels[i], pixels[i - width])) mark(i), mark(i - width);
  }
  const grid = sensorGrid(fine, 2 * pixels.length / width, mask), samples = render(grid);
  for (let i = 0; i < pixels.length; i++) {
    if (!mask[cornerOf(i)]) continue;
    const upper = grid.before[cornerOf(i)], lower = grid.before[cornerOf(i) + fine];
    pixels[i] = 255 << 24;
    for (let shift = 0; shift < 24; shift += 8) {
      const sum = (samples[upper] >> shift & 255) + (samples[upper + 1] >> shift & 255) +
        (samples[lower] >> shift & 255) + (samples[lower + 1] >> shift & 255);
      pixels[i] |= sum + 2 >> 2 << shift;
    }
  }
}
