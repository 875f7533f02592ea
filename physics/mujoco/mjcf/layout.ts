// Where an MJCF model's parts, joints and motors lie in a compiled model.

import type { MjcfInstance } from "../instance.ts";
import { type MjModel, mujoco } from "../library.ts";
import type { MjcfLayout } from "../workspace.ts";
import { modelOfGeom, prefixOf } from "./attach.ts";

/** MuJoCo's numbers for the types of joint. */
export const FREE = 0, BALL = 1;

const { mjOBJ_ACTUATOR, mjOBJ_BODY, mjOBJ_GEOM, mjOBJ_JOINT } = mujoco.mjtObj;

/** The layout of a group's `index`th model. */
export function mjcfLayoutOf(model: MjModel, instance: MjcfInstance, index: number): MjcfLayout {
  const { parts, joints, motors } = instance.body.creature, prefix = prefixOf(index);
  const idOf = (type: { value: number }, name: string): number =>
    mujoco.mj_name2id(model, type.value, prefix + name);
  const bodies = parts.map(({ name }) => idOf(mjOBJ_BODY, name));
  const named = joints.map(({ name }) => idOf(mjOBJ_JOINT, name));
  const actuators = motors.map(({ name }) => idOf(mjOBJ_ACTUATOR, name));
  const { jnt_bodyid, jnt_type, jnt_qposadr, jnt_dofadr, body_rootid } = model;
  const carrier = idOf(mjOBJ_BODY, "");
  const roots = new Set([...bodies, carrier].map((body) => body_rootid[body]));
  const ids = [...jnt_type.keys()].filter((id) => roots.has(body_rootid[jnt_bodyid[id]]));
  const [qpos, dof] = ids.length > 0 ? [jnt_qposadr[ids[0]], jnt_dofadr[ids[0]]] : [0, 0];
  const total = (sizes: number[]): number => ids.reduce((sum, id) => sum + sizes[jnt_type[id]], 0);
  const { actuator_ctrladr, actuator_ctrlnum, actuator_actadr, actuator_actnum } = model;
  return {
    qpos,
    dof,
    nq: total([7, 4, 1, 1]),
    nv: total([6, 3, 1, 1]),
    joints: ids.map((id) => ({
      type: jnt_type[id],
      qpos: jnt_qposadr[id] - qpos,
      dof: jnt_dofadr[id] - dof,
      part: bodies.indexOf(jnt_bodyid[id]),
      index: named.indexOf(id),
    })),
    bodies,
    carrier,
    partNames: parts.map(({ name }) => name),
    controls: actuators.map((id) => actuator_ctrlnum[id] > 0 ? actuator_ctrladr[id] : -1),
    activations: actuators.flatMap((id) =>
      Array.from({ length: actuator_actnum[id] }, (_, i) => actuator_actadr[id] + i)
    ),
  };
}

/** Which of a group's models a geom belongs to, or −1, and which of its parts. */
export function partOfGeom(
  model: MjModel,
  layouts: readonly MjcfLayout[],
  geom: number,
): [index: number, part: number] {
  const index = modelOfGeom(model, geom);
  if (index < 0) return [-1, 0];
  const { bodies, partNames } = layouts[index];
  const name = mujoco.mj_id2name(model, mjOBJ_GEOM.value, geom).slice(prefixOf(index).length);
  // A plane, or a geom of the world body, is a part of its own.
  const candidates = [
    partNames.findIndex((each, part) => [name, `${name}-geom`].includes(each) && bodies[part] < 0),
    bodies.indexOf(model.geom_bodyid[geom]),
    partNames.indexOf("world"),
    bodies.indexOf(-1),
  ];
  return [index, candidates.find((part) => part >= 0) ?? 0];
}
