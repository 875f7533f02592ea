// Finds the sensors that each triangle covers. Edges are kept in homogeneous coordinates, so a
// triangle that passes behind the eye needs no clipping, and two that share an edge leave no gap.

import { NEAR } from "../backend.ts";
import { type Canvas, type Draw, EDGES, FACE, reserveFaces } from "./canvas.ts";
import type { Projection, View } from "./view.ts";

/** Takes over the sensors that a face covers, for surfaces that do not simply hide what is behind. */
export type Cover = (face: number, from: number, to: number) => void;

/** Which faces of a draw to paint: 1 for the front ones, −1 for the back ones, 0 for both. */
export type Side = 1 | 0 | -1;

/** Whether a triangle with a corner behind the eye lies wholly beyond one border of the image. */
function isAside(p: Float64Array, i: number, j: number, k: number, view: View): boolean {
  for (let axis = 0; axis < 2; axis++) {
    const u = p[i + axis], v = p[j + axis], w = p[k + axis];
    const size = axis === 0 ? view.grid.width : view.grid.height;
    if (u < 0 && v < 0 && w < 0) return true;
    if (u > size * p[i + 2] && v > size * p[j + 2] && w > size * p[k + 2]) return true;
  }
  return p[i + 2] < NEAR && p[j + 2] < NEAR && p[k + 2] < NEAR;
}

let candidates = new Int32Array(0);

/**
 * Lists in `candidates` the triangles whose bounds hold a pixel's centre, and counts them. In a
 * small picture most hold none. There is no branch, since no processor could predict which.
 */
function listCandidates(cells: Int32Array, { mesh: { indices }, from, to }: Draw): number {
  if (3 * candidates.length < to - from) candidates = new Int32Array((to - from) / 3);
  const list = candidates;
  let count = 0;
  for (let t = from; t < to; t += 3) {
    const a = cells[indices[t]], b = cells[indices[t + 1]], c = cells[indices[t + 2]];
    const spread = a ^ b | a ^ c;
    list[count] = t;
    count += (0 - (spread & 0xffff) & 0 - (spread >> 16) | a | b | c) >>> 31;
  }
  return count;
}

/** `Math.min` and `Math.max` of small whole numbers, without a branch. */
const lesser = (a: number, b: number): number => b + (a - b & a - b >> 31);
const greater = (a: number, b: number): number => a - (a - b & a - b >> 31);

/** A column to the right of any image, with all its bits set. */
const BEYOND = 0x7fff;
const NEAREST = 1 / NEAR;

/** The first column past `x`, from 0 to `BEYOND`. */
const column = (x: number): number => Math.max(0, Math.min(BEYOND, x + 1)) | 0;

