// The record of a face: a triangle that covers some sensor. `canvas.ts` reads it too.

export const FACE_BYTES: usize = 96;

/** Its colour follows three other i32s: its draw, its place in `indices`, and 1 or −1 for its side. */
export const COLOR: usize = 12;
/** A colour is negative, being opaque. These mean that it varies, or is one that is yet to be found. */
export const VARIES: i32 = 0, FLAT: i32 = 1;
/** Any colour will do for a face that JavaScript shades afterwards. */
export const NOT_PLAIN: i32 = -1;

/** For a face that JavaScript shades, nine f64s: see `Canvas.edges`. */
export const EDGES: usize = 16;

/**
 * For a plain face, five vectors in their place. Its normal at pixel (x, y) is along
 * `ACROSS · (x − ACROSS[3]) + DOWN · (y − DOWN[3]) + NORMAL`.
 */
export const ACROSS: usize = 16, DOWN: usize = 32, NORMAL: usize = 48;
export const ALBEDO: usize = 64, GLOW: usize = 80;

/** Where the records are, and how many. The first is the sky's. */
export let faces: usize = 0, faceCount: i32 = 0;

export function useFaces(at: usize): void {
  faces = at, faceCount = 1;
}

/** Where a new face's record goes. */
export function addFace(): usize {
  return faces + FACE_BYTES * faceCount++;
}

export function countFaces(): i32 {
  return faceCount;
}
