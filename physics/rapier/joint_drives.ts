// Tells Rapier, before each step, what acts along each joint's free axes.

import type { Motor } from "../../model/creature/anatomy.ts";
import {
  add,
  axisAngle,
  invert,
  length,
  rotate,
  scale,
  subtract,
  type Vec3,
  ZERO,
} from "../../model/math/vector.ts";
import { spinAt } from "../kinematics.ts";
import { type Context, type RapierBody, SETTINGS } from "./body_state.ts";
import { addTorque } from "./forces.ts";
import { type JointPlan, type Row, X } from "./joint_plan.ts";
import { type BallPosture, excessOf, followBall, followScalar, rapierAxis } from "./joints.ts";
import { mimicRow } from "./mimic.ts";
import { axisOf } from "./reading.ts";
import {
  forceRow,
  maxLag,
  nearRest,
  positionRow,
  type RowSetting,
  type RowState,
  SLACK,
  speedRow,
  springRow,
} from "./rows.ts";
import { loadInertia } from "./solver_tuning.ts";
import { PER_KILOGRAM, PER_METRE, PER_NEWTON } from "./units.ts";

/** The seconds of a step, of a body's iterations, and of the world's shortest. */
export type Timing = Pick<RowState, "step" | "iteration" | "shortestIteration">;

/** The largest 32-bit float, which Rapier takes for no limit. */
const UNLIMITED = 3.4028234663852886e38;

/**
 * Hands a row's setting to Rapier, in which the joint stands at `offset`, unless it has it already.
 */
function setRow(
  { physics }: Context,
  body: RapierBody,
  at: number,
  row: Row,
  offset: number,
  { rest, speed, stiffness, damping, strength }: RowSetting,
): void {
  const { settings } = body, i = SETTINGS * row.index, target = stiffness > 0 ? offset + rest : 0;
  const plan = body.plan.joints[at], isLinear = plan.joint.type === "slider";
  const handle = body.handles.joints[at][row.layer], axis = rapierAxis(plan, row.axis);
  const { raw } = physics.impulseJoints;
  if (settings[i] !== strength) {
    settings[i] = strength;
    raw.jointSetMotorMaxForce(
      handle,
      axis,
      Math.min(UNLIMITED, strength * (isLinear ? PER_NEWTON : 1)),
    );
  }
  if (
    settings[i + 1] === target && settings[i + 2] === speed &&
    settings[i + 3] === stiffness && settings[i + 4] === damping
  ) return;
  settings[i + 1] = target;
  settings[i + 2] = speed;
  settings[i + 3] = stiffness;
  settings[i + 4] = damping;
  const far = isLinear ? PER_METRE : 1, heavy = isLinear ? PER_KILOGRAM : 1;
  raw.jointConfigureMotor(
    handle,
    axis,
    target * far,
    speed * far,
    stiffness * heavy,
    damping * heavy,
  );
}

/** A difference of two of a ball joint's angles, the short way round. */
function wrapped(angle: number): number {
  return angle - 2 * Math.PI * Math.round(angle / (2 * Math.PI));
}

function holdSpeed(
  body: RapierBody,
  row: Row,
  state: RowState,
  speed: number,
  strength: number,
): RowSetting {
  const behind = body.anchors[row.index] - state.position || 0, most = maxLag(strength, state);
  const lag = Math.max(-most, Math.min(most, state.isLinear ? behind : wrapped(behind)));
  body.anchors[row.index] = state.position + lag + speed * state.step;
  return speedRow(speed, strength, lag, state);
}

function motorRow(
  body: RapierBody,
  plan: JointPlan,
  row: Row,
  state: RowState,
  motor: Motor,
  target: number,
): RowSetting {
  const { mode, strength, damping } = motor;
  if (Number.isNaN(target)) {
    body.anchors[row.index] = NaN;
    return SLACK;
  }
  if (mode === "position") {
    // Pressing on a limit would only make the two fight.
    const gap = target - excessOf(plan, row.axis, target) - state.position;
    const turnsFreely = motor.axis === "roll" && !plan.limits[row.axis];
    return positionRow(motor, state, turnsFreely ? wrapped(gap) : gap);
  }
  if (mode !== "velocity") return forceRow(target * strength, state);
  if (damping === undefined) return holdSpeed(body, row, state, target, strength);
  return damping > 0 ? { ...SLACK, speed: target, damping, strength } : SLACK;
}

