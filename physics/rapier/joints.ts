// Makes Rapier's joints, and keeps their frames and limits near the present posture.

import { turnOf } from "../../model/creature/joint_frames.ts";
import { swingTwist } from "../../model/math/swing_twist.ts";
import { axisAngle, multiply, type Quat, ZERO } from "../../model/math/vector.ts";
import { rotationAt } from "../kinematics.ts";
import type { Context, RapierBody } from "./body_state.ts";
import { type RAPIER, toRapierRotation, toRapierVector } from "./builds.ts";
import { type JointPlan, X } from "./joint_plan.ts";
import type { Plan } from "./plan.ts";
import { PER_METRE, toRapierLength } from "./units.ts";

/** The axes that each type locks: bits 0 to 2 along X, Y and Z, and 3 to 5 about them. */
const LOCKS = { hinge: 0b110111, slider: 0b111110, point: 0b000111, cone: 0b000111 };
/** Rapier's angles wrap at π. A hinge's zero is moved to it once it has turned this far away. */
const MAX_WANDER = 1;
/** Farther from zero than a joint can be after one step, and still short of π. */
const OUT_OF_REACH = 2.9;
/** How fast a joint that starts outside its limits is brought inside, in rad/s and in m/s. */
const ENTRY_SPEED = { hinge: 2, slider: 0.2 };

/** Rapier's number for an axis of a joint. */
export function rapierAxis({ joint }: JointPlan, axis: number): number {
  return joint.type === "slider" ? 0 : 3 + axis;
}

/** Joins a body's links, and returns the handles of each joint's layers. */
export function createJoints(
  { rapier, physics }: Context,
  { joints, model }: Plan,
  rigids: readonly RAPIER.RigidBody[],
): number[][] {
  const join = (first: number, second: number, locks: number): RAPIER.ImpulseJoint => {
    const zero = toRapierVector(ZERO);
    const data = rapier.JointData.generic(zero, zero, toRapierVector(X), locks);
    return physics.createImpulseJoint(data, rigids[first], rigids[second], true);
  };
  const byPair = new Map<string, RAPIER.ImpulseJoint>();
  const handles = joints.map((plan) => {
    const { joint, first, second, inFirst, inSecond, layers } = plan;
    const made = Array.from({ length: layers }, (_, layer) => {
      const each = join(first, second, layer === layers - 1 ? LOCKS[joint.type] : 0);
      each.setAnchor1(toRapierLength(inFirst.position));
      each.setAnchor2(toRapierLength(inSecond.position));
      each.setFrameX1(toRapierRotation(inFirst.rotation));
      each.setFrameX2(toRapierRotation(inSecond.rotation));
      byPair.set(`${Math.min(first, second)} ${Math.max(first, second)}`, each);
      return each.handle;
    });
    for (const { layer, axis } of plan.rows) {
      const forceBased = rapier.MotorModel.ForceBased as number;
      physics.impulseJoints.raw.jointConfigureMotorModel(
        made[layer],
        rapierAxis(plan, axis),
        forceBased,
      );
    }
    return made;
  });
  // A joint that locks nothing is how Rapier is told that two links do not collide.
  for (const [a, b] of model.excluded) {
    (byPair.get(`${a} ${b}`) ?? join(a, b, 0)).setContactsEnabled(false);
  }
  return handles;
}

function setFrames(
  { rapier, physics }: Context,
  handles: readonly number[],
  first: Quat,
  second: Quat,
): void {
  const [a, b] = [first, second].map((turn) => rapier.RotationOps.intoRaw(toRapierRotation(turn)));
  for (const handle of handles) {
    physics.impulseJoints.raw.jointSetFrameX1(handle, a);
    physics.impulseJoints.raw.jointSetFrameX2(handle, b);
  }
  a.free();
  b.free();
}

/** Sets the limits of an axis, as seen from Rapier's zero. `excess` widens them on its side. */
function setLimits(
  { physics }: Context,
  plan: JointPlan,
  handle: number,
  axis: number,
  zero: number,
  excess = 0,
): void {
  const limit = plan.limits[axis];
  if (!limit) return;
  const [low, high] = [limit[0] + Math.min(0, excess), limit[1] + Math.max(0, excess)].map((end) =>
    plan.joint.type === "slider"
      ? end * PER_METRE
      : Math.max(-OUT_OF_REACH, Math.min(OUT_OF_REACH, end - zero))
  );
  physics.impulseJoints.raw.jointSetLimits(handle, rapierAxis(plan, axis), low, high);
}

/** How far a position is above or below an axis's limits. */
export function excessOf({ limits }: JointPlan, axis: number, position: number): number {
  const limit = limits[axis];
  return limit ? position - Math.max(limit[0], Math.min(limit[1], position)) : 0;
}

function restateScalar(context: Context, body: RapierBody, at: number): void {
  const plan = body.plan.joints[at], handles = body.handles.joints[at];
  const { joint, index, inFirst, inSecond } = plan;
  if (joint.type === "hinge") {
    const zero = body.zeros[index] = body.coordinates[2 * index];
    setFrames(context, handles, multiply(inFirst.rotation, axisAngle(X, zero)), inSecond.rotation);
  }
  setLimits(context, plan, handles.at(-1)!, 0, body.zeros[index], body.excesses[index]);
}

/** Makes a body's hinges and sliders go on from its `coordinates`, which have been set anew. */
export function restartJoints(context: Context, body: RapierBody): void {
  body.anchors.fill(NaN);
  body.plan.joints.forEach((plan, at) => {
    if (plan.limits.length > 1) return;
    body.excesses[plan.index] = excessOf(plan, 0, body.coordinates[2 * plan.index]);
    restateScalar(context, body, at);
  });
}

/** Prepares a hinge or slider for a step of so many seconds. */
export function followScalar(
  context: Context,
  body: RapierBody,
  at: number,
  seconds: number,
): void {
  const plan = body.plan.joints[at], { index } = plan, isHinge = plan.joint.type === "hinge";
  const position = body.coordinates[2 * index], excess = body.excesses[index];
  if (excess !== 0) {
    const allowed = Math.abs(excess) - seconds * ENTRY_SPEED[isHinge ? "hinge" : "slider"];
    const left = Math.min(allowed, Math.abs(excessOf(plan, 0, position)));
    body.excesses[index] = Math.sign(excess) * Math.max(0, left);
  }
  if (excess !== 0 || isHinge && Math.abs(position - body.zeros[index]) > MAX_WANDER) {
    restateScalar(context, body, at);
  }
}

/** How a ball joint is turned, and the same as angles about X, Y and Z. */
export interface BallPosture {
  readonly turn: Quat;
  readonly angles: readonly number[];
}

/**
 * Restates a ball joint about its present posture. Rapier treats the three axes separately, which
 * is only true near zero: pushed two ways at once, a cone would give way by a radian. So each step
 * starts from zero, with the room that is left as its limits.
 */
export function followBall(context: Context, body: RapierBody, at: number): BallPosture {
  const plan = body.plan.joints[at], handles = body.handles.joints[at];
  const turn = turnOf(plan, rotationAt(body, plan.first), rotationAt(body, plan.second));
  const { heading, pitch, roll } = swingTwist(turn), angles = [roll, heading, pitch];
  const untwist = axisAngle(X, -roll);
  const first = multiply(plan.inFirst.rotation, multiply(turn, untwist));
  setFrames(context, handles, first, multiply(plan.inSecond.rotation, untwist));
  angles.forEach((angle, axis) => setLimits(context, plan, handles.at(-1)!, axis, angle));
  return { turn, angles };
}
