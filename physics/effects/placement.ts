// What `place` does to a body.

import {
  add,
  compose,
  IDENTITY,
  invert,
  multiply,
  type Pose,
  relativeTo,
  rotate,
  subtract,
  type Vec3,
  ZERO,
} from "../../model/math/vector.ts";
import { centreVelocityAt, poseAt, spinAt } from "../kinematics.ts";
import { type BodyInstance, type PhysicsWorld, readInstance } from "../physics_world.ts";

/** Moves a body rigidly. Its own frame is the one that a fixed part, or its heaviest, carries. */
export function placeInstance(
  physics: PhysicsWorld,
  instance: BodyInstance,
  to: Partial<Pose> & { readonly velocity?: Vec3 },
): void {
  const { parts } = instance.body.creature, now = { motion: readInstance(physics, instance) };
  const weight = (i: number): number => parts[i].mass || Infinity;
  const root = parts.reduce((best, _, i) => weight(i) > weight(best) ? i : best, 0);
  const origin = relativeTo(parts[root], { position: ZERO, rotation: IDENTITY });
  const from = compose(poseAt(now, root), origin);
  const target = { position: to.position ?? from.position, rotation: to.rotation ?? from.rotation };
  const turn = multiply(target.rotation, invert(from.rotation));
  const drift = centreVelocityAt(now, root);

  const motion = parts.flatMap((_, i) => {
    const pose = poseAt(now, i);
    const { position, rotation } = to.position || to.rotation
      ? compose(target, relativeTo(from, pose))
      : pose;
    // The limbs' motion about the root turns with the body, or the joints would be wrenched.
    const own = rotate(turn, subtract(centreVelocityAt(now, i), drift));
    const spin = to.velocity ? ZERO : rotate(turn, spinAt(now, i));
    return [...position, ...rotation, ...to.velocity ?? add(drift, own), ...spin];
  });
  physics.engine.place(physics.instances.indexOf(instance), motion);
}
