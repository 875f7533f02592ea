/** The pixels of an image that hold a sensor, numbered in row-major order. */
export interface SensorGrid {
  readonly width: number;
  readonly height: number;
  /** The x and the y of each sensor. */
  readonly xs: Uint16Array;
  readonly ys: Uint16Array;
  /** For each pixel, and one past the last: how many sensors come before it. */
  readonly before: Int32Array;
}

/** The grid of every pixel. */
export function fullGrid(width: number, height: number): SensorGrid {
  return sensorGrid(width, height, new Uint8Array(width * height).fill(1));
}

/** The grid of the pixels whose entry in `mask` is not 0. */
export function sensorGrid(width: number, height: number, mask: Uint8Array): SensorGrid {
  const before = new Int32Array(mask.length + 1);
  for (let i = 0; i < mask.length; i++) before[i + 1] = before[i] + (mask[i] ? 1 : 0);
  const xs = new Uint16Array(before[mask.length]), ys = new Uint16Array(xs.length);
  for (let y = 0, pixel = 0; y < height; y++) {
    for (let x = 0; x < width; x++, pixel++) {
      if (!mask[pixel]) continue;
      xs[before[pixel]] = x;
      ys[before[pixel]] = y;
    }
  }
  return { width, height, xs, ys, before };
}
