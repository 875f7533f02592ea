// Where objects and bones stand. Blender has not stored the result since 4.2, only what makes it.

import { THREE } from "../../deps.ts";
import { checkNodeDepth } from "../scene.ts";
import { allowsRest } from "./bone_limits.ts";
import type { Struct } from "./struct.ts";

/** By rotation mode. Blender names the axis that turns first, and three.js the last. */
const EULER_ORDERS = ["ZYX", "YZX", "ZXY", "XZY", "YXZ", "XYZ"] as const;
const [QUATERNION, AXIS_ANGLE] = [0, -1];

const OWN = { euler: "rot", quaternion: "quat", axis: "rotAxis", angle: "rotAngle" };
const DELTA = { euler: "drot", quaternion: "dquat", axis: "drotAxis", angle: "drotAngle" };
const POSED = { ...OWN, euler: "eul" };

const Y_UP = new THREE.Matrix4().set(1, 0, 0, 0, 0, 0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 1);

/** Gives a field of an object or a posed bone: as it is stored, or as keyframes set it. */
export type Values = (owner: Struct, field: string) => number[];

/** The values that the file was saved with. */
export const STORED: Values = (owner, field) => owner.numbers(field);

const vector = (values: number[]): THREE.Vector3 => new THREE.Vector3(...values.slice(0, 3));

/** A 4 × 4 field. */
export const matrixIn = (owner: Struct, field: string): THREE.Matrix4 =>
  new THREE.Matrix4().fromArray(owner.numbers(field));

function rotationOf(owner: Struct, fields: typeof OWN, values: Values): THREE.Quaternion {
  const [mode, turn] = [owner.number("rotmode", 1), new THREE.Quaternion()];
  if (mode === QUATERNION) {
    const [w, x, y, z] = values(owner, fields.quaternion);
    return turn.set(x, y, z, w).normalize();
  }
  if (mode === AXIS_ANGLE) {
    const axis = vector(values(owner, fields.axis)).normalize();
    const [angle = 0] = values(owner, fields.angle);
    return axis.lengthSq() > 0 ? turn.setFromAxisAngle(axis, angle) : turn;
  }
  const order = EULER_ORDERS[mode - 1] ?? EULER_ORDERS[0];
  const angles = vector(values(owner, fields.euler));
  return turn.setFromEuler(new THREE.Euler().setFromVector3(angles, order));
}

/** An object's own location, rotation and scale, with their deltas. */
export function basisOf(object: Struct, values: Values): THREE.Matrix4 {
  const get = (field: string): THREE.Vector3 => vector(values(object, field));
  const [size, factor] = [get("size"), get("dscale")];
  return new THREE.Matrix4().compose(
    get("loc").add(get("dloc")),
    rotationOf(object, DELTA, values).multiply(rotationOf(object, OWN, values)),
    // Until 2.60 the delta was added.
    factor.lengthSq() > 0 ? size.multiply(factor) : size.add(get("dsize")),
  );
}

/** A bone of an armature object. */
export interface Bone {
  readonly data: Struct;
  readonly parent?: string;
  /** From the point `share` of the way from its head to its tail, to the armature's frame. */
  end(share: number): THREE.Matrix4;
  /** Whether constraints, or unusual ways to inherit, bear on it. Only Blender follows those. */
  readonly isIntricate: boolean;
  readonly isAtRest: boolean;
}

const [REST_POSITION, CONNECTED] = [1, 1 << 4];
/** No inherited rotation, no inherited scale, no local location, relative parenting. */
const UNUSUAL = 1 << 9 | 1 << 15 | 1 << 22 | 1 << 23;

/** The posed bones of an armature object, by name. */
export function channelsOf(object: Struct): Map<string, Struct> {
  const channels = object.follow("pose")?.list("chanbase") ?? [];
  return new Map(channels.map((channel) => [channel.text("name"), channel]));
}

/** Whether an armature object shows its pose, and not its Rest Position. */
export const isPosed = (object: Struct): boolean =>
  !((object.follow("data")?.number("flag") ?? 0) & REST_POSITION);

/** The bones of an armature object by name, parents first: posed by `values`, or else at rest. */
export function bonesOf(object: Struct, values?: Values): Map<string, Bone> {
  const poses = values ? channelsOf(object) : new Map<string, Struct>();
  const bones = new Map<string, Bone>();
  const identity = new THREE.Matrix4();
  const isIdentity = ({ elements }: THREE.Matrix4): boolean =>
    elements.every((value, i) => Math.abs(value - identity.elements[i]) < 1e-6);

  function poseOf(pose: Struct | undefined, isConnected: boolean): THREE.Matrix4 {
    if (!pose || !values) return identity;
    const shift = vector(isConnected ? [] : values(pose, "loc"));
    const turn = rotationOf(pose, POSED, values);
    return new THREE.Matrix4().compose(shift, turn, vector(values(pose, "size")));
  }

  // Inverse kinematics reaches up the chain, so one constraint may move any bone.
  const isConstrained = poses.values().some((pose) =>
    pose.list("constraints").some((each) => !(allowsRest(each) && isIdentity(poseOf(pose, false))))
  );

  function add(data: Struct, moved: THREE.Matrix4, depth: number, parent?: string): void {
    const [name, rest, flag] = [data.text("name"), matrixIn(data, "arm_mat"), data.number("flag")];
    const own = poseOf(poses.get(name), (flag & CONNECTED) !== 0);
    const head = moved.clone().multiply(rest).multiply(own);
    const isUnusual = !!(flag & UNUSUAL || data.number("inherit_scale_mode"));
    const toEnd = (share: number) =>
      identity.clone().setPosition(0, share * data.number("length"), 0);
    bones.set(name, {
      data,
      parent,
      end: (share) => toEnd(share).premultiply(head),
      isIntricate: isConstrained || isUnusual || !!bones.get(parent!)?.isIntricate,
      isAtRest: !isConstrained && isIdentity(own),
    });
    const carried = head.clone().multiply(rest.invert());
    for (const child of data.list("childbase")) {
      add(child, carried, checkNodeDepth(depth + 1), name);
    }
  }

  for (const root of object.follow("data")?.list("bonebase") ?? []) add(root, identity, 1);
  return bones;
}

/** A matrix into a frame in Blender's axes, as one into the same frame in ours. */
export const intoYUp = (matrix: THREE.Matrix4): THREE.Matrix4 => Y_UP.clone().multiply(matrix);

/** A matrix between frames in Blender's axes, as one between the same frames in ours. */
export function withYUp(matrix: THREE.Matrix4): THREE.Matrix4 {
  return intoYUp(matrix).multiply(Y_UP.clone().transpose());
}
