// Views of MuJoCo's arrays. Asking the bindings for one costs as much as a small step does.

import { compile, memory, type MjData, type MjModel, mujoco } from "./library.ts";

const MODEL_DOUBLES = [
  "body_margin",
  "dof_armature",
  "dof_invweight0",
  "geom_aabb",
  "geom_friction",
  "geom_gap",
  "geom_margin",
  "geom_rbound",
  "geom_size",
  "geom_solimp",
  "geom_solref",
  "jnt_margin",
  "pair_gap",
  "tendon_frictionloss",
] as const;
const MODEL_INTS = [
  "body_rootid",
  "geom_bodyid",
  "geom_condim",
  "geom_dataid",
  "geom_type",
  "mesh_vertadr",
  "mesh_vertnum",
  "pair_geom1",
  "pair_geom2",
] as const;
const DATA_DOUBLES = [
  "act",
  "cinert",
  "ctrl",
  "cvel",
  "geom_xmat",
  "geom_xpos",
  "geom_xquat",
  "history",
  "mocap_pos",
  "mocap_quat",
  "plastic",
  "plugin_state",
  "qacc",
  "qacc_smooth",
  "qacc_warmstart",
  "qfrc_applied",
  "qfrc_constraint",
  "qpos",
  "qvel",
  "subtree_com",
  "xfrc_applied",
  "xmat",
  "xpos",
  "xquat",
] as const;

/** The arrays that keep their places, under MuJoCo's names. They are empty once its memory grows. */
export type Views =
  & Readonly<Record<(typeof MODEL_DOUBLES | typeof DATA_DOUBLES)[number], Float64Array>>
  & Readonly<Record<typeof MODEL_INTS[number], Int32Array>>
  & {
    readonly mesh_vert: Float32Array;
    readonly tendon_limited: Uint8Array;
    readonly gravity: Float64Array;
    /** All of MuJoCo's memory, for the arrays of `rowAddresses`. */
    readonly doubles: Float64Array;
    readonly ints: Int32Array;
    /** Where the data's own fields lie in `ints`. */
    readonly fields: number;
    /** For each kind of warning, what the last was about and how many there have been. */
    readonly warnings: Int32Array;
  };

/** MuJoCo's numbers for its warnings that the arena is full. */
export const CONTACTS_FULL = 1, ROWS_FULL = 2;

/** Fresh views of a model and its data. */
export function viewsOf(model: MjModel, data: MjData): Views {
  return Object.fromEntries([
    ...([...MODEL_DOUBLES, ...MODEL_INTS, "mesh_vert", "tendon_limited"] as const).map((
      name,
    ) => [name, model[name]]),
    ...DATA_DOUBLES.map((name) => [name, data[name]]),
    ["gravity", model.opt.gravity],
    ["doubles", new Float64Array(memory.buffer)],
    ["ints", new Int32Array(memory.buffer)],
    // They follow this field. The bindings only hand out copies.
    ["warnings", new Int32Array(memory.buffer, data.solver_fwdinv.byteOffset + 16, 14)],
    ["fields", data.energy.byteOffset >> 2],
  ]);
}

const ROW_ARRAYS = [
  "efc_type",
  "efc_id",
  "efc_J_rownnz",
  "efc_J_rowadr",
  "efc_J_colind",
  "efc_J",
  "efc_pos",
  "efc_D",
  "efc_R",
  "efc_vel",
  "efc_aref",
  "efc_force",
] as const;
type RowArray = typeof ROW_ARRAYS[number];

/** Finds where the data keeps its pointer to each array of constraint rows, on a small model. */
function findPointers(): Record<RowArray, number> {
  const model = compile(`<mujoco><size memory="1M"/>
    <option jacobian="sparse"><flag island="disable"/></option><worldbody>
    <geom size="1" pos="1 0 0"/><body><freejoint/><geom size="1"/></body></worldbody></mujoco>`);
  const data = new mujoco.MjData(model);
  mujoco.mj_forward(model, data);
  const fields = new Int32Array(memory.buffer, data.energy.byteOffset, 1000);
  // An empty array starts where the next does, so the last pointer that matches is the one.
  const last = fields.indexOf(data.efc_force.byteOffset);
  const found = ROW_ARRAYS.map((name) => [name, fields.lastIndexOf(data[name].byteOffset, last)]);
  data.delete();
  model.delete();
  return Object.fromEntries(found);
}

const POINTERS = findPointers();

/** Where each array of rows starts in `doubles` or `ints`. MuJoCo moves them in every step. */
export type RowAddresses = Readonly<Record<RowArray, number>>;

/** The addresses of the rows that `mj_makeConstraint` last made. */
export function rowAddresses({ ints, fields }: Views): RowAddresses {
  return {
    efc_type: ints[fields + POINTERS.efc_type] >> 2,
    efc_id: ints[fields + POINTERS.efc_id] >> 2,
    efc_J_rownnz: ints[fields + POINTERS.efc_J_rownnz] >> 2,
    efc_J_rowadr: ints[fields + POINTERS.efc_J_rowadr] >> 2,
    efc_J_colind: ints[fields + POINTERS.efc_J_colind] >> 2,
    efc_J: ints[fields + POINTERS.efc_J] >> 3,
    efc_pos: ints[fields + POINTERS.efc_pos] >> 3,
    efc_D: ints[fields + POINTERS.efc_D] >> 3,
    efc_R: ints[fields + POINTERS.efc_R] >> 3,
    efc_vel: ints[fields + POINTERS.efc_vel] >> 3,
    efc_aref: ints[fields + POINTERS.efc_aref] >> 3,
    efc_force: ints[fields + POINTERS.efc_force] >> 3,
  };
}
