// Actions that are defined by examples: a moment is whichever action's examples it feels most like.

import * as check from "../../model/check.ts";
import { memo } from "../../model/memo.ts";
import type { Frame } from "../../model/scene/readings.ts";
import { AXES, isPosture, squaredDistance } from "../posture.ts";

/** Differences under this, in radians, tension or pressure, never count for much. */
const MIN_SPREAD = 0.05;
/**
 * A moment may be this many spreads from an example in the mean, or this share of the way to
 * another action's.
 */
const REACH = { spreads: 1, share: 0.6 };
/** About this many moments are kept of each action. */
const MOMENTS = 200;

/**
 * Whether an action is under way at the end of some frames, which go from oldest to newest.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import type { ActionPredicate } from "@cortex/cortex";
 *
 * const hasWaited: ActionPredicate = (frames) => frames.length >= 60;
 * assert.ok(!hasWaited([]));
 * ```
 */
export type ActionPredicate = (experience: readonly Frame<unknown>[]) => boolean;

/** A joint's angles, a muscle's tension, or how much of a skin is pressed. */
function numbersOf(entry: Record<string, unknown>): number[] {
  if (isPosture([entry])) return AXES.map((axis) => entry[axis] as number);
  if (typeof entry?.tension === "number") return [entry.tension];
  const { distance, length } = entry ?? {};
  if (!(distance instanceof Float32Array && length instanceof Float32Array)) return [];
  // The root makes a light touch count.
  return [
    Math.sqrt(distance.reduce((sum, each, i) => sum + 1 - each / length[i], 0) / distance.length) ||
    0,
  ];
}

/** What describes the end of some frames: each number's last value, and its spread over them. */
function describer(first: Frame<unknown>): (frames: readonly Frame<unknown>[]) => Float32Array {
  const numbersIn = (reading: unknown): number[] =>
    Array.isArray(reading) ? reading.flatMap(numbersOf) : [];
  const sizes = Object.entries(first.senses as object)
    .map(([name, reading]) => ({ name, size: numbersIn(reading).length })).filter(({ size }) =>
      size > 0
    );
  if (sizes.length === 0) {
    throw new TypeError(
      "The examples of actions need `proprioception`, `movement` or `touch` among their senses.",
    );
  }
  const rowOf = memo((senses: Record<string, unknown>) =>
    sizes.flatMap(({ name, size }) => {
      const numbers = numbersIn(senses[name]);
      if (numbers.length === size) return numbers;
      throw check.invalid(
        `The sense "${name}" of each frame`,
        "as in the first example",
        senses[name],
      );
    })
  );
  return (frames) => {
    const rows = frames.map(({ senses }) => rowOf(senses as Record<string, unknown>));
    const spreads = rows[0].map((_, i) => deviation(rows.map((row) => row[i])));
    return Float32Array.from([...rows.at(-1)!, ...spreads]);
  };
}

function deviation(values: readonly number[]): number {
  const mean = values.reduce((sum, value) => sum + value) / values.length;
  return Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length);
}

const distanceTo = (points: readonly Float32Array[], point: Float32Array): number =>
  Math.sqrt(
    points.reduce((least, each) => Math.min(least, squaredDistance(each, 0, point)), Infinity) /
      point.length,
  );

/**
 * Defines actions by a few stretches of experience each, in place of predicates written by hand. It
 * compares joint angles, tensions and touch, and how they vary over the last `window` (32) frames.
 * At most one action holds at a time, and none for a moment that is unlike all the examples.
 *
 * @param examples For each action's name, one or more lists of consecutive frames.
 * @throws If a stretch is shorter than the window, or its senses differ from the others'.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { learnActions } from "@cortex/cortex";
 *
 * const knee = (angleAt: (index: number) => number) =>
 *   Array.from({ length: 60 }, (_, index) => {
 *     const joints = [{ name: "knee", heading: 0, pitch: 0, roll: angleAt(index) }];
 *     return { index, time: index / 60, senses: { joints } };
 *   });
 * const { kneeling, kicking } = learnActions({
 *   kneeling: [knee(() => 1.5)],
 *   kicking: [knee((index) => 0.5 * Math.sin(index / 3))],
 * });
 * const seen = knee((index) => 0.45 * Math.cos(index / 4));
 * assert.deepEqual([kneeling(seen), kicking(seen)], [false, true]);
 * ```
 */
export function learnActions<Name extends string>(
  examples: Readonly<Record<Name, readonly (readonly Frame<unknown>[])[]>>,
  options: { readonly window?: number } = {},
): Record<Name, ActionPredicate> {
  check.knownOptions("learnActions", options, ["window"]);
  const window = check.whole("The window of learnActions", options.window ?? 32, 1);
  const actions = Object.entries<readonly (readonly Frame<unknown>[])[]>(examples ?? {});
  if (actions.length === 0) {
    throw check.invalid("The examples", "such as { resting: [frames] }", examples);
  }
  for (const [name, stretches] of actions) {
    const isStretch = (frames: readonly Frame<unknown>[]): boolean =>
      frames?.length >= window && !!frames[0]?.senses;
    if (Array.isArray(stretches) && stretches.length > 0 && stretches.every(isStretch)) continue;
    throw check.invalid(
      `The examples of "${name}"`,
      `lists of ${window} frames (the window) or more`,
      stretches,
    );
  }
  const describe = describer(actions[0][1][0][0]);
  const described = actions.map(([, stretches]) => {
    const stride = Math.ceil(stretches.flat().length / MOMENTS);
    return stretches.flatMap((frames) =>
      frames.flatMap((_, start) =>
        start % stride === 0 && start + window <= frames.length
          ? [describe(frames.slice(start, start + window))]
          : []
      )
    );
  });
  // What varies within an action tells little about which it is.
  const spreads = described[0][0].map((_, i) =>
    MIN_SPREAD +
    Math.hypot(...described.map((points) => deviation(points.map((point) => point[i])))) /
      Math.sqrt(actions.length)
  );
  const scaled = (point: Float32Array): Float32Array => point.map((value, i) => value / spreads[i]);
  const known = described.map((points) => points.map(scaled));
  const reaches = known.map((points, action) => {
    const others = known.filter((_, i) => i !== action).flat();
    const gap = others.length > 0
      ? Math.min(...points.map((point) => distanceTo(others, point)))
      : 0;
    return Math.max(REACH.spreads, REACH.share * gap);
  });
  const holds = (action: number): ActionPredicate => (experience) => {
    if (experience.length === 0) return false;
    const point = scaled(describe(experience.slice(-window)));
    const distances = known.map((points) => distanceTo(points, point));
    return distances.indexOf(Math.min(...distances)) === action &&
      distances[action] <= reaches[action];
  };
  return Object.fromEntries(actions.map(([name], i) => [name, holds(i)])) as Record<
    Name,
    ActionPredicate
  >;
}
