// Our collision shapes as Rapier's.

import { compose, type Pose, scale } from "../../model/math/vector.ts";
import { memo } from "../../model/memo.ts";
import type { CollisionShape } from "../geometry/collision_shape.ts";
import { RAPIER, type Rapier, toRapierRotation, toRapierVector } from "./builds.ts";
import { PER_METRE, toRapierLength } from "./units.ts";

const scaled = memo((points: Float32Array) => points.map((value) => value * PER_METRE));

/** A shape for Rapier, about its own origin. */
export function toRapierShape(rapier: Rapier, shape: CollisionShape): RAPIER.Shape {
  switch (shape.type) {
    case "box":
      return new rapier.Cuboid(...scale(shape.size, PER_METRE / 2));
    case "sphere":
      return new rapier.Ball(shape.radius * PER_METRE);
    case "capsule":
      return new rapier.Capsule(shape.length / 2 * PER_METRE, shape.radius * PER_METRE);
    case "cylinder":
      return new rapier.Cylinder(shape.length / 2 * PER_METRE, shape.radius * PER_METRE);
    case "hull":
      return new rapier.ConvexPolyhedron(scaled(shape.points), null);
    case "triangles": {
      // Without this flag, whatever slides over the mesh trips on the edges between its triangles.
      const flags = rapier.TriMeshFlags.FIX_INTERNAL_EDGES_TWO_SIDED |
        rapier.TriMeshFlags.DELETE_DEGENERATE_TRIANGLES;
      return new rapier.TriMesh(scaled(shape.mesh.positions), shape.mesh.indices, flags);
    }
    case "halfspace":
      // Against a huge box, rounding now and then gives a hull a false contact that kicks it away.
      return new rapier.HalfSpace(toRapierVector([0, 1, 0]));
  }
}

/** Whether two shapes, each in its own frame, are no more than `gap` apart. */
export function areWithin(
  gap: number,
  first: CollisionShape,
  firstFrame: Pose,
  second: CollisionShape,
  secondFrame: Pose,
): boolean {
  const [a, b] = [compose(firstFrame, first), compose(secondFrame, second)];
  const contact = toRapierShape(RAPIER, first).contactShape(
    toRapierLength(a.position),
    toRapierRotation(a.rotation),
    toRapierShape(RAPIER, second),
    toRapierLength(b.position),
    toRapierRotation(b.rotation),
    gap * PER_METRE,
  );
  return contact !== null && contact.distance <= gap * PER_METRE;
}
