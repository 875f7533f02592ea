// Where objects and bones stand. Blender has not stored the result since 4.2, only what makes it.

import { THREE } from "../../deps.ts";
import { checkNodeDepth } from "../scene.ts";
import type { Struct } from "./struct.ts";

/** By rotation mode. Blender names the axis that turns first, and three.js the last. */
const EULER_ORDERS = ["ZYX", "YZX", "ZXY", "XZY", "YXZ", "XYZ"] as const;
const [QUATERNION, AXIS_ANGLE] = [0, -1];

const OWN = { euler: "rot", quaternion: "quat", axis: "rotAxis", angle: "rotAngle" };
const DELTA = { euler: "drot", quaternion: "dquat", axis: "drotAxis", angle: "drotAngle" };
const POSED = { ...OWN, euler: "eul" };

const Y_UP = new THREE.Matrix4().set(1, 0, 0, 0, 0, 0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 1);

const vector = (owner: Struct, field: string): THREE.Vector3 =>
  new THREE.Vector3(...owner.numbers(field).slice(0, 3));

/** A 4 × 4 field. */
export const matrixIn = (owner: Struct, field: string): THREE.Matrix4 =>
  new THREE.Matrix4().fromArray(owner.numbers(field));

function rotationOf(owner: Struct, fields: typeof OWN): THREE.Quaternion {
  const [mode, turn] = [owner.number("rotmode", 1), new THREE.Quaternion()];
  if (mode === QUATERNION) {
    const [w, x, y, z] = owner.numbers(fields.quaternion);
    return turn.set(x, y, z, w).normalize();
  }
  if (mode === AXIS_ANGLE) {
    const axis = vector(owner, fields.axis).normalize();
    return axis.lengthSq() > 0 ? turn.setFromAxisAngle(axis, owner.number(fields.angle)) : turn;
  }
  const order = EULER_ORDERS[mode - 1] ?? EULER_ORDERS[0];
  return turn.setFromEuler(new THREE.Euler().setFromVector3(vector(owner, fields.euler), order));
}

/** An object's own location, rotation and scale, with their deltas. */
export function basisOf(object: Struct): THREE.Matrix4 {
  const [size, factor] = [vector(object, "size"), vector(object, "dscale")];
  return new THREE.Matrix4().compose(
    vector(object, "loc").add(vector(object, "dloc")),
    rotationOf(object, DELTA).multiply(rotationOf(object, OWN)),
    // Until 2.60 the delta was added.
    factor.lengthSq() > 0 ? size.multiply(factor) : size.add(vector(object, "dsize")),
  );
}

/** A bone of an armature object. */
export interface Bone {
  /** From the bone's tail, or from `share` of the way there, to the armature's frame. */
  end(share: number): THREE.Matrix4;
  /** Whether constraints, or unusual ways to inherit, bear on it. Only Blender follows those. */
  readonly isIntricate: boolean;
  readonly isAtRest: boolean;
}

const [REST_POSITION, CONNECTED] = [1, 1 << 4];
/** No inherited rotation, no inherited scale, no local location, relative parenting. */
const UNUSUAL = 1 << 9 | 1 << 15 | 1 << 22 | 1 << 23;

/** The bones of an armature object by name, as they are posed. */
export function bonesOf(object: Struct): Map<string, Bone> {
  const armature = object.follow("data");
  const isPosed = !((armature?.number("flag") ?? 0) & REST_POSITION);
  const channels = isPosed && object.follow("pose")?.list("chanbase") || [];
  const poses = new Map(channels.map((channel) => [channel.text("name"), channel]));
  // Inverse kinematics reaches up the chain, so one constraint may move any bone.
  const isConstrained = channels.some((channel) => channel.list("constraints").length > 0);
  const bones = new Map<string, Bone>();
  const identity = new THREE.Matrix4();

  function add(bone: Struct, moved: THREE.Matrix4, isAfterUnusual: boolean, depth: number): void {
    const [name, rest, flag] = [bone.text("name"), matrixIn(bone, "arm_mat"), bone.number("flag")];
    const pose = poses.get(name);
    const shift = pose && !(flag & CONNECTED) ? vector(pose, "loc") : new THREE.Vector3();
    const own = pose
      ? new THREE.Matrix4().compose(shift, rotationOf(pose, POSED), vector(pose, "size"))
      : identity;
    const head = moved.clone().multiply(rest).multiply(own);
    const isUnusual = isAfterUnusual || !!(flag & UNUSUAL || bone.number("inherit_scale_mode"));
    const toEnd = (share: number) =>
      identity.clone().setPosition(0, share * bone.number("length"), 0);
    bones.set(name, {
      end: (share) => toEnd(share).premultiply(head),
      isIntricate: isConstrained || isUnusual,
      isAtRest: !isConstrained &&
        own.elements.every((value, i) => Math.abs(value - identity.elements[i]) < 1e-6),
    });
    const carried = head.clone().multiply(rest.invert());
    for (const child of bone.list("childbase")) {
      add(child, carried, isUnusual, checkNodeDepth(depth + 1));
    }
  }

  for (const root of armature?.list("bonebase") ?? []) add(root, identity, false, 1);
  return bones;
}

/** A matrix between frames in Blender's axes, as one between the same frames in ours. */
export function withYUp(matrix: THREE.Matrix4): THREE.Matrix4 {
  return Y_UP.clone().multiply(matrix).multiply(Y_UP.clone().transpose());
}
