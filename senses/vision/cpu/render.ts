// The CPU renderer. It first finds the nearest solid face at each sensor, and then shades each
// sensor once. Pixels without a sensor cost nothing. The loops are the kernel's.

import { writeMovedBox } from "../../../physics/geometry/transform.ts";
import type { Backend, Samples, Shot } from "../backend.ts";
import { outOfMemory } from "../kernel/kernel.ts";
import { DRAW_BYTES, SHOT_CASTERS, SHOT_CASTERS_END } from "../kernel/layout.ts";
import { type Scene, sceneOf } from "../scene.ts";
import { surfaceOf } from "../skins.ts";
import { blankCanvas, type Canvas, samplesOf } from "./canvas.ts";
import { type Caster, writeCasters } from "./casters.ts";
import { type Draw, drawsOf, writeDraw } from "./draws.ts";
import { writeLights } from "./lights.ts";
import { dropIfFull, memoryOf } from "./memory.ts";
import { type View, viewOf } from "./view.ts";

/** Which sides of a draw's triangles to paint. */
const FRONT = 1, BACK = -1, BOTH = 0;

const moved = new Float64Array(6);

function writeShadows(canvas: Canvas, draws: readonly Draw[], { eye, transforms }: View): void {
  const casters: Caster[] = [];
  draws.forEach(({ tree, transform, box }, i) => {
    if (!tree) return;
    writeMovedBox(moved, 0, transforms, transform, box, 0);
    const fromEye = Array.from(moved, (value, j) => value - eye[9 + j % 3]);
    casters.push({ draw: canvas.draws + DRAW_BYTES * i, box: fromEye });
  });
  const { u32 } = memoryOf(), first = canvas.casters;
  u32[SHOT_CASTERS / 4] = first;
  u32[SHOT_CASTERS_END / 4] = casters.length > 0 ? writeCasters(first, casters) : first;
}

function paintAll(canvas: Canvas, draws: readonly Draw[], home: number, { wants }: Shot): void {
  const { kernel } = memoryOf(), translucent: number[] = [];
  const isTwoSided = (i: number): boolean =>
    draws[i].material.doubleSided && draws[i].surface !== home;
  function paint(i: number, side: number): void {
    if (!kernel.paint(canvas.draws + DRAW_BYTES * i, side)) throw outOfMemory("the memory");
  }
  draws.forEach(({ material, depth }, i) => {
    if (depth === undefined) return;
    if (material.alphaMode === "blend") translucent.push(i);
    else paint(i, isTwoSided(i) ? BOTH : FRONT);
  });
  if (wants.color) kernel.shadeSolids(canvas.draws, canvas.draws + DRAW_BYTES * draws.length);
  if (wants.depth || wants.label) kernel.measureSolids();
  for (const i of translucent.sort((a, b) => draws[b].depth! - draws[a].depth!)) {
    if (isTwoSided(i)) paint(i, BACK);
    paint(i, FRONT);
  }
}

/** What a shot sees of a scene. The arrays are reused by the next shot. */
export function renderScene(scene: Scene, shot: Shot): Samples {
  dropIfFull();
  const view = viewOf(scene, shot), draws = drawsOf(scene, view, shot);
  const canvas = blankCanvas(scene, view, shot, draws.length), memory = memoryOf();
  draws.forEach((draw, i) => writeDraw(memory, canvas.draws + DRAW_BYTES * i, draw, view, shot));
  writeLights(memory, canvas.lights, scene.lights, view);
  writeShadows(canvas, draws, view);
  paintAll(canvas, draws, surfaceOf(scene.parts, shot.home), shot);
  return samplesOf();
}

/** The default back end. */
export const CPU: Backend = { render: (state, shot) => renderScene(sceneOf(state), shot) };
