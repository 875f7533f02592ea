import type { RAPIER } from "../../deps.ts";
import type { Creature, Joint } from "../../model/creature/anatomy.ts";
import { memo } from "../../model/memo.ts";
import {
  axisAngle,
  invert,
  multiply,
  type Pose,
  type Quat,
  relativeTo,
  rotationBetween,
  type Vec3,
} from "../../model/math/vector.ts";
import { type Rapier, toRapierRotation, toRapierVector } from "./builds.ts";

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

/** The axis that Rapier hinges and twists about. */
export const X: Vec3 = [1, 0, 0];
/** Rapier numbers a joint's axes of rotation 3, 4 and 5. */
export const ABOUT_X = 3;

/** Rapier's zero goes in the middle of a hinge's range, so that it may reach past half a turn. */
export function middleOf(joint: Joint): number {
  return joint.type === "hinge" && joint.limit ? (joint.limit[0] + joint.limit[1]) / 2 : 0;
}

/** Sets where a joint's spring rests about one axis, and the speed at which its damper does. */
export function setMotor(
  physics: RAPIER.World,
  handle: number,
  axis: number,
  { stiffness, damping }: Joint,
  rest: number,
  speed: number,
): void {
  physics.impulseJoints.raw.jointConfigureMotor(handle, axis, rest, speed, stiffness, damping);
}

/** Joins two of Rapier's bodies and returns the joint's handle. */
export function createJoint(
  rapier: Rapier,
  physics: RAPIER.World,
  { joint, first, second, inFirst, inSecond }: JointFrames,
  bodies: readonly RAPIER.RigidBody[],
  collide: boolean,
): number {
  const anchors = [toRapierVector(inFirst.position), toRapierVector(inSecond.position)] as const;
  const data = joint.type === "hinge"
    ? rapier.JointData.revolute(...anchors, toRapierVector(X))
    : rapier.JointData.spherical(...anchors);
  const made = physics.createImpulseJoint(data, bodies[first], bodies[second], true);
  made.setContactsEnabled(collide);

  const limit = joint.type === "hinge" ? joint.limit : undefined, middle = middleOf(joint);
  const toAxis = rotationBetween(X, joint.type === "hinge" ? joint.axis : X);
  const zero = multiply(toAxis, axisAngle(X, middle));
  made.setFrameX1(toRapierRotation(multiply(inFirst.rotation, zero)));
  made.setFrameX2(toRapierRotation(multiply(inSecond.rotation, toAxis)));
  const { raw } = physics.impulseJoints;
  if (limit && limit[1] - middle < Math.PI) {
    raw.jointSetLimits(made.handle, ABOUT_X, limit[0] - middle, limit[1] - middle);
  }
  if (joint.stiffness > 0 || joint.damping > 0) {
    for (let axis = ABOUT_X; axis < ABOUT_X + (joint.type === "hinge" ? 1 : 3); axis++) {
      raw.jointConfigureMotorModel(made.handle, axis, rapier.MotorModel.ForceBased as number);
      setMotor(physics, made.handle, axis, joint, -middle, 0);
    }
  }
  return made.handle;
}
