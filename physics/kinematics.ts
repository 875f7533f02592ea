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
import type { Solid } from "./geometry/solid.ts";
import type { WorldPart } from "./state.ts";

/** The bodies and parts of a world. It is replaced, never changed, when a body comes, goes or is recoloured. */
export interface BodyIndex {
  readonly bodies: readonly IndexedBody[];
  readonly parts: readonly WorldPart[];
  /** How many joints the bodies have in all. */
  readonly joints: number;
  /** The solid of each part. */
  readonly solids: readonly Solid[];
}

/** A body in a `BodyIndex`. */
export interface IndexedBody {
  readonly body: Body;
  /** Its place in `bodies`. */
  readonly index: number;
  /** The slot of its first part in `parts`. The others follow. */
  readonly first: number;
  /** How many joints the bodies before it have. */
  readonly firstJoint: number;
}

/** The numbers for each part in `Kinematics.motion`: position, rotation, linear and angular velocity. */
export const MOTION = 13;

/** Each part's pose and velocity at one frame, as plain data. */
export interface Kinematics {
  readonly bodyIndex: BodyIndex;
  /** The linear velocity in it is that of the centre of mass. */
  readonly motion: readonly number[];
  /**
   * A position and a velocity for each joint of each body. A hinge's angle counts whole turns.
   * They are 0 for a joint that is neither a hinge nor a slider.
   */
  readonly coordinates: readonly number[];
  /** For each body, the tension of each muscle. */
  readonly tensions: readonly (readonly number[])[];
}

/** What holds the numbers of some parts. */
export type Motion = Pick<Kinematics, "motion">;

/** The parts and joints of one body alone. */
export type BodyState = Pick<Kinematics, "motion" | "coordinates">;

/** A point at which two parts press on each other. */
export interface Contact {
  /** The parts' slots, the lower first. */
  readonly first: number;
  readonly second: number;
  readonly point: Vec3;
  /** A unit vector from the first part into the second. */
  readonly normal: Vec3;
  /** The force on the second part, friction included. The first bears its opposite. */
  readonly force: Vec3;
}

const bodiesByName = memo(({ bodies }: BodyIndex) =>
  // Of unnamed props that are alike in every way, the newest answers.
  new Map(bodies.map((entry) => [entry.body.name, entry]))
);

/** The body of that name, if it is there. */
export function findBody(bodyIndex: BodyIndex, name: string): IndexedBody | undefined {
  return bodiesByName(bodyIndex).get(name);
}

const slotsByLabel = memo(({ parts }: BodyIndex) =>
  new Map(parts.map(({ label }, slot) => [label, slot]))
);

/** The slot of the part with that label, if it is there. */
export function findSlot(bodyIndex: BodyIndex, label: number): number | undefined {
  return slotsByLabel(bodyIndex).get(label);
}

/** How the part in a slot is turned. */
export function rotationAt({ motion }: Motion, slot: number): Quat {
  const at = MOTION * slot + 3;
  return [motion[at], motion[at + 1], motion[at + 2], motion[at + 3]];
}

/** Where the part in a slot is. */
export function poseAt(kinematics: Motion, slot: number): Pose {
  const { motion } = kinematics, at = MOTION * slot;
  return {
    position: [motion[at], motion[at + 1], motion[at + 2]],
    rotation: rotationAt(kinematics, slot),
  };
}

/** How fast the part in a slot turns, in world axes. */
export function spinAt({ motion }: Motion, slot: number): Vec3 {
  const at = MOTION * slot + 10;
  return [motion[at], motion[at + 1], motion[at + 2]];
}

/** The velocity of the centre of mass of the part in a slot. */
export function centreVelocityAt({ motion }: Motion, slot: number): Vec3 {
  const at = MOTION * slot + 7;
  return [motion[at], motion[at + 1], motion[at + 2]];
}

/** The velocity of a point of the world, if it moved with the part in a slot. */
export function velocityAt(kinematics: Kinematics, slot: number, point: Vec3): Vec3 {
  const { bodyIndex } = kinematics;
  const arm = subtract(point, toOuter(poseAt(kinematics, slot), bodyIndex.parts[slot].centre));
  return add(centreVelocityAt(kinematics, slot), cross(spinAt(kinematics, slot), arm));
}
