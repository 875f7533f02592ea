// Points on the edges of a drawn figure, and where the picture has those edges.

import { add, dot, scale, subtract, toInner, toOuter, type Vec3 } from "../../model/math/vector.ts";
import type { Image } from "../../model/media/media.ts";
import type { Drawing, Figure } from "./figure.ts";
import type { Evidence } from "./foreground.ts";
import { type Lens, project } from "./lens.ts";

/** A step in colour of this many levels is as likely an edge as noise. */
const FAINT = 14;

/** A point on a visible edge. */
export interface EdgePoint {
  readonly part: number;
  /** In the part's frame. */
  readonly local: Vec3;
  /** In the picture, with the edge's unit normal there. On the outline that points outwards. */
  readonly x: number;
  readonly y: number;
  readonly nx: number;
  readonly ny: number;
  /** Whether the creature ends here, rather than creases or passes in front of itself. */
  readonly isOutline: boolean;
}

/** How many pixels along its normal an edge was found, and how surely, from 0 to 1. */
export interface Match {
  readonly offset: number;
  readonly strength: number;
}

/** Points about `spacing` pixels apart on the contours and creases that the camera sees. */
export function edgePoints(
  { shapes }: Figure,
  lens: Lens,
  { poses, label, depth }: Drawing,
  spacing: number,
): EdgePoint[] {
  const points: EdgePoint[] = [], { width, height } = lens;
  const pixel = (x: number, y: number): number => Math.floor(y) * width + Math.floor(x);
  shapes.forEach(({ edges, radius }, part) => {
    const pose = poses[part], eye = toInner(pose, lens.position);
    // The distance to the next point carries over, or a fine mesh's short edges would get none.
    let next = spacing / 2;
    for (const { from, to, normals, isCrease } of edges) {
      const sight = subtract(eye, from);
      const facing = Number(dot(normals[0], sight) > 0) + Number(dot(normals[1], sight) > 0);
      if (facing === 0 || (facing === 2 && !isCrease)) continue;
      const a = project(lens, toOuter(pose, from)), b = project(lens, toOuter(pose, to));
      const span = Math.hypot(b[0] - a[0], b[1] - a[1]);
      if (!(a[2] > 0 && b[2] > 0 && span > 0 && span < 4 * (width + height))) continue;
      const nx = (b[1] - a[1]) / span, ny = (a[0] - b[0]) / span;
      for (; next < span; next += spacing) {
        const along = next / span,
          x = a[0] + along * (b[0] - a[0]),
          y = a[1] + along * (b[1] - a[1]);
        if (x < 2 || y < 2 || x >= width - 2 || y >= height - 2) continue;
        const share = along * a[2] / (along * a[2] + (1 - along) * b[2]);
        const ahead = pixel(x + nx, y + ny), behind = pixel(x - nx, y - ny);
        if (label[ahead] !== part + 1 && label[behind] !== part + 1) continue;
        const slack = 0.1 * radius + 2 * a[2] / lens.focal;
        if (Math.max(depth[ahead], depth[behind]) < a[2] + share * (b[2] - a[2]) - slack) continue;
        const side = label[behind] === 0 ? -1 : 1;
        const isOutline = label[ahead] === 0 || label[behind] === 0;
        const local = add(from, scale(subtract(to, from), share));
        points.push({ part, local, x, y, nx: side * nx, ny: side * ny, isOutline });
      }
      next -= span;
    }
  });
  return points;
}

const profile = new Float32Array(512);

/** The place within `reach` pixels where the evidence best falls from creature to no creature. */
export function matchOutline({ image, values }: Evidence, point: EdgePoint, reach: number): Match {
  const { width, height } = image, { x, y, nx, ny } = point, half = reach + 3;
  for (let i = 0; i < 2 * half; i++) {
    const along = i - half + 0.5, column = x + along * nx, row = y + along * ny;
    const isSeen = column >= 0 && row >= 0 && column < width && row < height;
    profile[i] = isSeen ? values[Math.floor(row) * width + Math.floor(column)] : 0;
  }
  let offset = 0, strength = 0;
  for (let at = 3; at <= 2 * half - 3; at++) {
    const before = profile[at - 1] + 0.7 * profile[at - 2] + 0.3 * profile[at - 3];
    const after = profile[at] + 0.7 * profile[at + 1] + 0.3 * profile[at + 2];
    const fall = (before - after) / 4 * (1 - 0.4 * Math.abs(at - half) / reach);
    if (before > 0 && fall > strength) [offset, strength] = [at - half, fall];
  }
  return { offset, strength };
}

/** Adds the colour at a place, interpolated, to three numbers of the profile. */
function addColor({ width, height, data }: Image, x: number, y: number, to: number): void {
  const u = Math.min(Math.max(x - 0.5, 0), width - 1.001), column = Math.floor(u), s = u - column;
  const v = Math.min(Math.max(y - 0.5, 0), height - 1.001), row = Math.floor(v), t = v - row;
  for (let i = 0, at = 4 * (row * width + column), below = at + 4 * width; i < 3; i++) {
    profile[to + i] += (1 - t) * ((1 - s) * data[at + i] + s * data[at + 4 + i]) +
      t * ((1 - s) * data[below + i] + s * data[below + 4 + i]);
  }
}

const steps = new Float32Array(32);

/** The place within `reach` pixels, to a fraction of one, where the colour changes fastest. */
export function matchColorStep(image: Image, { x, y, nx, ny }: EdgePoint, reach: number): Match {
  const half = reach + 2;
  profile.fill(0, 0, 3 * (2 * half + 1));
  for (let i = -half; i <= half; i++) {
    addColor(image, x + i * nx - 0.6 * ny, y + i * ny + 0.6 * nx, 3 * (i + half));
    addColor(image, x + i * nx + 0.6 * ny, y + i * ny - 0.6 * nx, 3 * (i + half));
  }
  for (let i = 1, at = 0; i < 2 * half; i++, at += 3) {
    const r = profile[at + 6] - profile[at], g = profile[at + 7] - profile[at + 1];
    const b = profile[at + 8] - profile[at + 2];
    steps[i] = Math.sqrt(r * r + g * g + b * b) / 2;
  }
  let best = 0, offset = 0, strength = 0;
  for (let i = 2; i < 2 * half - 1; i++) {
    const before = steps[i - 1], step = steps[i], after = steps[i + 1];
    if (step <= before || step < after) continue;
    // The top of the parabola through the three.
    const peak = i - half + 0.5 * (before - after) / (before - 2 * step + after);
    const sureness = step * step / (step * step + FAINT * FAINT);
    const merit = sureness / (1 + (peak / reach) ** 2);
    if (merit <= best) continue;
    best = merit;
    offset = peak;
    strength = sureness;
  }
  return { offset, strength };
}
