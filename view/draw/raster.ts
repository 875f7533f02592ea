// Anti-aliased filling of outlines. Letters, lines and discs all come through here.

import type { Image } from "../../model/media/media.ts";

/** A closed outline: x, y for each corner. */
export type Outline = readonly number[];

/** An sRGB colour as bytes. */
export type Rgb = readonly [number, number, number];

/** How much of each pixel of a rectangle some shape covers, from 0 to 1. */
export interface Coverage {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
  readonly shares: Float32Array;
}

/**
 * The exact area that outlines cover in each pixel, within `clip` if one is given. Outlines that
 * wind the same way add up, and one that winds the other way cuts a hole.
 */
export function cover(
  outlines: readonly Outline[],
  clip?: Pick<Image, "width" | "height">,
): Coverage {
  const low = [Infinity, Infinity], high = [-Infinity, -Infinity];
  for (const outline of outlines) {
    outline.forEach((value, i) => {
      low[i % 2] = Math.min(low[i % 2], value);
      high[i % 2] = Math.max(high[i % 2], value);
    });
  }
  const [left, top] = low.map((value) => Math.max(Math.floor(value), clip ? 0 : -Infinity));
  const width = Math.max(0, Math.min(Math.ceil(high[0]), clip?.width ?? Infinity) - left);
  const height = Math.max(0, Math.min(Math.ceil(high[1]), clip?.height ?? Infinity) - top);
  const coverage = { left, top, width, height, shares: new Float32Array(width * height) };
  if (width * height === 0) return coverage;

  for (const corners of outlines) {
    for (let i = 0; i < corners.length; i += 2) {
      const j = (i + 2) % corners.length;
      const [x0, x1] = [corners[i] - left, corners[j] - left];
      addEdge(coverage, x0, corners[i + 1] - top, x1, corners[j + 1] - top);
    }
  }
  const { shares } = coverage;
  for (let row = 0; row < shares.length; row += width) {
    for (let i = row, sum = 0; i < row + width; i++) {
      sum += shares[i];
      shares[i] = Math.min(1, Math.abs(sum));
    }
  }
  return coverage;
}

/** Adds to each pixel how much more of it than of its left neighbour lies right of the edge. */
function addEdge(coverage: Coverage, x0: number, y0: number, x1: number, y1: number): void {
  if (y0 === y1) return;
  const { width, height, shares } = coverage;
  const slope = (x1 - x0) / (y1 - y0);
  const [from, to] = [Math.max(0, Math.min(y0, y1)), Math.min(height, Math.max(y0, y1))];
  for (let row = Math.floor(from); row < to; row++) {
    const enter = Math.max(from, row), leave = Math.min(to, row + 1);
    const xEnter = x0 + (enter - y0) * slope, xLeave = x0 + (leave - y0) * slope;
    const near = Math.min(xEnter, xLeave), far = Math.max(xEnter, xLeave);
    const weight = (leave - enter) * Math.sign(y1 - y0);
    for (let x = Math.max(0, Math.floor(near)), before = 0; x < width && before < 1; x++) {
      const right = x >= far ? 1 : areaUpTo(x + 1, near, far) - areaUpTo(x, near, far);
      shares[row * width + x] += weight * (right - before);
      before = right;
    }
  }
}

/** The area, in a row of height 1, between an edge that spans `near` to `far` and `x`. */
function areaUpTo(x: number, near: number, far: number): number {
  if (x <= near) return 0;
  return x >= far ? x - (near + far) / 2 : (x - near) ** 2 / (2 * (far - near));
}

/** Mixes `color` into the opaque pixel that starts at byte `at`. */
export function blend(data: Uint8Array, at: number, color: Rgb, share: number): void {
  data[at] += Math.round((color[0] - data[at]) * share);
  data[at + 1] += Math.round((color[1] - data[at + 1]) * share);
  data[at + 2] += Math.round((color[2] - data[at + 2]) * share);
}

/** Paints a coverage onto a canvas, moved by the whole pixels `dx` and `dy`. */
export function paint(
  canvas: Image,
  { left, top, width, height, shares }: Coverage,
  color: Rgb,
  opacity: number,
  dx = 0,
  dy = 0,
): void {
  const x0 = left + dx, y0 = top + dy;
  const endX = Math.min(width, canvas.width - x0), endY = Math.min(height, canvas.height - y0);
  for (let y = Math.max(0, -y0); y < endY; y++) {
    for (let x = Math.max(0, -x0); x < endX; x++) {
      const share = shares[y * width + x] * opacity;
      if (share > 0.002) blend(canvas.data, 4 * ((y0 + y) * canvas.width + x0 + x), color, share);
    }
  }
}
