// Turns observations, at any times and with any joints left out, into one posture for each frame.

import * as check from "../model/check.ts";
import type { ProprioceptionEntry } from "../model/scene/readings.ts";
import { AXES, isPosture, otherBodyPlan, type Posture, shortWay } from "./posture.ts";

/** A joint that drops out of sight is taken to stay where it was for this many seconds. */
const BLINK = 0.1;
/**
 * Noise is judged by the smoothest `share` of this many observations, as the rest may be motion.
 */
const QUIET = { observations: 240, share: 0.1 };

/**
 * What is seen of a creature: a reading of proprioception, from which joints may be left out. It
 * needs its time, in seconds, unless one comes in every frame.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import type { Observation } from "@cortex/cortex";
 *
 * const joints = [{ name: "knee", heading: 0, pitch: 0, roll: 0.5 }];
 * const thirdOfAVideo: Observation = { joints, time: 2 / 30 };
 * assert.ok("time" in thirdOfAVideo);
 * ```
 */
export type Observation =
  | readonly ProprioceptionEntry[]
  | { readonly joints: readonly ProprioceptionEntry[]; readonly time: number };

/** One frame's posture. */
export interface Observed {
  /** Every joint. One that is not seen is as it last was, or at rest. */
  readonly posture: Posture;
  /** The names of those that are seen. */
  readonly seen: readonly string[];
  /** About how far off each angle that is seen may be, by noise and by lying between sightings. */
  readonly uncertainty: number;
}

/** A joint as it was seen at a time. */
interface Sighting {
  readonly time: number;
  readonly joint: ProprioceptionEntry;
}

/** `time`, if it is a number of seconds after `before`. */
function checkLater(time: number, before: number): number {
  if (check.finite("The time of an observation", time) > before) return time;
  throw new RangeError(
    `An observation at ${time} s follows one at ${before} s. Give them in order, in seconds.`,
  );
}

function checkJoints(joints: Posture, names: readonly string[]): void {
  const what = "The watched creature";
  if (!isPosture(joints) && !(Array.isArray(joints) && (joints as Posture).length === 0)) {
    throw check.invalid(what, "a reading of proprioception", joints);
  }
  for (const joint of joints) {
    if (!names.includes(joint.name)) {
      throw otherBodyPlan(
        what,
        joints.map(({ name }) => name),
        names,
      );
    }
    if (AXES.every((axis) => Number.isFinite(joint[axis]))) continue;
    throw check.invalid(what, "finite in every angle (leave out a joint that is not seen)", joint);
  }
}

/** A joint at a time between its last two sightings, on the parabola through its last three. */
function between([last, before, first]: readonly Sighting[], time: number): ProprioceptionEntry {
  if (!before || time > last.time - 1e-9) return last.joint;
  const span = last.time - before.time;
  const [heading, pitch, roll] = AXES.map((axis) => {
    const slope = shortWay(last.joint[axis] - before.joint[axis]) / span;
    // Across a gap, the earlier motion says nothing.
    const bend = first && span < 2.5 * (before.time - first.time)
      ? (slope - shortWay(before.joint[axis] - first.joint[axis]) / (before.time - first.time)) /
        (last.time - first.time)
      : 0;
    return shortWay(last.joint[axis] + (time - last.time) * (slope + bend * (time - before.time)));
  });
  return { name: last.joint.name, heading, pitch, roll };
}

/** The largest third difference of any angle in a joint's last four sightings. */
function roughness(sightings: readonly Sighting[]): number {
  return Math.max(...AXES.map((axis) => {
    const [a, b, c] = [0, 1, 2].map((i) =>
      shortWay(sightings[i].joint[axis] - sightings[i + 1].joint[axis])
    );
    return Math.abs(a - 2 * b + c);
  }));
}

/**
 * Takes observations of the joints called `names`, and gives the frames, `fps` a second, that have
 * passed since the last: none, one or several, but at most the last `limit`.
 */
export function observer(
  names: readonly string[],
  fps: number,
  limit: number,
): (observation: Observation, stray?: unknown) => Observed[] {
  // For each joint, the latest first.
  const sightings = new Map(names.map((name): [string, Sighting[]] => [name, []]));
  const roughnesses: number[] = [];
  let start: number | undefined, latest = -Infinity, frames = 0, seen = names;
  return (observation, stray) => {
    // A whole number may be the index that `map` passes.
    if (typeof stray === "number" && !Number.isInteger(stray)) {
      throw new TypeError("The time goes with the joints, as in imagine({ joints, time }).");
    }
    const { joints, time: given } = "joints" in Object(observation)
      ? observation as Exclude<Observation, Posture>
      : { joints: observation as Posture, time: undefined };
    checkJoints(joints, names);
    const time = checkLater(given ?? (start === undefined ? 0 : latest + 1 / fps), latest);
    start ??= time;
    latest = time;
    for (const joint of joints) {
      const list = sightings.get(joint.name)!;
      if (list.unshift({ time, joint }) > 4) list.pop();
    }
    const inSight = names.filter((name) => time - sightings.get(name)![0]?.time <= BLINK);
    if (inSight.length > 0) seen = inSight;
    const steady = joints.map(({ name }) => sightings.get(name)!).filter(({ length }) =>
      length === 4
    );
    const rough = steady.reduce((sum, list) => sum + roughness(list) / steady.length, 0);
    if (steady.length > 0 && roughnesses.push(rough) > QUIET.observations) roughnesses.shift();
    // Noise alone makes third differences whose quietest tenth is about twice its own size.
    const noise =
      (Float32Array.from(roughnesses).sort()[Math.floor(QUIET.share * roughnesses.length)] ?? 0) /
      2;
    const due = Math.floor((time - start) * fps + 0.25) + 1, observed: Observed[] = [];
    const first = Math.max(frames, due - limit);
    for (frames = first; frames < due; frames++) {
      const moment = given === undefined ? time : start + frames / fps;
      const posture = [...sightings].map(([name, list]) =>
        list.length > 0 ? between(list, moment) : { name, heading: 0, pitch: 0, roll: 0 }
      );
      // A parabola misses a cubic by up to a sixteenth of its third difference.
      const isExact = Math.abs(moment - time) < 0.01 / fps && due - first === 1;
      observed.push({ posture, seen, uncertainty: noise + (isExact ? 0 : rough / 16) });
    }
    return observed;
  };
}
