import { toOuter, type Vec3, vectorAt } from "../../model/math/vector.ts";
import type { Mesh } from "../../model/scene/mesh.ts";
import { fromRapierRotation, fromRapierVector, RAPIER } from "./builds.ts";

/** The corners of convex pieces that together follow a mesh, found by V-HACD. */
export function decompose({ positions, indices }: Mesh): ArrayLike<number>[] {
  const parameters = { concavity: 0.005, resolution: 64 };
  const found = RAPIER.ColliderDesc.convexDecomposition(positions, indices, parameters)?.shape;
  if (!(found instanceof RAPIER.Compound)) return [positions];
  return found.shapes.map((shape, i) => {
    const { vertices } = shape as RAPIER.ConvexPolyhedron;
    const frame = {
      position: fromRapierVector(found.positions[i]),
      rotation: fromRapierRotation(found.rotations[i]),
    };
    const cornerAt = (_: unknown, v: number): Vec3 => toOuter(frame, vectorAt(vertices, v));
    return Array.from({ length: vertices.length / 3 }, cornerAt).flat();
  });
}
