// The rows of our joints: limits, friction, loops, mimics and motors.

import type { Range } from "../../../model/creature/anatomy.ts";
import { IMPEDANCE } from "../build/xml.ts";
import type { Member, Workspace } from "../workspace.ts";
import { ANGLE, measureTendons, wrapped } from "./joint_angles.ts";
import { controlLaw } from "./motors.ts";
import { MAX_SURPRISE } from "./step_length.ts";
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

/** How far one of a cone's angles is from the low and from the high end of its range. */
function roomIn([low, high]: Range, angle: number): [number, number] {
  const middle = (low + high) / 2, near = middle + wrapped(angle - middle);
  return [near - low, high - near];
}

/** Has MuJoCo make rows for the limits that a hinge can reach in the substep. */
function watchHinges({ views }: Workspace, member: Member, seconds: number): void {
  for (const { joint, dof, id } of member.instance.blueprint.joints) {
    if (joint.type !== "hinge") continue;
    views.jnt_margin[member.joint + id] = seconds * Math.abs(views.qvel[member.dof + dof]) +
      MAX_SURPRISE;
  }
}

/** Has MuJoCo make the rows that a body's limits and motors need, and applies force motors. */
export function engageJoints(workspace: Workspace, member: Member, seconds: number): void {
  const { views, tendonAngles } = workspace, { qvel } = views;
  const { blueprint: { tendons, creature }, actuation: { targets } } = member.instance;
  watchHinges(workspace, member, seconds);
  measureTendons(workspace, member);
  for (let i = 0, id = member.tendon; i < tendons.length; i++, id++) {
    const { motor, layout, limit } = tendons[i], dof = member.dof + layout.dof;
    if (limit) {
      const speed = Math.abs(qvel[dof]) + Math.abs(qvel[dof + 1]) + Math.abs(qvel[dof + 2]);
      const [below, above] = roomIn(limit, tendonAngles[ANGLE * id]);
      views.tendon_limited[id] = Number(Math.min(below, above) < seconds * speed + MAX_SURPRISE);
      continue;
    }
    const { mode, strength } = creature.motors[motor], isDriven = !Number.isNaN(targets[motor]);
    // As dry friction, a servo's force is bounded within the solver.
    views.tendon_frictionloss[id] = isDriven && mode !== "force" ? strength : 0;
    for (let k = 0; isDriven && mode === "force" && k < layout.dofs; k++) {
      views.qfrc_applied[dof + k] += tendonAngles[ANGLE * id + 1 + k] * strength * targets[motor];
    }
  }
}

/** Fills the row of one of our tendons, and returns the velocity to aim at. */
function shapeTendon(
  { tendonOwners, tendonAngles }: Workspace,
  rows: Rows,
  row: number,
  seconds: number,
): number {
  const id = rows.id(row), member = tendonOwners[id], { blueprint, actuation } = member.instance;
  const tendon = blueprint.tendons[id - member.tendon], position = tendonAngles[ANGLE * id];
  const isUpper = row > 0 && rows.type(row - 1) === TENDON_LIMIT && rows.id(row - 1) === id;
  for (let k = 0; tendon.axis && k < 3; k++) {
    const slope = tendonAngles[ANGLE * id + 1 + k];
    rows.setJacobian(row, member.dof + tendon.layout.dof + k, isUpper ? -slope : slope);
  }
  if (tendon.limit) {
    rows.setInertia(row, tendon.inertia * IMPEDANCE / (1 - IMPEDANCE));
    return leastVelocity(roomIn(tendon.limit, position)[Number(isUpper)], seconds, FASTEST_RETURN);
  }
  const motor = blueprint.creature.motors[tendon.motor], target = actuation.targets[tendon.motor];
  const { speed, gain } = controlLaw(motor, tendon, target, position, seconds);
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