/** Paints the triangles of `view.draws[draw]` wherever they are nearer than what is there. */
export function paint(
  canvas: Canvas,
  view: View,
  { points: p, cells }: Projection,
  draw: number,
  side: Side,
  cover?: Cover,
): void {
  const { indices } = view.draws[draw].mesh, count = listCandidates(cells, view.draws[draw]);
  reserveFaces(canvas, count);
  const { nearness, owner, edges, faces } = canvas, { width, height, before, xs } = view.grid;
  const list = candidates;
  let face = canvas.faceCount;
  for (let n = 0; n < count; n++) {
    const t = list[n], u = indices[t] | 0, v = indices[t + 1] | 0, w = indices[t + 2] | 0;
    const i = 3 * u, j = 3 * v, k = 3 * w;
    const x0 = p[i], y0 = p[i + 1], w0 = p[i + 2];
    const x1 = p[j], y1 = p[j + 1], w1 = p[j + 2];
    const x2 = p[k], y2 = p[k + 1], w2 = p[k + 2];
    let a0 = y1 * w2 - w1 * y2, b0 = w1 * x2 - x1 * w2, c0 = x1 * y2 - y1 * x2;
    const volume = a0 * x0 + b0 * y0 + c0 * w0;
    if (volume * side > 0 || volume === 0) continue;
    const cell0 = cells[u], cell1 = cells[v], cell2 = cells[w];
    let left = 0, right = width, top = 0, bottom = height;
    if ((cell0 | cell1 | cell2) >= 0) {
      left = lesser(lesser(cell0 & 0xffff, cell1 & 0xffff), cell2 & 0xffff);
      right = greater(greater(cell0 & 0xffff, cell1 & 0xffff), cell2 & 0xffff);
      top = lesser(lesser(cell0, cell1), cell2) >> 16;
      bottom = greater(greater(cell0, cell1), cell2) >> 16;
    } else if (isAside(p, i, j, k, view)) continue;

    const inverse = 1 / volume;
    a0 *= inverse, b0 *= inverse, c0 *= inverse;
    const a1 = (y2 * w0 - w2 * y0) * inverse, b1 = (w2 * x0 - x2 * w0) * inverse;
    const a2 = (y0 * w1 - w0 * y1) * inverse, b2 = (w0 * x1 - x0 * w1) * inverse;
    const c1 = (x2 * y0 - y2 * x0) * inverse, c2 = (x0 * y1 - y0 * x1) * inverse;
    const e = EDGES * face, f = FACE * face;
    edges[e] = a0, edges[e + 1] = b0, edges[e + 2] = c0;
    edges[e + 3] = a1, edges[e + 4] = b1, edges[e + 5] = c1;
    edges[e + 6] = a2, edges[e + 7] = b2, edges[e + 8] = c2;
    faces[f] = draw, faces[f + 1] = t, faces[f + 2] = volume < 0 ? 1 : -1, faces[f + 3] = 0;

    // A level edge counts as one that leans very slightly, and so needs no case of its own.
    const r0 = -1 / (a0 || 1e-30), r1 = -1 / (a1 || 1e-30), r2 = -1 / (a2 || 1e-30);
    // All ones for an edge that bounds a row on the left, and 0 for one on the right.
    const m0 = 0 - Number(r0 < 0), m1 = 0 - Number(r1 < 0), m2 = 0 - Number(r2 < 0);
    const slope = a0 + a1 + a2;
    let isSeen = false;
    for (let y = top; y < bottom; y++) {
      const e0 = b0 * y + c0, e1 = b1 * y + c1, e2 = b2 * y + c2;
      const k0 = column(e0 * r0), k1 = column(e1 * r1), k2 = column(e2 * r2);
      const low = greater(greater(left, k0 & m0), greater(k1 & m1, k2 & m2));
      const high = lesser(
        lesser(right, k0 | m0 & BEYOND),
        lesser(k1 | m1 & BEYOND, k2 | m2 & BEYOND),
      );
      if (low >= high) continue;
      const first = before[y * width + low], last = before[y * width + high], base = e0 + e1 + e2;
      if (cover) {
        cover(face, first, last);
        isSeen = true;
      } else if (last - first === high - low) {
        for (let s = first, near = base + slope * low; s < last; s++, near += slope) {
          if (near < nearness[s] || near > NEAREST) continue;
          nearness[s] = near, owner[s] = face, isSeen = true;
        }
      } else {
        for (let s = first; s < last; s++) {
          const near = base + slope * xs[s];
          if (near < nearness[s] || near > NEAREST) continue;
          nearness[s] = near, owner[s] = face, isSeen = true;
        }
      }
    }
    if (isSeen) face++;
  }
  canvas.faceCount = face;
}

/** 1 / depth of a face at a pixel. */
export function nearnessAt({ edges }: Canvas, face: number, x: number, y: number): number {
  const e = EDGES * face;
  return (edges[e] + edges[e + 3] + edges[e + 6]) * x +
    (edges[e + 1] + edges[e + 4] + edges[e + 7]) * y + edges[e + 2] + edges[e + 5] + edges[e + 8];
}
