import { RAPIER } from "../../deps.ts";
import type { Part } from "../../model/creature/anatomy.ts";
import { memo } from "../../model/memo.ts";
import { boundsOf, type Mesh } from "../../model/scene/mesh.ts";
import { toOuter, vectorAt } from "../../model/math/vector.ts";
import { fromRapierRotation, fromRapierVector } from "../rapier/builds.ts";
import { castConvex, type Convex, convexBox, convexHull } from "./convex.ts";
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

function fromPieces(pieces: readonly Convex[]): Solid {
  const box = boxAround(pieces.flatMap((piece) => [...piece.points]));
  return { box, radius: 0, pieces, mesh: undefined };
}

/** The hull of a mesh. */
export const hullOf: (mesh: Mesh) => Convex = memo((mesh: Mesh) => convexHull(mesh.positions));

const decompositionOf = memo((mesh: Mesh): Convex[] => {
  const parameters = { concavity: 0.005, resolution: 64 };
  const found = RAPIER.ColliderDesc.convexDecomposition(mesh.positions, mesh.indices, parameters);
  if (!(found?.shape instanceof RAPIER.Compound)) return [hullOf(mesh)];
  const { shapes, positions, rotations } = found.shape;
  return shapes.map((shape, i) => {
    const { vertices } = shape as RAPIER.ConvexPolyhedron;
    const frame = {
      position: fromRapierVector(positions[i]),
      rotation: fromRapierRotation(rotations[i]),
    };
    const corners = Array.from({ length: vertices.length / 3 }, (_, v) => vectorAt(vertices, v));
    return convexHull(corners.flatMap((corner) => toOuter(frame, corner)));
  });
});

/** Farther than anything can be simulated in 32-bit floats. */
const ENDLESS = 1e7;

/** The solid of a part. */
export const solidOf: (part: Part) => Solid = memo(({ collider, mesh }: Part): Solid => {
  switch (collider.type) {
    case "box":
      return fromPieces([convexBox(collider.size)]);
    case "ground": {
      const box = Float64Array.of(-ENDLESS, -ENDLESS, -ENDLESS, ENDLESS, 0, ENDLESS);
      const pieces = [{ points: mesh.positions, planes: Float64Array.of(0, 1, 0, 0) }];
      return { box, radius: 0, pieces, mesh: undefined };
    }
    case "hull":
      return fromPieces([hullOf(mesh)]);
    case "decomposition":
      return fromPieces(decompositionOf(mesh));
    case "sphere": {
      const r = collider.radius;
      return { box: Float64Array.of(-r, -r, -r, r, r, r), radius: r, pieces: [], mesh: undefined };
    }
    case "triangles":
      return { box: boxOf(mesh), radius: 0, pieces: [], mesh };
  }
});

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
