// Hands meshes to the kernel, which finds the sensors that each triangle covers.

import { NEAR } from "../backend.ts";
import { BATCH, type Canvas, EDGES, reserveFaces, SPAN } from "./canvas.ts";
import { type Draw, type View, writeProjection } from "./view.ts";

/** Which faces of a draw to paint: 1 for the front ones, −1 for the back ones, 0 for both. */
export type Side = 1 | 0 | -1;

/** Takes over the sensors that a face covers, for surfaces that do not simply hide what is behind. */
export type Cover = (face: number, from: number, to: number) => void;

/** What becomes of a face: the kernel shades it, `shade.ts` does, or a function takes it over. */
export type Manner = "plain" | "detailed" | Cover;

/** Makes a draw's part the one that `paint` paints. What was done for `last` is reused. */
export function project(canvas: Canvas, view: View, draw: Draw, last?: Draw): void {
  if (draw.at === last?.at) return;
  const { kernel, at, singles, words, doubles } = canvas, { mesh } = draw;
  if (mesh !== last?.mesh) {
    singles.set(mesh.positions, at.positions / 4);
    singles.set(mesh.normals, at.normals / 4);
    words.set(mesh.indices, at.indices / 4);
  }
  writeProjection(doubles, at.matrix / 8, view, draw);
  kernel.project(mesh.positions.length / 3, at.matrix, NEAR);
}

/** Paints the triangles of `view.draws[draw]` wherever they are nearer than what is there. */
export function paint(canvas: Canvas, view: View, draw: number, side: Side, manner: Manner): void {
  const { from, to } = view.draws[draw], { kernel, at } = canvas;
  reserveFaces(canvas, (to - from) / 3);
  const { words } = canvas;
  for (let t = from; t < to; t += 3 * BATCH) {
    const end = Math.min(to, t + 3 * BATCH);
    const count = kernel.scan(draw, t, end, side, manner === "plain", NEAR, at.spans);
    if (typeof manner === "string") kernel.fill(at.spans, count, NEAR);
    else {
      for (let i = 0, span = at.spans / 4; i < count; i++, span += SPAN) {
        manner(words[span + 2], words[span], words[span + 1]);
      }
    }
  }
}

/** 1 / depth at a pixel of a face that is not plain. */
export function nearnessAt({ edges }: Canvas, face: number, x: number, y: number): number {
  const e = EDGES * face;
  return (edges[e] + edges[e + 3] + edges[e + 6]) * x +
    (edges[e + 1] + edges[e + 4] + edges[e + 7]) * y + edges[e + 2] + edges[e + 5] + edges[e + 8];
}
