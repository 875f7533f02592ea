// A model as MuJoCo compiles it, copied out of MuJoCo's memory as plain data.

import { compile, mujoco } from "../library.ts";

/** The arrays of `mjModel` that describe a creature. MuJoCo's `mjmodel.h` explains each. */
const FIELDS = {
  body: ["parentid", "pos", "quat", "ipos", "iquat", "mass", "inertia", "jntnum"],
  jnt: ["type", "bodyid", "pos", "axis", "limited", "range", "stiffness"],
  dof: ["jntid", "damping", "frictionloss"],
  geom: [
    "type",
    "bodyid",
    "pos",
    "quat",
    "size",
    "dataid",
    "contype",
    "conaffinity",
    "friction",
    "group",
    "matid",
    "rgba",
  ],
  pair: ["geom1", "geom2"],
  mesh: [
    "vertadr",
    "vert",
    "normaladr",
    "normal",
    "texcoordadr",
    "texcoord",
    "faceadr",
    "facenum",
    "face",
    "facenormal",
    "facetexcoord",
    "graphadr",
    "graph",
  ],
  hfield: ["size", "nrow", "ncol", "adr", "data"],
  skin: [
    "matid",
    "group",
    "rgba",
    "inflate",
    "vertadr",
    "vertnum",
    "vert",
    "texcoordadr",
    "texcoord",
    "faceadr",
    "facenum",
    "face",
    "boneadr",
    "bonenum",
    "bonebodyid",
    "bonebindpos",
    "bonebindquat",
    "bonevertadr",
    "bonevertnum",
    "bonevertid",
    "bonevertweight",
  ],
  mat: ["texid", "texuniform", "texrepeat", "rgba", "emission"],
  tex: ["width", "height", "data"],
  cam: ["bodyid", "pos", "quat", "fovy", "mode", "resolution", "projection"],
  actuator: [
    "trntype",
    "trnid",
    "ctrladr",
    "ctrlnum",
    "ctrllimited",
    "ctrlrange",
    "forcelimited",
    "forcerange",
    "outadr",
    "gear",
    "gainprm",
    "biasprm",
  ],
} as const;

type Fields = typeof FIELDS;
type Field = { [Kind in keyof Fields]: `${Kind}_${Fields[Kind][number]}` }[keyof Fields];

/** Arrays are in MuJoCo's axes and order. What has no name has an empty one. */
export type CompiledModel =
  & Readonly<Record<Field, Float64Array | Float32Array | Int32Array | Uint8Array>>
  & {
    readonly names: Readonly<Record<"body" | "joint" | "geom" | "camera" | "actuator", string[]>>;
    readonly timestep: number;
    /** Zero where the model switches gravity off. */
    readonly gravity: readonly [number, number, number];
    readonly flexes: number;
  };

/** Compiles a model. Throws an `Error` in MuJoCo's own words. */
export function compiledModel(
  xml: string,
  files: Readonly<Record<string, Uint8Array>> = {},
): CompiledModel {
  const model = compile(xml, files);
  const { opt } = model;
  try {
    const { mjtObj, mjtDisableBit } = mujoco;
    const names = (kind: { value: number }, length: number): string[] =>
      Array.from({ length }, (_, id) => {
        // For a thing with no name, this gives whatever text lies at address 0.
        const name = mujoco.mj_id2name(model, kind.value, id);
        return mujoco.mj_name2id(model, kind.value, name) === id ? name : "";
      });
    const arrays = Object.entries(FIELDS)
      .flatMap(([kind, fields]) => fields.map((field) => `${kind}_${field}` as Field))
      .map((field) => [field, model[field].slice()]);
    const hasGravity = (opt.disableflags & mjtDisableBit.mjDSBL_GRAVITY.value) === 0;
    return {
      ...Object.fromEntries(arrays),
      names: {
        body: names(mjtObj.mjOBJ_BODY, model.nbody),
        joint: names(mjtObj.mjOBJ_JOINT, model.njnt),
        geom: names(mjtObj.mjOBJ_GEOM, model.ngeom),
        camera: names(mjtObj.mjOBJ_CAMERA, model.ncam),
        actuator: names(mjtObj.mjOBJ_ACTUATOR, model.nactuator),
      },
      timestep: opt.timestep,
      gravity: hasGravity ? [...opt.gravity] : [0, 0, 0],
      flexes: model.nflex,
    };
  } finally {
    model.delete();
  }
}
