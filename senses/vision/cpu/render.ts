// The CPU renderer. It first finds the nearest face at each sensor, and then shades each sensor
// once. Pixels without a sensor cost nothing.

import { momentOf } from "../../../physics/moment.ts";
import type { State } from "../../../physics/state.ts";
import { type Backend, FAR, NEAR, type Samples, type Shot } from "../backend.ts";
import { blankCanvas, type Canvas, FACE } from "./canvas.ts";
import { type Lighting, lightingOf } from "./lighting.ts";
import { plainLight, shadePlain } from "./plain.ts";
import { type Cover, nearnessAt, paint } from "./raster.ts";
import { litColor, pack, probe } from "./shade.ts";
import { shadowsOf } from "./shadows.ts";
import { project, type Projection, type View, viewOf } from "./view.ts";

/** Calls `visit` for each covered sensor at which the face is in front of all that is solid. */
function eachInFront(
  canvas: Canvas,
  view: View,
  visit: (face: number, sensor: number, nearness: number, opacity: number) => void,
): Cover {
  const { xs, ys } = view.grid;
  return (face, from, to) => {
    for (let s = from; s < to; s++) {
      const near = nearnessAt(canvas, face, xs[s], ys[s]);
      if (near < canvas.nearness[s] || near > 1 / NEAR) continue;
      visit(face, s, near, probe(canvas, view, face, xs[s], ys[s]));
    }
  };
}

function paintSolids(canvas: Canvas, view: View): void {
  let projected = -1, projection: Projection;
  view.draws.forEach((draw, index) => {
    const { alphaMode, alphaCutoff } = draw.material;
    if (alphaMode === "blend") return;
    if (projected !== draw.at) projection = project(view, draw), projected = draw.at;
    const cutOut = alphaMode === "mask"
      ? eachInFront(canvas, view, (face, s, nearness, opacity) => {
        if (opacity >= alphaCutoff) canvas.nearness[s] = nearness, canvas.owner[s] = face;
      })
      : undefined;
    paint(canvas, view, projection, index, draw.isTwoSided ? 0 : 1, cutOut);
  });
}

/** From this many sensors on, `fill` is quicker than a loop. */
const LONG_RUN = 48;

function shadeSolids(canvas: Canvas, view: View, lighting: Lighting, background: number): void {
  const { owner, faces, color } = canvas, { xs, ys } = view.grid;
  const lights = view.draws.map((draw) => plainLight(view, lighting, draw));
  const count = xs.length;
  for (let from = 0, to = 0; from < count; from = to) {
    const face = owner[from], known = face < 0 ? background : faces[FACE * face + 3];
    to++;
    while (to < count && owner[to] === face) to++;
    if (known !== 0) {
      if (to - from > LONG_RUN) color.fill(known, from, to);
      else for (let s = from; s < to; s++) color[s] = known;
      continue;
    }
    const light = lights[faces[FACE * face]];
    if (light) {
      shadePlain(canvas, view, light, face, from, to);
      continue;
    }
    for (let s = from; s < to; s++) {
      probe(canvas, view, face, xs[s], ys[s]);
      color[s] = litColor(canvas, view, lighting, face);
    }
  }
}

function measureSolids({ owner, nearness, faces, depth, label }: Canvas, view: View): void {
  for (let s = 0; s < view.grid.xs.length; s++) {
    depth[s] = owner[s] < 0 ? Infinity : 1 / nearness[s];
    label[s] = owner[s] < 0 ? 0 : view.draws[faces[FACE * owner[s]]].label;
  }
}

/** `over` laid on `under`. As in WebGL, it is the sRGB values that mix. */
function blend(under: number, over: number, opacity: number): number {
  let mixed = 255 << 24;
  for (let shift = 0; shift < 24; shift += 8) {
    const low = under >> shift & 255;
    mixed |= low + ((over >> shift & 255) - low) * opacity + 0.5 << shift;
  }
  return mixed;
}

/** Lays translucent parts over the rest, the farthest first. */
function paintTranslucent(canvas: Canvas, view: View, lighting: Lighting | undefined): void {
  const { draws } = view, { color, depth, label } = canvas;
  const order = [...draws.keys()].filter((i) => draws[i].material.alphaMode === "blend");
  for (const index of order.sort((a, b) => draws[b].depth - draws[a].depth)) {
    const draw = draws[index], projection = project(view, draw);
    const layOver = eachInFront(canvas, view, (face, s, nearness, opacity) => {
      if (!(opacity > 0)) return;
      if (1 / nearness < depth[s]) depth[s] = 1 / nearness, label[s] = draw.label;
      if (!lighting) return;
      color[s] = blend(color[s], litColor(canvas, view, lighting, face), Math.min(1, opacity));
    });
    if (draw.isTwoSided) paint(canvas, view, projection, index, -1, layOver);
    paint(canvas, view, projection, index, 1, layOver);
  }
}

function render(state: State, shot: Shot): Samples {
  const { stage } = momentOf(state), { wants } = shot;
  const view = viewOf(stage, shot), canvas = blankCanvas(shot.grid.xs.length, FAR);
  const lighting = wants.color
    ? lightingOf(state.lights, shot.shadows ? shadowsOf(stage, view.transforms) : undefined)
    : undefined;
  paintSolids(canvas, view);
  if (lighting) shadeSolids(canvas, view, lighting, pack(...state.background));
  if (wants.depth || wants.label) measureSolids(canvas, view);
  paintTranslucent(canvas, view, lighting);
  return canvas;
}

/** The default back end. */
export const CPU: Backend = { render };
