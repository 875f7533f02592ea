// A creature's posture as a flat list of numbers, which is what fitting and control solve for.

import type { Creature, Joint, JointAxis } from "../model/creature/anatomy.ts";
import { isScalar, JOINT_AXES, limitOf } from "../model/creature/joint.ts";
import { jointFramesOf, turnOf } from "../model/creature/joint_frames.ts";
import { jointTreeOf } from "../model/creature/joint_tree.ts";
import { posedParts, withMimics } from "../model/creature/posture.ts";
import { fromSwingTwist, swingTwist } from "../model/math/swing_twist.ts";
import {
  compose,
  dot,
  invert,
  multiply,
  type Pose,
  relativeTo,
  scale,
  type Vec3,
} from "../model/math/vector.ts";
import { memo } from "../model/memo.ts";
import type { ProprioceptionEntry } from "../model/scene/readings.ts";
import { type Posture, shortWay } from "./posture.ts";

/** One way in which a joint can move by itself. */
export interface Coordinate {
  readonly joint: Joint;
  /** Which angle it is, of a point or cone joint. */
  readonly axis?: JointAxis;
  readonly low: number;
  readonly high: number;
}

/** A creature's coordinates, and what follows from their values. */
export interface Skeleton {
  /** The index of the root part. */
  readonly root: number;
  readonly coordinates: readonly Coordinate[];
  /** The values as `place` and `body` take them. */
  named(values: readonly number[]): Parameters<typeof posedParts>[1];
  /** Each part's pose in the world. */
  poses(root: Pose, values: readonly number[]): Pose[];
  /** What proprioception reads when the parts have these poses. */
  reading(poses: readonly Pose[]): ProprioceptionEntry[];
  /** The values behind a reading of every joint. A slider's is 0, as proprioception misses it. */
  values(reading: Posture): number[];
}

function coordinatesOf(joint: Joint): Coordinate[] {
  if (joint.type === "weld" || (isScalar(joint) && joint.mimic)) return [];
  return (isScalar(joint) ? [undefined] : JOINT_AXES).map((axis) => {
    const [low, high] = limitOf(joint, axis) ?? [-Infinity, Infinity];
    return { joint, axis, low, high };
  });
}

function valueOf({ joint, axis, low, high }: Coordinate, entry: ProprioceptionEntry): number {
  if (axis) return entry[axis];
  if (joint.type !== "hinge") return 0;
  const [x, y, z, w] = fromSwingTwist(entry), angle = 2 * Math.atan2(dot([x, y, z], joint.axis), w);
  // A range may reach past half a turn.
  const turns = Number.isFinite(low + high)
    ? Math.round(((low + high) / 2 - angle) / (2 * Math.PI))
    : 0;
  return angle + 2 * Math.PI * turns;
}

/** The skeleton of a creature. */
export const skeletonOf: (creature: Creature) => Skeleton = memo((creature: Creature): Skeleton => {
  const { parts, joints } = creature, { root, roots } = jointTreeOf(creature);
  const coordinates = joints.flatMap(coordinatesOf);
  const entries = coordinates.map(({ joint }) => joints.indexOf(joint));
  const hasMimics = joints.some((joint) => isScalar(joint) && joint.mimic);
  const named: Skeleton["named"] = (values) => {
    const posture: Record<string, number | object> = Object.create(null);
    coordinates.forEach(({ joint: { name }, axis }, i) => {
      posture[name] = axis ? { ...posture[name] as object, [axis]: values[i] } : values[i];
    });
    return hasMimics ? withMimics(creature, posture) : posture;
  };
  return {
    root,
    coordinates,
    named,
    poses(pose, values) {
      const from: Pose[] = [...parts];
      for (const i of roots) {
        from[i] = i === root ? pose : compose(pose, relativeTo(parts[root], parts[i]));
      }
      return posedParts(creature, named(values), from);
    },
    reading: (poses) =>
      jointFramesOf(creature).map((frames) => ({
        name: frames.joint.name,
        ...swingTwist(turnOf(frames, poses[frames.first].rotation, poses[frames.second].rotation)),
      })),
    values: (reading) => coordinates.map((each, i) => valueOf(each, reading[entries[i]])),
  };
});

/** The rotation vector of a turn from one pose to another, in world axes. */
export function turnBetween(from: Pose, to: Pose): Vec3 {
  const [x, y, z, w] = multiply(to.rotation, invert(from.rotation)), sine = Math.hypot(x, y, z);
  const angle = 2 * Math.atan2(sine, Math.abs(w));
  return scale([x, y, z], sine > 0 ? (w < 0 ? -angle : angle) / sine : 0);
}

/** The largest difference, the short way round, between two lists of values. */
export function farthest(a: readonly number[], b: readonly number[]): number {
  return a.reduce((most, value, i) => Math.max(most, Math.abs(shortWay(value - b[i]))), 0);
}
