import { invert, multiply, type Pose, type Quat, relativeTo } from "../math/vector.ts";
import { memo } from "../memo.ts";
import type { Creature, Joint } from "./anatomy.ts";

/** A joint as its two parts hold it. */
export interface JointFrames {
  readonly joint: Joint;
  /** The indices of its parts. */
  readonly first: number;
  readonly second: number;
  /** The joint's frame within each part. */
  readonly inFirst: Pose;
  readonly inSecond: Pose;
}

/** The frames of each of a creature's joints. */
export const jointFramesOf: (creature: Creature) => readonly JointFrames[] = memo(
  ({ parts, joints }: Creature) => {
    const indices = new Map(parts.map(({ name }, index) => [name, index]));
    return joints.map((joint) => {
      const [first, second] = joint.parts.map((name) => indices.get(name)!);
      const [inFirst, inSecond] = [first, second].map((index) => relativeTo(parts[index], joint));
      return { joint, first, second, inFirst, inSecond };
    });
  },
);

/** How far a joint is turned from rest, in its own frame, when its parts are so rotated. */
export function turnOf({ inFirst, inSecond }: JointFrames, first: Quat, second: Quat): Quat {
  return multiply(invert(multiply(first, inFirst.rotation)), multiply(second, inSecond.rotation));
}
