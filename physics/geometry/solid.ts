import type { Vec3 } from "../../model/math/vector.ts";
import { memo } from "../../model/memo.ts";
import { boundsOf, type Mesh } from "../../model/scene/mesh.ts";
import { castConvex, type Convex } from "./convex.ts";
import { castRound, reachOf, type Round } from "./round.ts";
import { castSurface, enterClosed, isClosed, isFromBehind, surfaceOf } from "./surface.ts";
import { includePoint } from "./tree.ts";

/** One piece of a solid, in the part's frame. */
export type Piece =
  | Round
  | Convex & { readonly type: "convex"; readonly box: Float64Array }
  | { readonly type: "mesh"; readonly mesh: Mesh };

/** What a part is felt as, and what rays meet. */
export interface Solid {
  /** Min x, y, z, then max x, y, z, in the part's frame. */
  readonly box: Float64Array;
  readonly pieces: readonly Piece[];
}

function boxAround(positions: ArrayLike<number>): Float64Array {
  const { min, max } = boundsOf(positions);
  return Float64Array.of(...min, ...max);
}

/** The box around a mesh: min x, y, z, then max x, y, z. */
export const boxOf: (mesh: Mesh) => Float64Array = memo((mesh: Mesh) => boxAround(mesh.positions));

/** A convex solid as a piece. */
export function convexPiece(convex: Convex, box = boxAround(convex.points)): Piece {
  return { ...convex, type: "convex", box };
}

const AXES: readonly Vec3[] = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];

function pieceBox(piece: Piece): Float64Array {
  switch (piece.type) {
    case "convex":
      return piece.box;
    case "mesh":
      return boxOf(piece.mesh);
    case "sphere":
    case "capsule":
    case "cylinder":
      return Float64Array.from(
        [-1, 1].flatMap((side) =>
          AXES.map((axis, i) => piece.centre[i] + side * reachOf(piece, axis))
        ),
      );
  }
}

/** The solid that pieces make up. */
export function fromPieces(pieces: readonly Piece[]): Solid {
  const boxes = pieces.map(pieceBox), box = boxes[0]?.slice() ?? new Float64Array(6);
  for (const each of boxes) {
    includePoint(box, 0, each.subarray(0, 3));
    includePoint(box, 0, each.subarray(3, 6));
  }
  return { box, pieces };
}

/** The longest side of a solid's bounds. */
export function sizeOf({ box }: Pick<Solid, "box">): number {
  return Math.max(box[3] - box[0], box[4] - box[1], box[5] - box[2]);
}

function castPiece(piece: Piece, ray: Float64Array, normal: Float64Array): number {
  switch (piece.type) {
    case "convex":
      return castConvex(piece.planes, ray, normal);
    case "mesh":
      return castMesh(piece.mesh, ray, normal);
    case "sphere":
    case "capsule":
    case "cylinder":
      return castRound(piece, ray, normal);
  }
}

const pieceNormal = new Float64Array(3);

/**
 * Where a ray (origin, then unit direction) in the solid's frame meets it: 0 from inside,
 * `Infinity` for a miss. The normal on the ray's side, of any length, is written to `normal`.
 */
export function castSolid({ pieces }: Solid, ray: Float64Array, normal: Float64Array): number {
  let nearest = Infinity;
  for (const piece of pieces) {
    const distance = castPiece(piece, ray, pieceNormal);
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
