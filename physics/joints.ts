import type { RAPIER } from "../deps.ts";
import type { Creature, Joint } from "../model/anatomy.ts";
import { memo } from "../model/memo.ts";
import { swingTwist } from "../model/swing_twist.ts";
import {
  axisAngle,
  invert,
  multiply,
  type Pose,
  type Quat,
  relativeTo,
  rotationBetween,
  type Vec3,
} from "../model/vector.ts";
import { fromRapierRotation, type Rapier, toRapierRotation, toRapierVector } from "./engine.ts";

/** A joint as its two parts hold it. */
export interface Mount {
  readonly joint: Joint;
  /** The indices of its parts. */
  readonly first: number;
  readonly second: number;
  /** The joint's frame within each part. */
  readonly inFirst: Pose;
  readonly inSecond: Pose;
}

/** The mount of each of a creature's joints. */
export const mountsOf: (creature: Creature) => readonly Mount[] = memo(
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
export function turnOf({ inFirst, inSecond }: Mount, first: Quat, second: Quat): Quat {
  return multiply(invert(multiply(first, inFirst.rotation)), multiply(second, inSecond.rotation));
}

const X: Vec3 = [1, 0, 0];
/** Rapier numbers a joint's axes of rotation 3, 4 and 5. */
const ABOUT_X = 3;

function setSpring(
  physics: RAPIER.World,
  handle: number,
  axis: number,
  joint: Joint,
  rest: number,
): void {
  physics.impulseJoints.raw.jointConfigureMotor(
    handle,
    axis,
    rest,
    0,
    joint.stiffness,
    joint.damping,
  );
}

/** Joins two of Rapier's bodies and returns the joint's handle. */
export function createJoint(
  rapier: Rapier,
  physics: RAPIER.World,
  { joint, first, second, inFirst, inSecond }: Mount,
  bodies: readonly RAPIER.RigidBody[],
  collide: boolean,
): number {
  const anchors = [toRapierVector(inFirst.position), toRapierVector(inSecond.position)] as const;
  const data = joint.type === "hinge"
    ? rapier.JointData.revolute(...anchors, toRapierVector(X))
    : rapier.JointData.spherical(...anchors);
  const made = physics.createImpulseJoint(data, bodies[first], bodies[second], true);
  made.setContactsEnabled(collide);

  // Rapier hinges about X. Its zero goes mid-range, so that a range may reach past half a turn.
  const limit = joint.type === "hinge" ? joint.limit : undefined;
  const middle = limit ? (limit[0] + limit[1]) / 2 : 0;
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
      setSpring(physics, made.handle, axis, joint, -middle);
    }
  }
  return made.handle;
}

/** Whether a joint needs `aimJoint` before each step. */
export function needsAiming(joint: Joint): boolean {
  return joint.type === "cone" || (joint.type === "point" && joint.stiffness > 0);
}

/** More than two bodies can turn against each other in one of Rapier's steps. */
const OUT_OF_REACH = 2;

/**
 * Restates a ball joint's limits and springs about its present posture. Rapier treats the three
 * axes separately, which is only true near zero: pushed two ways at once, a cone would give way
 * by a radian. So each step starts from zero, with the room that is left as its limits.
 */
export function aimJoint(physics: RAPIER.World, handle: number, mount: Mount): void {
  const { joint, inFirst, inSecond } = mount;
  const made = physics.getImpulseJoint(handle);
  const [first, second] = [made.body1().rotation(), made.body2().rotation()];
  const turn = turnOf(mount, fromRapierRotation(first), fromRapierRotation(second));
  const { heading, pitch, roll } = swingTwist(turn);
  const untwist = axisAngle(X, -roll);
  made.setFrameX1(toRapierRotation(multiply(inFirst.rotation, multiply(turn, untwist))));
  made.setFrameX2(toRapierRotation(multiply(inSecond.rotation, untwist)));

  const limits = joint.type === "cone" ? [joint.twist, joint.limitXY, joint.limitXZ] : [];
  const near = (angle: number): number => Math.max(-OUT_OF_REACH, Math.min(OUT_OF_REACH, angle));
  [roll, heading, pitch].forEach((angle, i) => {
    if (limits[i] < Math.PI) {
      const [low, high] = [near(-limits[i] - angle), near(limits[i] - angle)];
      physics.impulseJoints.raw.jointSetLimits(handle, ABOUT_X + i, low, high);
    }
    if (joint.stiffness > 0) setSpring(physics, handle, ABOUT_X + i, joint, -angle);
  });
}
