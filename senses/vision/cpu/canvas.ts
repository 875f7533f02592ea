// The buffers of the CPU renderer. One set serves every shot, and only ever grows.

import type { Material, Mesh } from "../../../model/mesh.ts";

/** A run of one part's triangles in one material, placed for one shot. */
export interface Draw {
  readonly label: number;
  readonly mesh: Mesh;
  readonly material: Material;
  /** From the first triangle's place in `mesh.indices` to just past the last one's. */
  readonly from: number;
  readonly to: number;
  /** Where the part's transform begins in `View.transforms`. */
  readonly at: number;
  /** Whether the back faces are seen. */
  readonly isTwoSided: boolean;
  /** How far the part's middle is along the eye's axis. */
  readonly depth: number;
}

/** The numbers for each face in `Canvas.edges`. */
export const EDGES = 9;
/** The numbers for each face in `Canvas.faces`. */
export const FACE = 4;

/** What is nearest at each sensor. A face is a triangle that was nearest somewhere. */
export interface Canvas {
  /** For each sensor: 1 / depth, the face there or −1, and then what it reports. */
  nearness: Float32Array;
  owner: Int32Array;
  color: Int32Array;
  depth: Float32Array;
  label: Float32Array;
  /**
   * For each corner of each face, the a, b, c for which a·x + b·y + c is the corner's share of
   * the point seen at pixel (x, y), divided by that point's depth.
   */
  edges: Float64Array;
  /** For each face: its draw, its place in `indices`, 1 or −1 for front or back, and its colour. */
  faces: Int32Array;
  faceCount: number;
}

const canvas: Canvas = {
  nearness: new Float32Array(0),
  owner: new Int32Array(0),
  color: new Int32Array(0),
  depth: new Float32Array(0),
  label: new Float32Array(0),
  edges: new Float64Array(EDGES * 1024),
  faces: new Int32Array(FACE * 1024),
  faceCount: 0,
};

/** The canvas, with `count` sensors that see nothing nearer than `far`. */
export function blankCanvas(count: number, far: number): Canvas {
  if (canvas.owner.length < count) {
    canvas.nearness = new Float32Array(count);
    canvas.owner = new Int32Array(count);
    canvas.color = new Int32Array(count);
    canvas.depth = new Float32Array(count);
    canvas.label = new Float32Array(count);
  }
  canvas.nearness.fill(1 / far, 0, count);
  canvas.owner.fill(-1, 0, count);
  canvas.faceCount = 0;
  return canvas;
}

/** Makes sure that `more` faces can be added. */
export function reserveFaces(canvas: Canvas, more: number): void {
  const needed = canvas.faceCount + more;
  if (FACE * needed <= canvas.faces.length) return;
  const { edges, faces } = canvas;
  (canvas.edges = new Float64Array(2 * EDGES * needed)).set(edges);
  (canvas.faces = new Int32Array(2 * FACE * needed)).set(faces);
}
