// Lays out one shot's buffers in the kernel's memory, and fills in the shot's record.

import { FAR, NEAR, type Samples, type Shot } from "../backend.ts";
import type { SensorGrid } from "../grid.ts";
import * as layout from "../kernel/layout.ts";
import type { Scene } from "../scene.ts";
import { aligned, type Memory, memoryOf, storedEnd } from "./memory.ts";
import type { View } from "./view.ts";

/** Where a shot's lists are to be written. */
export interface Canvas {
  readonly draws: number;
  readonly lights: number;
  readonly casters: number;
}

/** The grid of the last shot, and where it lay. */
let loaded: { readonly grid: SensorGrid; readonly at: number } | undefined;

function loadGrid({ buffer, u32 }: Memory, grid: SensorGrid): void {
  const at = u32[layout.SHOT_BEFORE / 4];
  u32[layout.SHOT_WIDTH / 4] = grid.width;
  u32[layout.SHOT_HEIGHT / 4] = grid.height;
  u32[layout.SHOT_SENSORS / 4] = grid.xs.length;
  const isRegular = grid.xs.length === grid.width * grid.height && grid.width % 4 === 0;
  u32[layout.SHOT_IS_REGULAR / 4] = Number(isRegular);
  const isLoaded = loaded?.grid === grid && loaded.at === at;
  loaded = { grid, at };
  if (isRegular || isLoaded) return;
  new Int32Array(buffer, at).set(grid.before);
  new Uint16Array(buffer, u32[layout.SHOT_XS / 4]).set(grid.xs);
  new Uint16Array(buffer, u32[layout.SHOT_YS / 4]).set(grid.ys);
}

function writeView({ f32, f64 }: Memory, { eye, focal, centreX, centreY }: View): void {
  f64[layout.SHOT_NEAR / 8] = NEAR;
  f64[layout.SHOT_FAR / 8] = FAR;
  for (let i = 0; i < 3; i++) {
    const ahead = eye[3 * i], up = eye[3 * i + 1], right = eye[3 * i + 2];
    const from = layout.SHOT_FROM_PIXEL / 4 + i, to = layout.SHOT_TO_PIXEL / 4 + i;
    f32[from] = right / focal;
    f32[from + 4] = -up / focal;
    f32[from + 8] = ahead + (centreY * up - centreX * right) / focal;
    f32[to] = centreX * ahead + focal * right;
    f32[to + 4] = centreY * ahead - focal * up;
    f32[to + 8] = ahead;
  }
}

/** A canvas with room for so many draws, whose records are zeros. Nothing may be stored after this. */
export function blankCanvas(scene: Scene, view: View, shot: Shot, drawCount: number): Canvas {
  const { grid } = shot, { u32 } = memoryOf();
  let end = storedEnd();
  const take = (bytes: number): number => (end += aligned(bytes)) - aligned(bytes);
  // The kernel's loops take four sensors at a time, and so run past the last.
  const sensors = grid.xs.length + 4;
  u32[layout.SHOT_BEFORE / 4] = take(grid.before.byteLength);
  u32[layout.SHOT_XS / 4] = take(2 * sensors);
  u32[layout.SHOT_YS / 4] = take(2 * sensors);
  u32[layout.SHOT_NEARNESS / 4] = take(4 * sensors);
  u32[layout.SHOT_OWNER / 4] = take(4 * sensors);
  u32[layout.SHOT_COLOR / 4] = take(4 * sensors);
  u32[layout.SHOT_DEPTH / 4] = take(4 * sensors);
  u32[layout.SHOT_LABEL / 4] = take(4 * sensors);
  u32[layout.SHOT_QUEUE / 4] = take(layout.QUEUE_BYTES * sensors);
  u32[layout.SHOT_SPANS / 4] = take(layout.SPAN_BYTES * (grid.height + layout.SPARE_SPANS));
  const draws = take(layout.DRAW_BYTES * drawCount);
  const lights = take(layout.LIGHT_BYTES * scene.lights.length);
  const casters = take(2 * layout.NODE_BYTES * drawCount);
  u32[layout.SHOT_FACES / 4] = end;
  u32[layout.SHOT_WANTS_COLOR / 4] = Number(shot.wants.color);

  const memory = memoryOf(end);
  memory.u32.fill(0, draws / 4, lights / 4);
  memory.f32.set(scene.background, layout.SHOT_SKY / 4);
  loadGrid(memory, grid);
  writeView(memory, view);
  memory.kernel.clear();
  return { draws, lights, casters };
}

/** The samples of the last shot, where they lie in the kernel's memory. */
export function samplesOf(): Samples {
  const { buffer, u32 } = memoryOf(), count = u32[layout.SHOT_SENSORS / 4];
  return {
    color: new Int32Array(buffer, u32[layout.SHOT_COLOR / 4], count),
    depth: new Float32Array(buffer, u32[layout.SHOT_DEPTH / 4], count),
    label: new Float32Array(buffer, u32[layout.SHOT_LABEL / 4], count),
  };
}
