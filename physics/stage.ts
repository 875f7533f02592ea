import { memo } from "../model/memo.ts";
import type { Body } from "../model/scene.ts";
import { add, cross, type Pose, type Quat, subtract, toOuter, type Vec3 } from "../model/vector.ts";
import type { WorldPart } from "./state.ts";

/** Who is in the world. It is replaced, never changed, when a body comes, goes or is recoloured. */
export interface Roster {
  readonly members: readonly Member[];
  readonly parts: readonly WorldPart[];
}

/** A body in a roster. */
export interface Member {
  readonly body: Body;
  /** Its place in `members`. */
  readonly index: number;
  /** The slot of its first part in `parts`. The others follow. */
  readonly first: number;
}

/** The numbers for each part in `Stage.motion`: position, rotation, linear and angular velocity. */
export const MOTION = 13;

/** All that is solid at one frame, as plain data. */
export interface Stage {
  readonly roster: Roster;
  /** The linear velocity in it is that of the centre of mass. */
  readonly motion: readonly number[];
  /** For each member, the tension of each muscle. */
  readonly tensions: readonly (readonly number[])[];
}

const membersByName = memo(({ members }: Roster) =>
  // Of unnamed props that are alike in every way, the newest answers.
  new Map(members.map((member) => [member.body.name, member]))
);

/** The member of that name, if it is there. */
export function findMember(roster: Roster, name: string): Member | undefined {
  return membersByName(roster).get(name);
}

const slotsByLabel = memo(({ parts }: Roster) =>
  new Map(parts.map(({ label }, slot) => [label, slot]))
);

/** The slot of the part with that label, if it is there. */
export function findSlot(roster: Roster, label: number): number | undefined {
  return slotsByLabel(roster).get(label);
}

/** How the part in a slot is turned. */
export function rotationAt({ motion }: Stage, slot: number): Quat {
  const at = MOTION * slot + 3;
  return [motion[at], motion[at + 1], motion[at + 2], motion[at + 3]];
}

/** Where the part in a slot is. */
export function poseAt(stage: Stage, slot: number): Pose {
  const { motion } = stage, at = MOTION * slot;
  return {
    position: [motion[at], motion[at + 1], motion[at + 2]],
    rotation: rotationAt(stage, slot),
  };
}

/** How fast the part in a slot turns, in world axes. */
export function spinAt({ motion }: Stage, slot: number): Vec3 {
  const at = MOTION * slot + 10;
  return [motion[at], motion[at + 1], motion[at + 2]];
}

/** The velocity of a point of the world, if it moved with the part in a slot. */
export function velocityAt(stage: Stage, slot: number, point: Vec3): Vec3 {
  const { motion, roster } = stage, at = MOTION * slot + 7;
  const arm = subtract(point, toOuter(poseAt(stage, slot), roster.parts[slot].centre));
  return add([motion[at], motion[at + 1], motion[at + 2]], cross(spinAt(stage, slot), arm));
}
