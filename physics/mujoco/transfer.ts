// Lends the state of a group's bodies to a workspace, and takes it back.

import { compose, multiply, ORIGIN, type Vec3 } from "../../model/math/vector.ts";
import { MOTION } from "../kinematics.ts";
import { poseFromZUp } from "./axes.ts";
import type { InstanceState, MjcfInstance } from "./instance.ts";
import { mujoco } from "./library.ts";
import type { Views } from "./views.ts";
import type { Group, Member, MjcfLayout, Workspace } from "./workspace.ts";

/** Where a body's coordinates start. */
interface Start {
  readonly qpos: number;
  readonly dof: number;
}

function loadState(views: Views, { qpos, qvel, qacc }: InstanceState, at: Start): void {
  for (let i = 0; i < qpos.length; i++) views.qpos[at.qpos + i] = qpos[i];
  for (let i = 0; i < qvel.length; i++) {
    views.qvel[at.dof + i] = qvel[i];
    views.qacc_warmstart[at.dof + i] = qacc[i];
  }
}

function loadMemory({ data, views, firstMemory }: Workspace, { state }: MjcfInstance): void {
  const memory = state.memory?.length === firstMemory.length ? state.memory : firstMemory;
  data.time = memory[0];
  let at = 1;
  for (const view of [views.history, views.plastic, views.plugin_state]) {
    view.set(memory.subarray(at, at += view.length));
  }
}

function storeMemory({ data, views }: Workspace, { state }: MjcfInstance): void {
  state.memory = Float64Array.from([
    data.time,
    ...views.history,
    ...views.plastic,
    ...views.plugin_state,
  ]);
}

/** Copies the state of a group's bodies into a workspace. */
export function loadGroup(workspace: Workspace, group: Group): void {
  const { views, members, models } = workspace;
  if (workspace.firstMemory.length > 1) loadMemory(workspace, group.models[0]);
  for (let i = 0; i < members.length; i++) {
    const member = members[i], { state } = member.instance = group.own[i], { anchors } = state;
    loadState(views, state, member);
    for (let at = 0, id = member.mocap; !state.isMoved && at < anchors.length; at += 7, id++) {
      for (let k = 0; k < 3; k++) views.mocap_pos[3 * id + k] = anchors[at + k];
      for (let k = 0; k < 4; k++) views.mocap_quat[4 * id + k] = anchors[at + 3 + k];
    }
  }
  for (let i = 0; i < models.length; i++) {
    const { state } = group.models[i];
    loadState(views, state, models[i]);
    models[i].activations.forEach((address, k) => views.act[address] = state.act[k]);
  }
}

function storeState(views: Views, { qpos, qvel, qacc }: InstanceState, at: Start): void {
  for (let i = 0; i < qpos.length; i++) qpos[i] = views.qpos[at.qpos + i];
  for (let i = 0; i < qvel.length; i++) {
    qvel[i] = views.qvel[at.dof + i];
    qacc[i] = views.qacc_warmstart[at.dof + i];
  }
}

/** Copies the state back into those of a workspace's bodies that `group` lists. */
export function storeGroup(workspace: Workspace, group: Group): void {
  const { views, members, models } = workspace;
  if (workspace.firstMemory.length > 1 && group.models[0]) storeMemory(workspace, group.models[0]);
  for (let i = 0; i < group.own.length; i++) storeState(views, group.own[i].state, members[i]);
  for (let i = 0; i < group.models.length; i++) {
    const { state } = group.models[i];
    storeState(views, state, models[i]);
    models[i].activations.forEach((address, k) => state.act[k] = views.act[address]);
  }
}

/** Writes the pose of a body's point `origin`, and the velocity of its point `centre`. */
function writeMotion(
  { xpos, xquat, xmat, cvel, subtree_com, body_rootid }: Views,
  body: number,
  origin: Vec3,
  centre: Vec3,
  motion: Float64Array,
  at: number,
): void {
  // The indices convert as `axes.ts` does: our (x, y, z) is MuJoCo's (x, −z, y).
  const m = 9 * body, p = 3 * body, v = 6 * body, root = 3 * body_rootid[body];
  const ox = origin[0],
    oy = -origin[2],
    oz = origin[1],
    cx = centre[0],
    cy = -centre[2],
    cz = centre[1];
  motion[at] = xpos[p] + xmat[m] * ox + xmat[m + 1] * oy + xmat[m + 2] * oz;
  motion[at + 1] = xpos[p + 2] + xmat[m + 6] * ox + xmat[m + 7] * oy + xmat[m + 8] * oz;
  motion[at + 2] = 0 - (xpos[p + 1] + xmat[m + 3] * ox + xmat[m + 4] * oy + xmat[m + 5] * oz);
  motion[at + 3] = xquat[4 * body + 1];
  motion[at + 4] = xquat[4 * body + 3];
  motion[at + 5] = 0 - xquat[4 * body + 2];
  motion[at + 6] = xquat[4 * body];
  const x = xpos[p] - subtree_com[root] + xmat[m] * cx + xmat[m + 1] * cy + xmat[m + 2] * cz;
  const y = xpos[p + 1] - subtree_com[root + 1] + xmat[m + 3] * cx + xmat[m + 4] * cy +
    xmat[m + 5] * cz;
  const z = xpos[p + 2] - subtree_com[root + 2] + xmat[m + 6] * cx + xmat[m + 7] * cy +
    xmat[m + 8] * cz;
  motion[at + 7] = cvel[v + 3] + cvel[v + 1] * z - cvel[v + 2] * y;
  motion[at + 8] = cvel[v + 5] + cvel[v] * y - cvel[v + 1] * x;
  motion[at + 9] = 0 - (cvel[v + 4] + cvel[v + 2] * x - cvel[v] * z);
  motion[at + 10] = cvel[v];
  motion[at + 11] = cvel[v + 2];
  motion[at + 12] = 0 - cvel[v + 1];
}

function readOwn(views: Views, { body, instance: { blueprint, state: { motion } } }: Member): void {
  for (let part = 0, at = 0; part < blueprint.parts.length; part++, at += MOTION) {
    const { node, position, rotation, centre, isStill } = blueprint.parts[part];
    if (isStill) continue;
    writeMotion(views, body + node, position, centre, motion, at);
    if (rotation[3] === 1) continue;
    const turned = multiply(
      [motion[at + 3], motion[at + 4], motion[at + 5], motion[at + 6]],
      rotation,
    );
    motion.set(turned, at + 3);
  }
}

function readModel(views: Views, layout: MjcfLayout, { body, model, state }: MjcfInstance): void {
  layout.bodies.forEach((id, part) => {
    const at = MOTION * part, { centre } = model.parts[part].mass;
    if (id >= 0) return writeMotion(views, id, ORIGIN.position, centre, state.motion, at);
    if (!state.isMoved) return;
    const rest = body.creature.parts[part];
    writeMotion(views, layout.carrier, rest.position, rest.position, state.motion, at);
    state.motion.set(
      compose(poseFromZUp(views.xpos, views.xquat, layout.carrier), rest).rotation,
      at + 3,
    );
  });
}

/** Works out the pose and velocity of each part of those of a workspace's bodies that `group` lists. */
export function readGroup({ model, data, views, members, models }: Workspace, group: Group): void {
  mujoco.mj_kinematics(model, data);
  mujoco.mj_comPos(model, data);
  mujoco.mj_comVel(model, data);
  for (let i = 0; i < group.own.length; i++) readOwn(views, members[i]);
  for (let i = 0; i < group.models.length; i++) readModel(views, models[i], group.models[i]);
}
