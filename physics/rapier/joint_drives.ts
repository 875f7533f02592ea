// What is told to joints before each step: their muscles' torque, and a ball joint's limits.

import type { Creature } from "../../model/creature/anatomy.ts";
import { memo } from "../../model/memo.ts";
import { swingTwist } from "../../model/math/swing_twist.ts";
import {
  add,
  axisAngle,
  dot,
  invert,
  multiply,
  rotate,
  scale,
  type Vec3,
  ZERO,
} from "../../model/math/vector.ts";
import type { RapierBody } from "./bodies.ts";
import { fromRapierRotation, type RAPIER, toRapierRotation } from "./builds.ts";
import { type JointFrames, jointFramesOf, turnOf } from "../../model/creature/joint_frames.ts";
import { ABOUT_X, middleOf, setMotor, X } from "./joints.ts";
import { muscleTorquesOf } from "../../model/creature/muscle_torques.ts";
import { iterationsOf } from "./solver_tuning.ts";

/** A muscle that pulls through a joint. */
interface Tendon {
  readonly muscle: number;
  /** Its full torque on the second part, in the joint's frame as the muscle's own part holds it. */
  readonly torque: Vec3;
  readonly isOnFirst: boolean;
}

/** A joint that needs attention before each step. */
interface Drive {
  readonly index: number;
  readonly frames: JointFrames;
  readonly tendons: readonly Tendon[];
}

const drivesOf = memo((creature: Creature): Drive[] => {
  const drives = jointFramesOf(creature).map((frames, index) => ({
    index,
    frames,
    tendons: [] as Tendon[],
  }));
  muscleTorquesOf(creature).forEach(({ joint, part, torque }, muscle) => {
    if (joint < 0) return;
    const { frames, tendons } = drives[joint], isOnFirst = part === frames.first;
    const { rotation } = isOnFirst ? frames.inFirst : frames.inSecond;
    tendons.push({
      muscle,
      isOnFirst,
      torque: scale(rotate(invert(rotation), torque), isOnFirst ? -1 : 1),
    });
  });
  return drives.filter(({ frames: { joint }, tendons }) =>
    tendons.length > 0 || joint.type === "cone" || (joint.type === "point" && joint.stiffness > 0)
  );
});

/** More than two bodies can turn against each other in one of Rapier's steps. */
const OUT_OF_REACH = 2;

function near(angle: number): number {
  return Math.max(-OUT_OF_REACH, Math.min(OUT_OF_REACH, angle));
}

/**
 * Restates a ball joint's limits and motors about its present posture. Rapier treats the three
 * axes separately, which is only true near zero: pushed two ways at once, a cone would give way
 * by a radian. So each step starts from zero, with the room that is left as its limits.
 */
function aimBallJoint(
  physics: RAPIER.World,
  instance: RapierBody,
  drive: Drive,
  resistance: number,
): void {
  const { frames, tendons } = drive, { joint, inFirst, inSecond } = frames;
  const handle = instance.joints[drive.index], made = physics.getImpulseJoint(handle);
  const [first, second] = [made.body1().rotation(), made.body2().rotation()];
  const turn = turnOf(frames, fromRapierRotation(first), fromRapierRotation(second));
  const { heading, pitch, roll } = swingTwist(turn);
  const untwist = axisAngle(X, -roll);
  made.setFrameX1(toRapierRotation(multiply(inFirst.rotation, multiply(turn, untwist))));
  made.setFrameX2(toRapierRotation(multiply(inSecond.rotation, untwist)));

  const torque = rotate(
    invert(untwist),
    tendons.reduce((sum, { muscle, torque, isOnFirst }) => {
      return add(
        sum,
        scale(
          isOnFirst ? rotate(invert(turn), torque) : torque,
          instance.actuation.tensions[muscle],
        ),
      );
    }, ZERO),
  );
  const limits = joint.type === "cone" ? [joint.twist, joint.limitXY, joint.limitXZ] : [];
  [roll, heading, pitch].forEach((angle, i) => {
    if (limits[i] < Math.PI) {
      const [low, high] = [near(-limits[i] - angle), near(limits[i] - angle)];
      physics.impulseJoints.raw.jointSetLimits(handle, ABOUT_X + i, low, high);
    }
    if (resistance > 0) {
      setMotor(physics, handle, ABOUT_X + i, joint, -angle, torque[i] / resistance);
    }
  });
}

/** Prepares a body's joints for a step of so many seconds. */
export function driveJoints(physics: RAPIER.World, instance: RapierBody, seconds: number): void {
  const { creature } = instance.body, iteration = seconds / iterationsOf(creature);
  for (const drive of drivesOf(creature)) {
    // Rapier's motor gives this much torque for each rad/s of its target speed.
    const { joint } = drive.frames, resistance = joint.damping + iteration * joint.stiffness;
    if (joint.type !== "hinge") {
      aimBallJoint(physics, instance, drive, resistance);
      continue;
    }
    let torque = 0;
    for (const tendon of drive.tendons) {
      torque += instance.actuation.tensions[tendon.muscle] * dot(tendon.torque, joint.axis);
    }
    setMotor(
      physics,
      instance.joints[drive.index],
      ABOUT_X,
      joint,
      -middleOf(joint),
      torque / resistance,
    );
  }
}
