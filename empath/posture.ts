import * as check from "../model/check.ts";
import type { ProprioceptionEntry } from "../model/scene/readings.ts";

/** The angles of all a creature's joints: what `proprioception` reads. */
export type Posture = readonly ProprioceptionEntry[];

/** The angles of a joint. */
export const AXES = ["heading", "pitch", "roll"] as const;

/** How many numbers `embed` gives for each joint. */
export const NUMBERS_PER_JOINT = 2 * AXES.length;

/** Whether a reading is one of proprioception, with at least one joint. */
export function isPosture(reading: unknown): reading is Posture {
  return Array.isArray(reading) && reading.length > 0 &&
    reading.every((joint) => AXES.every((axis) => typeof joint?.[axis] === "number"));
}

/** The error for joints that are not those `expected` by the experience. */
export function otherBodyPlan(
  what: string,
  found: readonly string[],
  expected: readonly string[],
): Error {
  return new RangeError(
    `${what} has the joints ${check.listed(found)}, but the experience is of another body plan, ` +
      `with the joints ${
        check.listed(expected)
      }. Gather experience with a creature of the same kind.`,
  );
}

/**
 * The sine and cosine of every angle: a point at which −π and π are one, and distances between
 * similar postures are radians. The posture must be of the joints called `names`.
 */
export function embed(what: string, posture: Posture, names: readonly string[]): Float32Array {
  if (!isPosture(posture)) throw check.invalid(what, "a reading of proprioception", posture);
  if (posture.length !== names.length || posture.some(({ name }, i) => name !== names[i])) {
    throw otherBodyPlan(what, posture.map(({ name }) => name), names);
  }
  const point = new Float32Array(NUMBERS_PER_JOINT * names.length);
  let i = 0;
  for (const joint of posture) {
    for (const axis of AXES) {
      if (!Number.isFinite(joint[axis])) throw check.invalid(what, "finite in every angle", joint);
      point[i++] = Math.sin(joint[axis]);
      point[i++] = Math.cos(joint[axis]);
    }
  }
  return point;
}

/** The posture that `embed` made a point of. */
export function unembed(point: Float32Array, names: readonly string[]): Posture {
  const angle = (at: number): number => Math.atan2(point[at], point[at + 1]);
  return names.map((name, joint) => {
    const at = NUMBERS_PER_JOINT * joint;
    return { name, heading: angle(at), pitch: angle(at + 2), roll: angle(at + 4) };
  });
}

/** The squared distance between `point` and the `index`th of `points`, along some of the axes. */
export function squaredDistance(
  points: Float32Array,
  index: number,
  point: Float32Array,
  from = 0,
  to = point.length,
): number {
  const start = index * point.length;
  let sum = 0;
  for (let i = from; i < to; i++) sum += (points[start + i] - point[i]) ** 2;
  return sum;
}

/** The largest turn, the short way round, of any angle between two postures of one creature. */
export function largestTurn(from: Posture, to: Posture): number {
  let largest = 0;
  from.forEach((joint, i) => {
    for (const axis of AXES) {
      const turn = Math.abs(to[i][axis] - joint[axis]);
      largest = Math.max(largest, Math.min(turn, 2 * Math.PI - turn));
    }
  });
  return largest;
}

/** The same turn, between −π and π. */
export function shortWay(angle: number): number {
  return angle - 2 * Math.PI * Math.round(angle / (2 * Math.PI));
}
