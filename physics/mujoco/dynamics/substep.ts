// One substep in a workspace. MuJoCo's stages are called one by one, with our own work between.

import { collide } from "../contacts/collide.ts";
import { mujoco } from "../library.ts";
import type { Substep } from "../schedule.ts";
import { CONTACTS_FULL, ROWS_FULL } from "../views.ts";
import type { Group, Workspace } from "../workspace.ts";
import { correctFlights, planFlights } from "./flight.ts";
import { applyModelForces, applyOwnForces } from "./forces.ts";
import { settleForHeap } from "./heaps.ts";
import { integrate } from "./integrate.ts";
import { engageJoints, shapeJointRows } from "./joint_rows.ts";
import { Rows } from "./rows.ts";
import { isTooLong, MAX_HALVINGS } from "./step_length.ts";
import { MAX_SOLVES, solve } from "./solve.ts";

/** MuJoCo's numbers for its integrators. */
const EULER = 0, IMPLICIT = 2, IMPLICIT_FAST = 3;

/** Whether a workspace's MJCF models can be advanced from accelerations that we have solved for. */
export function canIntegrate({ integrator }: Workspace): boolean {
  return integrator === EULER || integrator === IMPLICIT || integrator === IMPLICIT_FAST;
}

function prepare(workspace: Workspace, group: Group, substep: Substep): void {
  const { views, models } = workspace;
  views.qfrc_applied.fill(0);
  views.xfrc_applied.fill(0);
  for (let i = 0; i < 3; i++) views.gravity[i] = substep.gravity[i];
  if (models.length === 0) return;
  workspace.options.timestep = substep.seconds;
  models.forEach((layout, i) => applyModelForces(views, layout, group.models[i], substep));
}

/** A substep of MJCF models alone, just as MuJoCo takes it. `outside` is a force for each velocity. */
export function plainSubstep(
  workspace: Workspace,
  group: Group,
  substep: Substep,
  outside?: Float64Array,
): Rows {
  const { model, data, views, contacts } = workspace;
  prepare(workspace, group, substep);
  outside?.forEach((force, dof) => views.qfrc_applied[dof] += force);
  mujoco.mj_step(model, data);
  contacts.count = data.ncon;
  return new Rows(workspace, substep.seconds);
}

let saved = new Float64Array(0);

/**
 * Runs MuJoCo's velocity stage. Centrifugal and Coriolis forces are taken at the velocity that is
 * expected for the middle of the step. At that of its start, whatever spins would gain energy.
 */
function velocityStage({ model, data, views, own }: Workspace, seconds: number): void {
  const { qvel, qacc_warmstart } = views;
  if (saved.length < own.dofs) saved = new Float64Array(own.dofs);
  for (let dof = 0; dof < own.dofs; dof++) {
    saved[dof] = qvel[dof];
    qvel[dof] += seconds / 2 * qacc_warmstart[dof];
  }
  mujoco.mj_fwdVelocity(model, data);
  for (let dof = 0; dof < own.dofs; dof++) qvel[dof] = saved[dof];
  mujoco.mj_referenceConstraint(model, data);
}

/** Advances the MJCF models with their own integrator, and leaves our coordinates as they are. */
function integrateModels(workspace: Workspace): void {
  const { model, data, integrator, own, models, views: { qpos, qvel } } = workspace;
  const first = models.find(({ nq }) => nq > 0)?.qpos ?? qpos.length;
  const [positions, velocities] = [qpos.slice(0, first), qvel.slice(0, own.dofs)];
  if (integrator === EULER) mujoco.mj_Euler(model, data);
  else mujoco.mj_implicit(model, data);
  qpos.set(positions);
  qvel.set(velocities);
}

/** Has MuJoCo make the rows and find their islands. `aims` is as from `shapeJointRows`. */
function makeRows(workspace: Workspace, seconds: number): { rows: Rows; aims: number[] } {
  mujoco.mj_makeConstraint(workspace.model, workspace.data);
  const rows = new Rows(workspace, seconds), aims = shapeJointRows(workspace, rows, seconds);
  mujoco.mj_island(workspace.model, workspace.data);
  return { rows, aims };
}

/** A substep of a workspace that holds bodies of our own, unless it proves too long. */
export function ownSubstep(workspace: Workspace, group: Group, substep: Substep): Rows | undefined {
  const { model, data, views, members, models } = workspace, { seconds, gravity } = substep;
  prepare(workspace, group, substep);
  mujoco.mj_fwdKinematics(model, data);
  mujoco.mj_comVel(model, data);
  for (const member of members) {
    applyOwnForces(views, member, substep);
    engageJoints(workspace, member, seconds);
  }
  mujoco.mj_makeM(model, data);
  mujoco.mj_factorM(model, data);
  collide(workspace, seconds, Math.sqrt(gravity[0] ** 2 + gravity[1] ** 2 + gravity[2] ** 2));

  if (workspace.views.warnings[2 * CONTACTS_FULL + 1] > 0) return undefined;
  const first = makeRows(workspace, seconds), isHeap = settleForHeap(workspace);
  if (workspace.views.warnings[2 * ROWS_FULL + 1] > 0) return undefined;
  const { rows, aims } = isHeap ? makeRows(workspace, seconds) : first;
  if (models.length > 0) {
    mujoco.mj_projectConstraint(model, data);
    mujoco.mj_transmission(model, data);
  }
  velocityStage(workspace, seconds);
  for (let row = 0; row < aims.length; row++) {
    if (!Number.isNaN(aims[row])) rows.aim(row, aims[row]);
  }
  if (models.length > 0) mujoco.mj_fwdActuation(model, data);
  mujoco.mj_fwdAcceleration(model, data);

  const mean = solve(workspace, rows, seconds, isHeap ? 2 : MAX_SOLVES) ?? views.qacc;
  const mayHalve = substep.halvings < (isHeap ? 1 : MAX_HALVINGS) && models.length === 0;
  if (mayHalve && isTooLong(workspace, seconds)) return undefined;
  if (models.length > 0 && canIntegrate(workspace)) integrateModels(workspace);
  const flights = planFlights(workspace, substep);
  for (const member of members) integrate(views, member, mean, substep);
  correctFlights(workspace, flights);
  return rows;
}
