// The CPU renderer. It first finds the nearest face at each sensor, and then shades each sensor
// once. Pixels without a sensor cost nothing.

import { type Backend, FAR, NEAR, type Samples, type Shot } from "../backend.ts";
import { type Scene, sceneOf } from "../scene.ts";
import { blankCanvas, type Canvas, FACE } from "./canvas.ts";
import { type Lighting, lightingOf, SUN } from "./lighting.ts";
import { isPlain, shadePlain, useSurface } from "./plain.ts";
import { type Cover, nearnessAt, paint, project } from "./raster.ts";
import { litColor, probe } from "./shade.ts";
import { shadowsOf } from "./shadows.ts";
import { type Draw, type View, viewOf } from "./view.ts";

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

function paintSolids(canvas: Canvas, view: View, arePlain: readonly boolean[]): void {
  let last: Draw | undefined;
  view.draws.forEach((draw, index) => {
    const { alphaMode, alphaCutoff } = draw.material;
    if (alphaMode === "blend") return;
    project(canvas, view, draw, last);
    last = draw;
    if (arePlain[index]) useSurface(canvas, view, draw);
    const cutOut = alphaMode === "mask"
      ? eachInFront(canvas, view, (face, s, nearness, opacity) => {
        if (opacity >= alphaCutoff) canvas.nearness[s] = nearness, canvas.owner[s] = face;
      })
      : undefined;
    const manner = cutOut ?? (arePlain[index] ? "plain" : "detailed");
    paint(canvas, view, index, draw.isTwoSided ? 0 : 1, manner);
  });
}

function shadeDetailed(
  canvas: Canvas,
  view: View,
  lighting: Lighting,
  arePlain: readonly boolean[],
): void {
  const { owner, faces, color } = canvas, { xs, ys } = view.grid;
  for (let s = 0; s < xs.length; s++) {
    const face = owner[s];
    if (face === 0 || arePlain[faces[FACE * face]]) continue;
    probe(canvas, view, face, xs[s], ys[s]);
    color[s] = litColor(canvas, view, lighting, face);
  }
}

function measureSolids({ owner, nearness, faces, depth, label }: Canvas, view: View): void {
  for (let s = 0; s < depth.length; s++) {
    depth[s] = owner[s] === 0 ? Infinity : 1 / nearness[s];
    label[s] = owner[s] === 0 ? 0 : view.draws[faces[FACE * owner[s]]].label;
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
  const { draws } = view;
  const order = [...draws.keys()].filter((i) => draws[i].material.alphaMode === "blend");
  for (const index of order.sort((a, b) => draws[b].depth - draws[a].depth)) {
    const draw = draws[index];
    project(canvas, view, draw);
    const layOver = eachInFront(canvas, view, (face, s, nearness, opacity) => {
      if (!(opacity > 0)) return;
      const { color, depth, label } = canvas;
      if (1 / nearness < depth[s]) depth[s] = 1 / nearness, label[s] = draw.label;
      if (!lighting) return;
      color[s] = blend(color[s], litColor(canvas, view, lighting, face), Math.min(1, opacity));
    });
    if (draw.isTwoSided) paint(canvas, view, index, -1, layOver);
    paint(canvas, view, index, 1, layOver);
  }
}

/** What a shot sees of a scene. The arrays are reused by the next shot. */
export function renderScene(scene: Scene, shot: Shot): Samples {
  const { wants } = shot, view = viewOf(scene, shot);
  const lighting = wants.color
    ? lightingOf(scene.lights, shot.shadows ? shadowsOf(scene) : undefined)
    : undefined;
  const canvas = blankCanvas(view, (lighting?.suns.length ?? 0) / SUN, FAR);
  const arePlain = view.draws.map((draw) => isPlain(draw, lighting));
  paintSolids(canvas, view, arePlain);
  if (lighting) shadePlain(canvas, lighting, scene.background);
  if (lighting && arePlain.includes(false)) shadeDetailed(canvas, view, lighting, arePlain);
  if (wants.depth || wants.label) measureSolids(canvas, view);
  paintTranslucent(canvas, view, lighting);
  return canvas;
}

/** The default back end. */
export const CPU: Backend = { render: (state, shot) => renderScene(sceneOf(state), shot) };
