import { memo } from "../model/memo.ts";
import type { Body } from "../model/scene/scene.ts";
import {
  add,
  cross,
  type Pose,
  type Quat,
  subtract,
  toOuter,
  type Vec3,
} from "../model/math/vector.ts";
import type { WorldPart } from "./state.ts";

/** Who is in the world. It is replaced, never changed, when a body comes, goes or is recoloured. */
export interface BodyIndex {
  readonly bodies: readonly IndexedBody[];
  readonly parts: readonly WorldPart[];
}

/** A body in a bodyIndex. */
export interface IndexedBody {
  readonly body: Body;
  /** Its place in `bodies`. */
  readonly index: number;
  /** The slot of its first part in `parts`. The others follow. */
  readonly first: number;
}

/** The numbers for each part in `Kinematics.motion`: position, rotation, linear and angular velocity. */
export const MOTION = 13;

/** All that is solid at one frame, as plain data. */
export interface Kinematics {
  readonly bodyIndex: BodyIndex;
  /** The linear velocity in it is that of the centre of mass. */
  readonly motion: readonly number[];
  /** For each entry, the tension of each muscle. */
  readonly tensions: readonly (readonly number[])[];
}

const membersByName = memo(({ bodies }: BodyIndex) =>
  // Of unnamed props that are alike in every way, the newest answers.
  new Map(bodies.map((entry) => [entry.body.name, entry]))
);

/** The entry of that name, if it is there. */
export function findBody(bodyIndex: BodyIndex, name: string): IndexedBody | undefined {
  return membersByName(bodyIndex).get(name);
}

const slotsByLabel = memo(({ parts }: BodyIndex) =>
  new Map(parts.map(({ label }, slot) => [label, slot]))
);

/** The slot of the part with that label, if it is there. */
export function findSlot(bodyIndex: BodyIndex, label: number): number | undefined {
  return slotsByLabel(bodyIndex).get(label);
}

/** How the part in a slot is turned. */
export function rotationAt({ motion }: Kinematics, slot: number): Quat {
  const at = MOTION * slot + 3;
  return [motion[at], motion[at + 1], motion[at + 2], motion[at + 3]];
}

/** Where the part in a slot is. */
export function poseAt(kinematics: Kinematics, slot: number): Pose {
  const { motion } = kinematics, at = MOTION * slot;
  return {
    position: [motion[at], motion[at + 1], motion[at + 2]],
    rotation: rotationAt(kinematics, slot),
  };
}

/** How fast the part in a slot turns, in world axes. */
export function spinAt({ motion }: Kinematics, slot: number): Vec3 {
  const at = MOTION * slot + 10;
  return [motion[at], motion[at + 1], motion[at + 2]];
}

/** The velocity of a point of the world, if it moved with the part in a slot. */
export function velocityAt(kinematics: Kinematics, slot: number, point: Vec3): Vec3 {
  const { motion, bodyIndex } = kinematics, at = MOTION * slot + 7;
  const arm = subtract(point, toOuter(poseAt(kinematics, slot), bodyIndex.parts[slot].centre));
  return add([motion[at], motion[at + 1], motion[at + 2]], cross(spinAt(kinematics, slot), arm));
}
