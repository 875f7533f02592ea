// The forces that are known before the solver runs: springs, dampers, muscles, pushes, and those
// that drive moved links.

import {
  add,
  cross,
  invert,
  length,
  multiply,
  rotate,
  scale,
  subtract,
  type Vec3,
} from "../../../model/math/vector.ts";
import { fromZUp, quatFromZUp, toZUp } from "../axes.ts";
import { IMMOVABLE } from "../build/xml.ts";
import type { MjcfInstance } from "../instance.ts";
import type { Substep } from "../schedule.ts";
import type { Views } from "../views.ts";
import type { Member, MjcfLayout } from "../workspace.ts";

/** A rotation's axis times its angle, which is at most π. */
function rotationVector([x, y, z, w]: readonly number[]): Vec3 {
  const sine = length([x, y, z]);
  return scale(
    [x, y, z],
    sine > 0 ? 2 * Math.atan2(sine, Math.abs(w)) / sine * (w < 0 ? -1 : 1) : 0,
  );
}

/**
 * Springs and dampers. The armature makes the damper act at the end of the step, within the
 * solver, and keeps a spring of any stiffness stable without taking its energy.
 */
function applyJoints(views: Views, { instance, qpos, dof }: Member, seconds: number): void {
  for (const layout of instance.blueprint.joints) {
    const { stiffness, damping } = layout.joint, first = dof + layout.dof;
    const bend = layout.dofs === 3 && stiffness > 0
      ? toZUp(rotationVector(quatFromZUp(views.qpos, qpos + layout.qpos)))
      : undefined;
    for (let i = 0; i < layout.dofs; i++) {
      const position = bend ? bend[i] : views.qpos[qpos + layout.qpos];
      views.dof_armature[first + i] = seconds * (damping + seconds * stiffness / 2);
      views.qfrc_applied[first + i] = -stiffness * position - damping * views.qvel[first + i];
    }
  }
}

function applyMuscles({ xmat, xfrc_applied }: Views, { instance, body }: Member): void {
  const { muscles } = instance.blueprint, { tensions } = instance.actuation;
  for (let i = 0; i < tensions.length; i++) {
    if (tensions[i] === 0) continue;
    const { node, against, torque } = muscles[i];
    for (let axis = 0, at = 9 * (body + node); axis < 3; axis++, at += 3) {
      const turned = tensions[i] *
        (xmat[at] * torque[0] + xmat[at + 1] * torque[1] + xmat[at + 2] * torque[2]);
      xfrc_applied[6 * (body + node) + 3 + axis] += turned;
      if (against >= 0) xfrc_applied[6 * (body + against) + 3 + axis] -= turned;
    }
  }
}

function addWrench({ xfrc_applied }: Views, body: number, force: Vec3, torque: Vec3): void {
  [...toZUp(force), ...toZUp(torque)].forEach((value, i) => xfrc_applied[6 * body + i] += value);
}

function applyPushes(views: Views, { instance, body }: Member, share: number): void {
  for (const { part, force, torque } of instance.actuation.pushes) {
    const { node, centre } = instance.blueprint.parts[part];
    const arm = rotate(quatFromZUp(views.xquat, 4 * (body + node)), centre);
    addWrench(
      views,
      body + node,
      scale(force, share),
      scale(add(torque, cross(arm, force)), share),
    );
  }
}

/** Gives the free joint at `qpos` and `dof` the even speed that takes it to the pose `goal[at…]`. */
function steer(
  views: Views,
  qpos: number,
  dof: number,
  goal: Float64Array,
  at: number,
  substep: Substep,
): void {
  const { seconds, left } = substep;
  const shift = subtract(fromZUp(goal, at), fromZUp(views.qpos, qpos));
  const turn = multiply(invert(quatFromZUp(views.qpos, qpos + 3)), quatFromZUp(goal, at + 3));
  [...toZUp(shift), ...toZUp(rotationVector(turn))].forEach((distance, i) => {
    const acceleration = (distance / (seconds * (left + 1)) - views.qvel[dof + i]) / seconds;
    views.qfrc_applied[dof + i] = IMMOVABLE * acceleration;
    views.qacc_warmstart[dof + i] = acceleration;
  });
}

/** Applies what acts on one of our bodies. MuJoCo's kinematics must be up to date. */
export function applyOwnForces(views: Views, member: Member, substep: Substep): void {
  const { blueprint, state } = member.instance;
  applyJoints(views, member, substep.seconds);
  applyMuscles(views, member);
  applyPushes(views, member, substep.pushShare);
  if (!state.isMoved) return;
  for (const { anchor, qpos, dof } of blueprint.roots) {
    if (anchor < 0) continue;
    steer(views, member.qpos + qpos, member.dof + dof, state.anchors, 7 * anchor, substep);
  }
}

/** Applies an MJCF model's controls and pushes. An actuator that is idle has a control of 0. */
export function applyModelForces(
  views: Views,
  { controls, bodies, qpos, dof }: MjcfLayout,
  { actuation: { targets, pushes }, state }: MjcfInstance,
  substep: Substep,
): void {
  controls.forEach((control, motor) => {
    if (control >= 0) views.ctrl[control] = targets[motor] || 0;
  });
  for (const { part, force, torque } of pushes) {
    const share = substep.pushShare;
    if (bodies[part] >= 0) {
      addWrench(views, bodies[part], scale(force, share), scale(torque, share));
    }
  }
  if (state.isMoved) steer(views, qpos, dof, state.anchors, 0, substep);
}
