// The rows of our joints: limits, friction, loops, mimics and motors.

import type { JointAxis, Motor } from "../../../model/creature/anatomy.ts";
import { swingTwist } from "../../../model/math/swing_twist.ts";
import { invert, multiply, type Quat } from "../../../model/math/vector.ts";
import { quatFromZUp } from "../axes.ts";
import type { RowTendon } from "../build/joints.ts";
import { IMPEDANCE } from "../build/xml.ts";
import type { Views } from "../views.ts";
import type { Member, Workspace } from "../workspace.ts";
import {
  EQUALITY,
  JOINT_FRICTION,
  JOINT_LIMIT,
  leastVelocity,
  type Rows,
  TENDON_LIMIT,
} from "./rows.ts";

/** A joint that is past a limit comes back no faster than this, in rad/s or m/s. */
const FASTEST_RETURN = 1;
/** The share of a loop's or a mimic's error that a step removes. */
const CLOSING = 0.8;

/** The step for the slope of an angle, and small turns by it about MuJoCo's three axes. */
const NUDGE = 1e-7;
const NUDGES: readonly Quat[] = [[NUDGE / 2, 0, 0, 1], [0, 0, -NUDGE / 2, 1], [0, NUDGE / 2, 0, 1]];

/** The same angle, from −π to π. */
function wrapped(angle: number): number {
  return angle - 2 * Math.PI * Math.round(angle / (2 * Math.PI));
}

/** A tendon's coordinate, and for a ball joint its slope along each of the three velocities. */
function measure(
  { qpos }: Views,
  member: Member,
  { layout, axis }: RowTendon,
): { position: number; slopes?: number[] } {
  const at = member.qpos + layout.qpos;
  if (layout.dofs === 1) return { position: qpos[at] };
  const { rotation } = layout.frame, own = quatFromZUp(qpos, at);
  const angleAt = (turn: Quat): number => {
    const inJoint = multiply(invert(rotation), multiply(turn, rotation));
    return swingTwist(layout.isReversed ? invert(inJoint) : inJoint)[axis as JointAxis];
  };
  const position = angleAt(own);
  return {
    position,
    slopes: NUDGES.map((by) => wrapped(angleAt(multiply(own, by)) - position) / NUDGE),
  };
}

/** Gives a row for the motors that hold a position or a speed, and applies the others' force. */
export function engageMotors(views: Views, member: Member): void {
  const { blueprint: { tendons, creature }, actuation: { targets } } = member.instance;
  for (let i = 0; i < tendons.length; i++) {
    const { motor, layout } = tendons[i];
    if (motor < 0) continue;
    const { mode, strength } = creature.motors[motor], isDriven = !Number.isNaN(targets[motor]);
    // As dry friction, the force is bounded within the solver.
    views.tendon_frictionloss[member.tendon + i] = isDriven && mode !== "force" ? strength : 0;
    if (!isDriven || mode !== "force") continue;
    (measure(views, member, tendons[i]).slopes ?? [1]).forEach((slope, k) => {
      views.qfrc_applied[member.dof + layout.dof + k] += slope * strength * targets[motor];
    });
  }
}

/** A servo's time to close most of a small error, in seconds. */
const SETTLING = 0.03;
/** The errors in radians and metres at which a servo uses its whole strength. */
const GIVE = { turning: 0.005, sliding: 0.0002 };
/** The share of its strength that a servo counts on for braking. The rest is for its load. */
const BRAKING = 0.25;

/** The speed that a motor aims at, and its force for each unit that it falls short by. */
function controlLaw(
  { mode, strength, stiffness, damping }: Motor,
  { inertia, layout }: RowTendon,
  target: number,
  position: number,
  seconds: number,
): { speed: number; gain: number } {
  const settling = Math.max(SETTLING, 1.5 * seconds);
  const firm = strength * settling / (layout.joint.type === "slider" ? GIVE.sliding : GIVE.turning);
  if (mode === "velocity") return { speed: target, gain: damping ?? 100 * firm };
  const error = layout.dofs === 1 ? target - position : wrapped(target - position);
  if (stiffness !== undefined || damping !== undefined) {
    const spring = stiffness ?? firm / settling;
    const gain = (damping ?? 2 * Math.sqrt(spring * inertia)) + seconds * spring;
    return { speed: gain > 0 ? spring * error / gain : 0, gain };
  }
  // Never faster than it can brake from, so that it does not overshoot.
  const stoppable = Math.sqrt(2 * BRAKING * strength / inertia * Math.abs(error));
  return { speed: Math.sign(error) * Math.min(Math.abs(error) / settling, stoppable), gain: firm };
}

/** Fills the row of one of our tendons, and returns the velocity to aim at. */
function shapeTendon(
  { views, tendonOwners }: Workspace,
  rows: Rows,
  row: number,
  seconds: number,
): number {
  const id = rows.id(row), member = tendonOwners[id], { blueprint, actuation } = member.instance;
  const tendon = blueprint.tendons[id - member.tendon], first = member.dof + tendon.layout.dof;
  const { position, slopes } = measure(views, member, tendon), { limit, motor } = tendon;
  const isUpper = row > 0 && rows.type(row - 1) === TENDON_LIMIT && rows.id(row - 1) === id;
  if (slopes) rows.mapJacobian(row, (dof) => (isUpper ? -1 : 1) * (slopes[dof - first] ?? 0));
  if (limit) {
    rows.setInertia(row, tendon.inertia * IMPEDANCE / (1 - IMPEDANCE));
    const middle = (limit[0] + limit[1]) / 2, angle = middle + wrapped(position - middle);
    return leastVelocity(isUpper ? limit[1] - angle : angle - limit[0], seconds, FASTEST_RETURN);
  }
  const target = actuation.targets[motor];
  const { speed, gain } = controlLaw(
    blueprint.creature.motors[motor],
    tendon,
    target,
    position,
    seconds,
  );
  rows.setInertia(row, Math.max(1e-15, seconds * gain));
  return speed;
}

/**
 * Fills the rows of our joints, and returns the velocity that each aims at: NaN for a row of an
 * MJCF model. They are aimed later, once MuJoCo has worked out the rows' velocities.
 */
export function shapeJointRows(workspace: Workspace, rows: Rows, seconds: number): number[] {
  const { own, tendonOwners } = workspace, aims: number[] = [];
  for (let row = 0; row < rows.count && rows.type(row) <= TENDON_LIMIT; row++) {
    const type = rows.type(row), id = rows.id(row);
    let aim = NaN;
    if (type === JOINT_LIMIT) {
      if (id < own.joints) aim = leastVelocity(rows.position(row), seconds, FASTEST_RETURN);
    } else if (type === EQUALITY) {
      if (id < own.equalities) aim = -CLOSING * rows.position(row) / seconds;
    } else if (type === JOINT_FRICTION) {
      if (id < own.dofs) aim = 0;
    } else if (id < tendonOwners.length) aim = shapeTendon(workspace, rows, row, seconds);
    aims.push(aim);
  }
  return aims;
}
