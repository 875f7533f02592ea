// How heavily a body stands on its feet.

import {
  compose,
  dot,
  invert,
  type Pose,
  rotate,
  type Vec3,
  vectorAt,
} from "../../model/math/vector.ts";
import type { CollisionShape } from "../geometry/collision_shape.ts";
import type { Mechanism } from "./joint_plan.ts";

/** A link is a foot if it comes within this share of its own size of the body's lowest point. */
const FOOT_CLEARANCE = 0.1;

/** How far a shape reaches from its origin in a direction of its own frame. */
function reachOf(shape: CollisionShape, way: Vec3): number {
  switch (shape.type) {
    case "box":
      return shape.size.reduce((sum, side, i) => sum + Math.abs(way[i]) * side / 2, 0);
    case "sphere":
      return shape.radius;
    case "capsule":
      return shape.radius + Math.abs(way[1]) * shape.length / 2;
    case "cylinder":
      return shape.radius * Math.hypot(way[0], way[2]) + Math.abs(way[1]) * shape.length / 2;
    case "hull": {
      const { points } = shape;
      return Math.max(
        ...Array.from({ length: points.length / 3 }, (_, i) => dot(vectorAt(points, i), way)),
      );
    }
    case "triangles":
    case "halfspace":
      return 0;
  }
}

function bottomOf(part: Pose, shape: CollisionShape): number {
  const { position, rotation } = compose(part, shape);
  return position[1] - reachOf(shape, rotate(invert(rotation), [0, -1, 0]));
}

/** A free body's mass over that of the links that it stands on at rest. */
export function footMassRatio({ creature, model, joints, masses }: Mechanism): number {
  if (joints.length === 0 || masses.some(({ mass }) => mass === 0)) return 1;
  const bottoms = model.parts.map(({ shapes }, i) =>
    shapes.reduce((least, shape) => Math.min(least, bottomOf(creature.parts[i], shape)), Infinity)
  );
  const ground = bottoms.reduce((a, b) => Math.min(a, b));
  const feet = model.parts.filter(({ size }, i) => bottoms[i] <= ground + FOOT_CLEARANCE * size);
  const massOf = (links: Iterable<number>): number =>
    [...links].reduce((sum, link) => sum + masses[link].mass, 0);
  return massOf(masses.keys()) / massOf(new Set(feet.map(({ link }) => link)));
}
