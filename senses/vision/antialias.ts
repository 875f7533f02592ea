import type { SensorGrid } from "./grid.ts";

/** Neighbours that differ by more than this in red, green or blue have an edge between them. */
const EDGE = 6;

function differ(a: number, b: number): boolean {
  return Math.abs((a & 255) - (b & 255)) > EDGE ||
    Math.abs((a >> 8 & 255) - (b >> 8 & 255)) > EDGE ||
    Math.abs((a >> 16 & 255) - (b >> 16 & 255)) > EDGE;
}

/** The pixels beside an edge, in order. */
function edgesOf(pixels: Int32Array, width: number): number[] {
  const isEdge = new Uint8Array(pixels.length), edges: number[] = [];
  for (let row = 0; row < pixels.length; row += width) {
    const above = row > 0 ? width : 0;
    for (let i = row, left = pixels[row]; i < row + width; i++) {
      const pixel = pixels[i], up = pixels[i - above];
      if (pixel !== left && differ(pixel, left)) isEdge[i] = isEdge[i - 1] = 1;
      if (pixel !== up && differ(pixel, up)) isEdge[i] = isEdge[i - above] = 1;
      left = pixel;
    }
  }
  for (let i = isEdge.indexOf(1); i >= 0; i = isEdge.indexOf(1, i + 1)) edges.push(i);
  return edges;
}

/** Fills `before` for a grid of twice the size, with four sensors in each of some pixels. */
function fineGrid(edges: readonly number[], width: number, before: Int32Array): SensorGrid {
  const xs = new Uint16Array(4 * edges.length), ys = new Uint16Array(xs.length);
  let sensor = 0, filled = 0;
  for (let first = 0, end = 0; first < edges.length; first = end) {
    const row = Math.floor(edges[first] / width);
    while (end < edges.length && edges[end] < (row + 1) * width) end++;
    for (let y = 2 * row; y < 2 * row + 2; y++) {
      for (let i = first; i < end; i++) {
        const x = 2 * (edges[i] - row * width), place = 2 * width * y + x;
        if (filled < place) before.fill(sensor, filled, place);
        for (let step = 0; step < 2; step++, sensor++) {
          before[place + step] = sensor, xs[sensor] = x + step, ys[sensor] = y;
        }
        filled = place + 2;
      }
    }
  }
  before.fill(sensor, filled);
  return { width: 2 * width, height: (before.length - 1) / (2 * width), xs, ys, before };
}

function mean(a: number, b: number, c: number, d: number): number {
  let pixel = 255 << 24;
  for (let shift = 0; shift < 24; shift += 8) {
    const sum = (a >> shift & 255) + (b >> shift & 255) + (c >> shift & 255) + (d >> shift & 255);
    pixel |= sum + 2 >> 2 << shift;
  }
  return pixel;
}

/** Replaces each pixel beside an edge by the mean of four samples, which `render` takes. */
export type Smoother = (pixels: Int32Array, render: (grid: SensorGrid) => Int32Array) => void;

/** A smoother for pictures of one size. */
export function edgeSmoother(width: number, height: number): Smoother {
  let before: Int32Array | undefined;
  return (pixels, render) => {
    before ??= new Int32Array(4 * width * height + 1);
    const edges = edgesOf(pixels, width), samples = render(fineGrid(edges, width, before));
    for (const i of edges) {
      const corner = 4 * i - 2 * (i % width);
      const upper = before[corner], lower = before[corner + 2 * width];
      pixels[i] = mean(samples[upper], samples[upper + 1], samples[lower], samples[lower + 1]);
    }
  };
}
