// The buffers of the CPU renderer, which lie in its kernel's memory. One memory serves every shot,
// and only ever grows.

import type { SensorGrid } from "../grid.ts";
import { type Kernel, newKernel } from "../kernel/kernel.ts";
import { SRGB } from "./srgb.ts";
import type { View } from "./view.ts";

/** A face's record, which `kernel/assembly/face.ts` lays out, is this long. */
const FACE_BYTES = 96;
/** The step from face to face in `Canvas.faces` and in `Canvas.edges`. */
export const FACE = FACE_BYTES / 4, EDGES = FACE_BYTES / 8;
/** The words of a span, which `kernel/assembly/spans.ts` lays out. */
export const SPAN = 8;
/** How many triangles the kernel scans at once. */
export const BATCH = 64;

/** The arrays of a canvas. `reserveFaces` may replace them. */
interface Buffers {
  /** For each sensor: 1 / depth, the face there, and then what it reports. */
  nearness: Float32Array;
  owner: Int32Array;
  color: Int32Array;
  depth: Float32Array;
  label: Float32Array;
  /** For each face: its draw, its place in `indices`, and 1 or −1 for front or back. */
  faces: Int32Array;
  /**
   * For each corner of each face that is not plain, the a, b, c for which a·x + b·y + c is the
   * corner's share of the point seen at pixel (x, y), divided by that point's depth.
   */
  edges: Float64Array;
  /** The whole memory. */
  singles: Float32Array;
  doubles: Float64Array;
  words: Uint32Array;
}

/** What is nearest at each sensor. A face is a triangle that covers a sensor; 0 is the sky. */
export interface Canvas extends Buffers {
  readonly kernel: Kernel;
  readonly at: Broadphase;
  readonly sensors: number;
}

/** A number of bytes for each buffer in the kernel's memory. */
type Broadphase = Record<
  | "srgb"
  | "before"
  | "xs"
  | "ys"
  | "nearness"
  | "owner"
  | "color"
  | "depth"
  | "label"
  | "matrix"
  | "surface"
  | "lights"
  | "positions"
  | "normals"
  | "indices"
  | "points"
  | "cells"
  | "spans"
  | "faces",
  number
>;

/** The size of each buffer. Those that outlast a shot come first, and the one that grows last. */
function sizesOf({ grid, draws }: View, suns: number): Broadphase {
  let vertices = 0, corners = 0;
  for (const { mesh } of draws) {
    vertices = Math.max(vertices, mesh.positions.length / 3);
    corners = Math.max(corners, mesh.indices.length);
  }
  // The kernel's loops take four sensors at a time, and so run past the last.
  const sensors = grid.xs.length + 4;
  return {
    srgb: SRGB.length,
    before: grid.before.byteLength,
    xs: 2 * sensors,
    ys: 2 * sensors,
    nearness: 4 * sensors,
    owner: 4 * sensors,
    color: 4 * sensors,
    depth: 4 * sensors,
    label: 4 * sensors,
    matrix: 96,
    surface: 80,
    lights: 16 + 32 * suns,
    positions: 12 * vertices,
    normals: 12 * vertices,
    indices: 4 * corners,
    points: 24 * vertices,
    cells: 4 * vertices,
    spans: 4 * SPAN * BATCH * grid.height,
    faces: FACE_BYTES,
  };
}

function addressesOf(view: View, suns: number): Broadphase {
  const places = sizesOf(view, suns);
  let end = 0;
  for (const name of Object.keys(places) as (keyof Broadphase)[]) {
    const size = places[name];
    places[name] = end;
    end += 16 * Math.ceil(size / 16);
  }
  return places;
}

function buffersOn(memory: ArrayBuffer, at: Broadphase, sensors: number): Buffers {
  return {
    nearness: new Float32Array(memory, at.nearness, sensors),
    owner: new Int32Array(memory, at.owner, sensors + 4),
    color: new Int32Array(memory, at.color, sensors),
    depth: new Float32Array(memory, at.depth, sensors),
    label: new Float32Array(memory, at.label, sensors),
    faces: new Int32Array(memory, at.faces),
    edges: new Float64Array(memory, at.faces + 16),
    singles: new Float32Array(memory),
    doubles: new Float64Array(memory),
    words: new Uint32Array(memory),
  };
}

let kernel: Kernel | undefined;
/** The grid that is in the kernel's memory. */
let loaded: SensorGrid | undefined;

/** A canvas for a view, with room for so many suns. Its sensors see nothing nearer than `far`. */
export function blankCanvas(view: View, suns: number, far: number): Canvas {
  kernel ??= newKernel();
  const { grid } = view, sensors = grid.xs.length, at = addressesOf(view, suns);
  const memory = kernel.reserve(at.faces + FACE_BYTES);
  if (loaded !== grid) {
    new Uint8Array(memory).set(SRGB, at.srgb);
    new Int32Array(memory, at.before).set(grid.before);
    new Uint16Array(memory, at.xs).set(grid.xs);
    new Uint16Array(memory, at.ys).set(grid.ys);
    loaded = grid;
  }
  kernel.useGrid(grid.width, grid.height, sensors, at.before, at.xs, at.ys);
  kernel.useCanvas(at.nearness, at.owner, at.color);
  kernel.useMesh(at.positions, at.normals, at.indices, at.points, at.cells);
  kernel.useShading(at.surface, at.srgb, SRGB.length - 1);
  kernel.useLights(at.lights, suns);
  kernel.useFaces(at.faces);
  const canvas = { kernel, at, sensors, ...buffersOn(memory, at, sensors) };
  // What is left in a vector's unused lane may be a denormal, which slows all four.
  canvas.singles.fill(0, at.surface / 4, at.positions / 4);
  canvas.nearness.fill(1 / far);
  canvas.owner.fill(0);
  return canvas;
}

/** Makes sure that `more` faces can be added. */
export function reserveFaces(canvas: Canvas, more: number): void {
  const { kernel, at, sensors, faces } = canvas, needed = kernel.countFaces() + more;
  if (FACE * needed <= faces.length) return;
  const memory = kernel.reserve(at.faces + FACE_BYTES * needed);
  Object.assign(canvas, buffersOn(memory, at, sensors));
}
