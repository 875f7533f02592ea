// Anti-aliased filling of outlines. Letters, lines and discs all come through here.

/** A closed outline: x, y for each corner. */
export type Outline = readonly number[];

/** An sRGB colour as bytes. */
export type Rgb = readonly [number, number, number];

/** Some whole pixels. */
export interface Rectangle {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

/** An opaque picture being drawn, with a word for each pixel: red lowest, then green and blue. */
export interface Canvas {
  readonly width: number;
  readonly height: number;
  readonly pixels: Int32Array;
}

/** How much of each pixel of a rectangle some shape covers, from 0 to 1. */
export interface Coverage extends Rectangle {
  readonly shares: Float32Array;
}

function boundsOf(outlines: readonly Outline[]): Rectangle {
  let left = Infinity, top = Infinity, right = -Infinity, bottom = -Infinity;
  for (const corners of outlines) {
    for (let i = 0; i < corners.length; i += 2) {
      left = Math.min(left, Math.floor(corners[i]));
      right = Math.max(right, Math.ceil(corners[i]));
      top = Math.min(top, Math.floor(corners[i + 1]));
      bottom = Math.max(bottom, Math.ceil(corners[i + 1]));
    }
  }
  return left > right ? NOTHING : { left, top, width: right - left, height: bottom - top };
}

const NOTHING = { left: 0, top: 0, width: 0, height: 0 };

/** The pixels that two rectangles share. */
export function intersection(a: Rectangle, b: Rectangle): Rectangle {
  const left = Math.max(a.left, b.left), top = Math.max(a.top, b.top);
  const width = Math.min(a.left + a.width, b.left + b.width) - left;
  const height = Math.min(a.top + a.height, b.top + b.height) - top;
  return width > 0 && height > 0 ? { left, top, width, height } : NOTHING;
}

/** A dashboard has hundreds of small shapes, and a new array for each would cost more than it does. */
const scratch = new Float32Array(1 << 16);

/**
 * The exact area that outlines cover in each pixel, within `clip` if one is given. Outlines that
 * wind the same way add up, and one that winds the other way cuts a hole. The next call may write
 * over the result.
 */
export function cover(outlines: readonly Outline[], clip?: Rectangle): Coverage {
  const bounds = boundsOf(outlines);
  const { left, top, width, height } = clip ? intersection(bounds, clip) : bounds;
  const size = width * height;
  const shares = size > scratch.length ? new Float32Array(size) : scratch.subarray(0, size).fill(0);
  const coverage = { left, top, width, height, shares };
  for (const corners of outlines) {
    for (let i = 0, j = corners.length - 2; i < corners.length; j = i, i += 2) {
      addEdge(
        coverage,
        corners[j] - left,
        corners[j + 1] - top,
        corners[i] - left,
        corners[i + 1] - top,
      );
    }
  }
  for (let row = 0; row < size; row += width) {
    for (let i = row, sum = 0; i < row + width; i++) {
      sum += shares[i];
      const share = Math.abs(sum);
      shares[i] = share < 1 ? share : 1;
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

/** The word of an opaque pixel. */
export function pixelOf(red: number, green: number, blue: number): number {
  return red | green << 8 | blue << 16 | 255 << 24;
}

/** A pixel with a share of some colour mixed in. */
export function blend(
  pixel: number,
  red: number,
  green: number,
  blue: number,
  share: number,
): number {
  const r = pixel & 255, g = pixel >> 8 & 255, b = pixel >> 16 & 255;
  return pixelOf(
    r + (red - r) * share + 0.5,
    g + (green - g) * share + 0.5,
    b + (blue - b) * share + 0.5,
  );
}

/** Paints a coverage onto a canvas, moved by the whole pixels `dx` and `dy`. */
export function paint(
  canvas: Canvas,
  { left, top, width, height, shares }: Coverage,
  color: Rgb,
  opacity: number,
  dx = 0,
  dy = 0,
): void {
  const x0 = left + dx, y0 = top + dy, { pixels } = canvas;
  const red = color[0], green = color[1], blue = color[2];
  const endX = Math.min(width, canvas.width - x0), endY = Math.min(height, canvas.height - y0);
  for (let y = Math.max(0, -y0); y < endY; y++) {
    const from = y * width | 0, to = (y0 + y) * canvas.width + x0 | 0;
    for (let x = Math.max(0, -x0); x < endX; x++) {
      const share = shares[from + x] * opacity;
      if (share > 0.002) pixels[to + x] = blend(pixels[to + x], red, green, blue, share);
    }
  }
}

/** Sets all the pixels of a rectangle, which lies within the canvas. */
export function fill({ pixels, width }: Canvas, area: Rectangle, color: Rgb): void {
  const pixel = pixelOf(...color);
  for (let y = area.top; y < area.top + area.height; y++) {
    pixels.fill(pixel, y * width + area.left, y * width + area.left + area.width);
  }
}
