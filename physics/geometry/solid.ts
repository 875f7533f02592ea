import { memo } from "../../model/memo.ts";
import { boundsOf, type Mesh } from "../../model/scene/mesh.ts";
import { castConvex, type Convex } from "./convex.ts";
import { castSurface, enterClosed, isClosed, isFromBehind, surfaceOf } from "./surface.ts";

/** What a part collides, and is felt, as. Exactly one of `radius`, `pieces` and `mesh` is set. */
export interface Solid {
  /** Min x, y, z, then max x, y, z, in the part's frame. */
  readonly box: Float64Array;
  readonly radius: number;
  readonly pieces: readonly Convex[];
  readonly mesh: Mesh | undefined;
}

function boxAround(positions: ArrayLike<number>): Float64Array {
  const { min, max } = boundsOf(positions);
  return Float64Array.of(...min, ...max);
}

/** The box around a mesh: min x, y, z, then max x, y, z. */
export const boxOf: (mesh: Mesh) => Float64Array = memo((mesh: Mesh) => boxAround(mesh.positions));

/** The solid that convex pieces make up. */
export function fromPieces(pieces: readonly Convex[]): Solid {
  const box = boxAround(pieces.flatMap((piece) => [...piece.points]));
  return { box, radius: 0, pieces, mesh: undefined };
}

/** The longest side of a solid's bounds. */
export function sizeOf({ box }: Solid): number {
  return Math.max(box[3] - box[0], box[4] - box[1], box[5] - box[2]);
}

const pieceNormal = new Float64Array(3);

/**
 * Where a ray (origin, then unit direction) in the solid's frame meets it: 0 from inside,
 * `Infinity` for a miss. The normal on the ray's side, of any length, is written to `normal`.
 */
export function castSolid(solid: Solid, ray: Float64Array, normal: Float64Array): number {
  if (solid.mesh) return castMesh(solid.mesh, ray, normal);
  if (solid.radius > 0) return castSphere(solid.radius, ray, normal);
  let nearest = Infinity;
  for (const { planes } of solid.pieces) {
    const distance = castConvex(planes, ray, pieceNormal);
    if (distance >= nearest) continue;
    nearest = distance;
    normal.set(pieceNormal);
  }
  return nearest;
}

function castMesh(mesh: Mesh, ray: Float64Array, normal: Float64Array): number {
  const surface = surfaceOf(mesh);
  const distance = isClosed(mesh)
    ? enterClosed(surface, ray, normal)
    : castSurface(surface, ray, 0, Infinity, normal);
  const sign = isFromBehind(ray, normal) ? -1 : 1;
  for (let axis = 0; axis < 3; axis++) {
    normal[axis] = distance === 0 ? -ray[3 + axis] : sign * normal[axis];
  }
  return distance;
}

function castSphere(radius: number, ray: Float64Array, normal: Float64Array): number {
  const distance = enterSphere(radius, ray[0], ray[1], ray[2], ray[3], ray[4], ray[5]);
  for (let axis = 0; axis < 3; axis++) {
    normal[axis] = distance > 0 ? ray[axis] + distance * ray[3 + axis] : -ray[3 + axis];
  }
  return distance;
}

/** Where a ray enters a sphere about the origin: 0 from inside, `Infinity` for a miss. */
export function enterSphere(
  radius: number,
  x: number,
  y: number,
  z: number,
  dx: number,
  dy: number,
  dz: number,
): number {
  const outside = x * x + y * y + z * z - radius * radius;
  if (outside <= 0) return 0;
  const approach = -(x * dx + y * dy + z * dz), chord = approach * approach - outside;
  return approach > 0 && chord >= 0 ? approach - Math.sqrt(chord) : Infinity;
}
