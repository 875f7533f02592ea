import type { Joint } from "../../model/creature/anatomy.ts";
import type { JointFrames } from "../../model/creature/joint_frames.ts";
import { axisAngle, multiply, rotationBetween, type Vec3 } from "../../model/math/vector.ts";
import { type RAPIER, type Rapier, toRapierRotation, toRapierVector } from "./builds.ts";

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
