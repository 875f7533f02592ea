// What the matchers share: they compare only the joints that can be seen.

import { memo } from "../../model/memo.ts";
import { embed, NUMBERS_PER_JOINT, type Posture } from "../posture.ts";
import { type PhiSpace, postureAt } from "./phi_space.ts";

/** How many sets of joints stay indexed for one Φ-space. */
const KEPT = 8;

/**
 * Takes postures one by one, each with the Φ-space of the joints that are seen, and explains the
 * last few as experience indices, oldest first.
 */
export type Matcher = (posture: Posture, seen: PhiSpace<unknown>) => number[];

const narrowed = memo((_: PhiSpace<unknown>) => new Map<string, PhiSpace<unknown>>());

/** The same experience, as if the creature had only some of its joints. */
export function withJoints(space: PhiSpace<unknown>, joints: readonly string[]): PhiSpace<unknown> {
  if (joints.length === space.joints.length) return space;
  const known = narrowed(space), key = JSON.stringify(joints);
  if (!known.has(key)) {
    const places = joints.map((name) => NUMBERS_PER_JOINT * space.joints.indexOf(name));
    const postures = new Float32Array(NUMBERS_PER_JOINT * joints.length * space.frames.length);
    for (let index = 0, to = 0; index < space.frames.length; index++) {
      const posture = postureAt(space, index);
      for (const from of places) {
        for (let i = 0; i < NUMBERS_PER_JOINT; i++) postures[to++] = posture[from + i];
      }
    }
    if (known.size === KEPT) known.delete(known.keys().next().value!);
    known.set(key, { frames: space.frames, joints, postures });
  }
  return known.get(key)!;
}

/** Where a posture lies in a Φ-space that may know only some of its joints. */
export function pointIn({ joints }: PhiSpace<unknown>, posture: Posture): Float32Array {
  const isWhole = joints.length === posture.length;
  return embed(
    "A posture",
    isWhole ? posture : posture.filter(({ name }) => joints.includes(name)),
    joints,
  );
}
