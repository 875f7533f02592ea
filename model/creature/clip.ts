// Keyframes, and their values at any time.

import { THREE } from "../../deps.ts";
import * as check from "../check.ts";
import type { Pose } from "../math/vector.ts";

/**
 * What happens at a clip's end: it stays there, begins again, or plays backwards.
 *
 * @example
 * ```ts
 * import type { LoopMode } from "@cortex/cortex";
 *
 * const thereAndBack: LoopMode = "pingpong";
 * ```
 */
export type LoopMode = "once" | "repeat" | "pingpong";

/** The modes in which a clip can loop. */
export const LOOP_MODES: readonly LoopMode[] = ["once", "repeat", "pingpong"];

/** The values of one part or motor over time. */
export type Track = Clip["parts"][number];

/**
 * Keyframes that `animate` plays, with straight lines between them. Loaders bake curves into such
 * samples.
 *
 * @example
 * ```ts
 * import type { Clip } from "@cortex/cortex";
 *
 * const knee = { name: "knee", times: Float32Array.of(0, 2), values: Float32Array.of(0, 1) };
 * const bend: Clip = { name: "bend", duration: 2, parts: [], motors: [knee] };
 * ```
 */
export interface Clip {
  /** What `animate` takes as `clip`. */
  readonly name: string;
  /** In seconds. */
  readonly duration: number;
  /** What the file asks for. Default `"once"`. */
  readonly loop?: LoopMode;
  /** Marks the clip that `animate` plays when it is given none. */
  readonly isDefault?: boolean;
  /** The poses of fixed parts. */
  readonly parts: readonly {
    /** The part or the motor. */
    readonly name: string;
    /** Seconds from the clip's start, in rising order. A time that is given twice makes a jump. */
    readonly times: Float32Array;
    /** For each time: a motor's target, or a part's position and rotation in the creature's frame. */
    readonly values: Float32Array;
  }[];
  /** The targets of motors. */
  readonly motors: Clip["parts"];
}

const POSE = 7;

function checkTracks(
  owner: string,
  kind: string,
  tracks: readonly Track[],
  width: number,
  targets: readonly { readonly name: string }[],
): void {
  if (!Array.isArray(tracks)) throw check.invalid(`The ${kind}s of ${owner}`, "a list", tracks);
  const names = targets.map(({ name }) => name);
  for (const { name, times, values } of tracks as readonly Track[]) {
    if (!names.includes(name)) {
      throw check.unknownName(`For ${owner}, the creature`, kind, name, names);
    }
    if (
      !times?.length || !times.every((time, i) => time < Infinity && time >= (times[i - 1] ?? 0))
    ) {
      throw check.invalid(`The times of "${name}" in ${owner}`, "rising, from 0 or later", times);
    }
    if (values?.length !== width * times.length || !values.every(Number.isFinite)) {
      const required = `${width} finite numbers for each time`;
      throw check.invalid(`The values of "${name}" in ${owner}`, required, values);
    }
  }
}

/** `clip`, if these parts and motors can play it. */
export function checkClip(
  owner: string,
  clip: Clip,
  parts: readonly { readonly name: string; readonly mass: number }[],
  motors: readonly { readonly name: string }[],
): Clip {
  check.knownOptions(`The ${owner}`, clip, [
    "name",
    "duration",
    "loop",
    "isDefault",
    "parts",
    "motors",
  ]);
  check.nonNegative(`The duration of ${owner}`, clip.duration);
  check.oneOf(`The loop of ${owner}`, clip.loop ?? "once", LOOP_MODES);
  checkTracks(owner, "fixed part", clip.parts, POSE, parts.filter(({ mass }) => mass === 0));
  checkTracks(owner, "motor", clip.motors, 1, motors);
  return clip;
}

/** The samples on either side of a time, and how far it is from the first to the second. */
function locate({ times }: Track, time: number): [before: number, after: number, share: number] {
  let low = 0, high = times.length - 1;
  // Rounded as the times are, so that a jump falls on its own frame.
  const rounded = Math.fround(time);
  if (rounded < times[0]) return [0, 0, 0];
  if (rounded >= times[high]) return [high, high, 0];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (times[middle] <= rounded) low = middle;
    else high = middle;
  }
  return [low, high, (rounded - times[low]) / (times[high] - times[low])];
}

/** A motor's target at a time. */
export function valueAtTime(track: Track, time: number): number {
  const [before, after, share] = locate(track, time);
  return THREE.MathUtils.lerp(track.values[before], track.values[after], share);
}

/** A part's pose at a time. */
export function poseAtTime(track: Track, time: number): Pose {
  const [before, after, share] = locate(track, time), { values } = track;
  const [from, to] = [before, after].map((sample) => ({
    position: new THREE.Vector3().fromArray(values, POSE * sample),
    rotation: new THREE.Quaternion().fromArray(values, POSE * sample + 3).normalize(),
  }));
  return {
    position: from.position.lerp(to.position, share).toArray(),
    rotation: from.rotation.slerp(to.rotation, share).toArray(),
  };
}