/** The torque of the muscles that pull through a joint, about the axes that Rapier has now. */
function muscleTorque({ actuation }: RapierBody, { tendons }: JointPlan, ball?: BallPosture): Vec3 {
  let sum = ZERO;
  for (const { muscle, torque, isOnFirst } of tendons) {
    const tension = actuation.tensions[muscle];
    if (tension === 0) continue;
    sum = add(sum, scale(ball && isOnFirst ? rotate(invert(ball.turn), torque) : torque, tension));
  }
  return ball ? rotate(axisAngle(X, ball.angles[0]), sum) : sum;
}

/**
 * A row holds only so much of a hinge's spring. The torque of the rest goes through the damper if
 * there is enough of one, and this returns it. Otherwise it is put on the links from outside.
 */
function woundTorque(
  context: Context,
  body: RapierBody,
  plan: JointPlan,
  position: number,
): number {
  const { type, stiffness, damping } = plan.joint;
  const torque = type === "hinge" ? -stiffness * (position + nearRest(-position)) : 0;
  if (torque === 0 || damping > stiffness / 60) return torque;
  const inWorld = scale(axisOf(body, plan), torque);
  addTorque(context, body, plan.second, inWorld, 1);
  addTorque(context, body, plan.first, inWorld, -1);
  return 0;
}

function driveJoint(
  context: Context,
  body: RapierBody,
  at: number,
  timing: Timing,
  ball?: BallPosture,
): void {
  const { joints, rowInertias, creature, extraSweeps } = body.plan, plan = joints[at];
  const { joint, index } = plan, torque = muscleTorque(body, plan, ball);
  for (const row of plan.rows) {
    const position = ball ? ball.angles[row.axis] : body.coordinates[2 * index];
    const inertia = rowInertias[row.index];
    const state: RowState = {
      position,
      isLinear: joint.type === "slider",
      load: loadInertia(plan),
      inertia,
      maxDamping: (1 + extraSweeps) * inertia / timing.iteration,
      step: timing.step,
      iteration: timing.iteration,
      shortestIteration: timing.shortestIteration,
    };
    const setting = row.type === "motor"
      ? motorRow(
        body,
        plan,
        row,
        state,
        creature.motors[row.motor],
        body.actuation.targets[row.motor],
      )
      : row.type === "spring"
      ? springRow(joint, state, torque[row.axis] + woundTorque(context, body, plan, position))
      : row.type === "friction"
      ? holdSpeed(body, row, state, 0, joint.friction)
      : mimicRow(body, plan, row, state);
    setRow(context, body, at, row, ball ? 0 : position - body.zeros[index], setting);
  }
}

/** Prepares a body's joints for a step. Returns whether one of them may run into a limit in it. */
export function driveJoints(context: Context, body: RapierBody, timing: Timing): boolean {
  const { joints } = body.plan, ahead = 2 * timing.step;
  let nearsLimit = false;
  for (let at = 0; at < joints.length; at++) {
    const plan = joints[at], { joint, index, first, second, rows } = plan;
    if (joint.type === "hinge" || joint.type === "slider") {
      followScalar(context, body, at, timing.step);
      driveJoint(context, body, at, timing);
      const position = body.coordinates[2 * index], velocity = body.coordinates[2 * index + 1];
      nearsLimit ||= excessOf(plan, 0, position) !== 0 ||
        excessOf(plan, 0, position + velocity * ahead) !== 0;
    } else if (joint.type === "cone" || rows.length > 0) {
      const ball = followBall(context, body, at);
      driveJoint(context, body, at, timing, ball);
      const reach = ahead * length(subtract(spinAt(body, second), spinAt(body, first)));
      nearsLimit ||= ball.angles.some((angle, axis) =>
        excessOf(plan, axis, angle - reach) !== 0 || excessOf(plan, axis, angle + reach) !== 0
      );
    }
  }
  return nearsLimit;
}
