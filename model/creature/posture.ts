// Forward kinematics: where a creature's parts are when its joints are so set.

import * as check from "../check.ts";
import { fromSwingTwist } from "../math/swing_twist.ts";
import {
  axisAngle,
  compose,
  dot,
  IDENTITY,
  length,
  ORIGIN,
  type Pose,
  relativeTo,
  scale,
  subtract,
  ZERO,
} from "../math/vector.ts";
import type { Creature, Joint, JointAxis } from "./anatomy.ts";
import { isScalar, JOINT_AXES, limitOf } from "./joint.ts";
import { jointFramesOf } from "./joint_frames.ts";
import { jointTreeOf } from "./joint_tree.ts";

/**
 * Joints' positions by name: an angle for a hinge, a distance for a slider, and proprioception's
 * three angles for a point or cone joint.
 *
 * @example
 * ```ts
 * import type { Posture } from "@cortex/cortex";
 *
 * const crouch: Posture = { knee: 0.5, hip: { pitch: -0.3 } };
 * ```
 */
export type Posture = Readonly<
  Record<string, number | Readonly<Partial<Record<JointAxis, number>>>>
>;

/** How far past a limit, or how far from closing a loop, rounding may leave a posture. */
const TOLERANCE = 1e-3;

function checkPosition(what: string, value: unknown, joint: Joint, axis?: JointAxis): number {
  const position = check.finite(what, value);
  const [low, high] = limitOf(joint, axis) ?? [-Infinity, Infinity];
  // The rest pose is always allowed, though robots' limits often leave it out.
  if (position === 0) return position;
  if (position >= low - TOLERANCE && position <= high + TOLERANCE) return position;
  throw check.invalid(what, `within its limits, ${low} to ${high}`, value);
}

/** A copy of `posture`, if the creature's joints can take it. `owner` is a body's name. */
export function checkPosture(owner: string, { joints }: Creature, posture: Posture): Posture {
  if (typeof posture !== "object" || posture === null || Array.isArray(posture)) {
    throw check.invalid(`The posture of "${owner}"`, "an object such as { knee: 0.5 }", posture);
  }
  return Object.fromEntries(
    Object.entries(posture).map(([name, value]) => {
      const joint = joints.find((each) => each.name === name && each.type !== "weld");
      if (!joint) {
        const names = joints.filter(({ type }) => type !== "weld").map((each) => each.name);
        throw check.unknownName(`For its posture, "${owner}"`, "moving joint", name, names);
      }
      const what = `The posture of ${joint.type} "${name}"`;
      if (isScalar(joint)) return [name, checkPosition(what, value, joint)];
      if (typeof value !== "object") throw check.invalid(what, "{ heading, pitch, roll }", value);
      // An entry of a proprioception reading, with its name, will do.
      check.knownOptions(what, value, [...JOINT_AXES, "name"]);
      const angles = JOINT_AXES.filter((axis) => value[axis] !== undefined)
        .map((axis) => [axis, checkPosition(`${what}: its ${axis}`, value[axis], joint, axis)]);
      return [name, Object.fromEntries(angles)];
    }),
  );
}

/** A posture with each joint that mimics another set by that one, unless it is set itself. */
export function withMimics({ joints }: Creature, posture: Posture): Posture {
  const full = new Map(Object.entries(posture)), followers = joints.filter(isScalar);
  for (let size = -1; size < full.size;) {
    size = full.size;
    for (const { name, mimic } of followers) {
      if (!mimic || full.has(name) || !full.has(mimic.joint)) continue;
      full.set(name, mimic.multiplier * (full.get(mimic.joint) as number) + mimic.offset);
    }
  }
  return Object.fromEntries(full);
}

/** Where a joint's second side is in the frame of its first. */
function displacement(joint: Joint, posture: Posture): Pose {
  if (!Object.hasOwn(posture, joint.name)) return ORIGIN;
  const value = posture[joint.name];
  switch (joint.type) {
    case "hinge":
      return { position: ZERO, rotation: axisAngle(joint.axis, value as number) };
    case "slider":
      return { position: scale(joint.axis, value as number), rotation: IDENTITY };
    case "point":
    case "cone": {
      const angles = { heading: 0, pitch: 0, roll: 0, ...value as object };
      return { position: ZERO, rotation: fromSwingTwist(angles) };
    }
    case "weld":
      return ORIGIN;
  }
}

/**
 * Each part's pose in a posture, which is not checked. Joints that it leaves out are at rest. The
 * roots keep their poses in `from`, by default the rest pose in the creature's own frame.
 */
export function posedParts(
  creature: Creature,
  posture: Posture,
  from: readonly Pose[] = creature.parts,
): Pose[] {
  const poses = from.map(({ position, rotation }) => ({ position, rotation }));
  const frames = jointFramesOf(creature);
  for (const { joint, parent, child, isReversed } of jointTreeOf(creature).branches) {
    const { inFirst, inSecond } = frames[joint],
      moved = displacement(creature.joints[joint], posture);
    const across = isReversed ? relativeTo(moved, ORIGIN) : moved;
    const [inParent, inChild] = isReversed ? [inSecond, inFirst] : [inFirst, inSecond];
    const childSide = compose(compose(poses[parent], inParent), across);
    poses[child] = compose(childSide, relativeTo(inChild, ORIGIN));
  }
  return poses;
}

/** Refuses poses that pull apart a joint which closes a loop. */
export function checkLoops(owner: string, creature: Creature, poses: readonly Pose[]): void {
  // MuJoCo's stacked joints look like loops, and it works out their poses itself.
  if (creature.mjcf) return;
  for (const index of jointTreeOf(creature).loops) {
    const { joint, first, second, inFirst, inSecond } = jointFramesOf(creature)[index];
    const { position } = relativeTo(
      compose(poses[first], inFirst),
      compose(poses[second], inSecond),
    );
    const travel = joint.type === "slider" ? scale(joint.axis, dot(joint.axis, position)) : ZERO;
    const gap = length(subtract(position, travel));
    if (gap <= TOLERANCE) continue;
    throw new RangeError(
      `The posture of "${owner}" pulls the joint "${joint.name}" ${gap.toPrecision(2)} m apart. ` +
        "Give all the joints of its loop positions that close the loop.",
    );
  }
}
