// Reads and sets a running body's coordinates.

import { isScalar } from "../../model/creature/joint.ts";
import {
  add,
  compose,
  type Pose,
  relativeTo,
  scale,
  subtract,
  toOuter,
} from "../../model/math/vector.ts";
import type { Body } from "../../model/scene/scene.ts";
import type { Effect } from "../../physics/effects/effect.ts";
import { place } from "../../physics/effects/motion.ts";
import { centreVelocityAt, poseAt, spinAt } from "../../physics/kinematics.ts";
import { readInstance } from "../../physics/physics_world.ts";
import { simulationState } from "../../physics/simulation_state.ts";
import type { State } from "../../physics/state.ts";
import { jointState } from "../../senses/joint_state.ts";
import { proprioception } from "../../senses/proprioception.ts";
import { skeletonOf, turnBetween } from "../skeleton.ts";

/** The value of each of a body's coordinates. */
export function valuesIn(state: State, body: Body): number[] {
  const { coordinates, values } = skeletonOf(body.creature);
  return values(proprioception(body)(state)).map((value, i) => {
    const { type, name } = coordinates[i].joint;
    return type === "slider"
      ? jointState(body)(state).find((each) => each.name === name)!.position
      : value;
  });
}

/** The values, within their limits. */
export function limited({ creature }: Body, values: readonly number[]): number[] {
  return skeletonOf(creature).coordinates.map(({ low, high }, i) =>
    Math.max(low, Math.min(high, values[i]))
  );
}

/**
 * Changes a body's coordinates from `from` to `to` ahead of the next step, about its root. Unlike
 * `place` it keeps the body's motion, and adds `rate` times the change to it.
 */
export function shift(
  state: State,
  body: Body,
  from: readonly number[],
  to: readonly number[],
  rate: number,
): void {
  const { physics } = simulationState(state), [instance] = physics.named.get(body.name)!;
  const { creature } = body, skeleton = skeletonOf(creature), now = readInstance(physics, instance);
  const [before, after] = [from, to].map((values) =>
    skeleton.poses(poseAt(now, skeleton.root), values)
  );
  const motion = instance.parts.flatMap(({ centre }, i) => {
    const was = poseAt(now, i), pose: Pose = compose(after[i], relativeTo(before[i], was));
    const travel = subtract(toOuter(pose, centre), toOuter(was, centre));
    return [
      ...pose.position,
      ...pose.rotation,
      ...add(centreVelocityAt(now, i), scale(travel, rate)),
      ...add(spinAt(now, i), scale(turnBetween(was, pose), rate)),
    ];
  });
  const [old, changed] = [from, to].map(skeleton.named);
  const coordinates = creature.joints.flatMap((joint, i) => {
    const change = isScalar(joint)
      ? (changed[joint.name] as number) - (old[joint.name] as number)
      : 0;
    return [now.coordinates[2 * i] + change, now.coordinates[2 * i + 1] + rate * change];
  });
  physics.engine.place(physics.instances.indexOf(instance), { motion, coordinates });
}

/** Puts a body into a posture, at rest. */
export function strike(state: State, body: Body, values: readonly number[]): Effect {
  // `place` would refuse a posture that leaves a loop of joints a little open.
  shift(state, body, valuesIn(state, body), limited(body, values), 0);
  return place(body, { velocity: [0, 0, 0] });
}
