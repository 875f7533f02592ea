// Pieces for writing action predicates: functions from experience, oldest first, to true or false.

import * as check from "../model/check.ts";
import type { ProprioceptionEntry } from "../model/scene/readings.ts";
import { isPosture, largestTurn } from "./posture.ts";

/**
 * The last `count` frames of an experience, or all of them if there are fewer.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { lastFrames } from "@cortex/cortex";
 *
 * assert.deepEqual(lastFrames(["first", "second", "third"], 2), ["second", "third"]);
 * ```
 */
export function lastFrames<Moment>(experience: readonly Moment[], count: number): Moment[] {
  check.whole("The count of lastFrames", count, 0);
  return experience.slice(Math.max(0, experience.length - count));
}

/**
 * The frequency at which a short signal swings most about its mean, whatever its phase; 0 if it is
 * constant. It is in Hz given the `rate` of samples a second, and else in cycles over the signal.
 * The work grows with the square of the length: for sound, use `cochlea`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { dominantFrequency } from "@cortex/cortex";
 *
 * assert.equal(dominantFrequency([1, 1, 0, 0, 1, 1, 0, 0]), 2);
 * assert.equal(dominantFrequency([1, 1, 0, 0, 1, 1, 0, 0], 60), 15);
 * ```
 */
export function dominantFrequency(signal: ArrayLike<number>, rate?: number): number {
  if (rate !== undefined) check.positive("The rate of a signal", rate);
  // Measuring from the first sample makes a constant signal exactly 0.
  const swings = Array.from(signal, (x) => check.finite("A signal's sample", x) - signal[0]);
  let best = { cycles: 0, power: 0 };
  for (let cycles = 1; cycles <= swings.length / 2; cycles++) {
    // Goertzel's recurrence for one term of the Fourier transform.
    const factor = 2 * Math.cos(2 * Math.PI * cycles / swings.length);
    let last = 0, before = 0;
    for (const swing of swings) {
      const next = swing + factor * last - before;
      before = last;
      last = next;
    }
    const power = last ** 2 + before ** 2 - factor * last * before;
    // A lone spike holds every frequency alike, and rounding must not choose among them.
    if (power > best.power * (1 + 1e-9)) best = { cycles, power };
  }
  return rate && best.cycles ? best.cycles * rate / swings.length : best.cycles;
}

/**
 * Whether, in some readings of proprioception, every angle stayed within `tolerance` radians of
 * where it ends.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { isStill } from "@cortex/cortex";
 *
 * const knee = (roll: number) => [{ name: "knee", heading: 0, pitch: 0, roll }];
 * assert.ok(isStill([knee(0.5), knee(0.51), knee(0.5)]));
 * ```
 */
export function isStill(
  postures: readonly (readonly ProprioceptionEntry[])[],
  tolerance = 0.05,
): boolean {
  check.nonNegative("The tolerance of isStill", tolerance);
  const last = postures[postures.length - 1];
  return postures.every((posture) => {
    if (!isPosture(posture) || posture.length !== last.length) {
      throw check.invalid("Each posture of isStill", "one creature's proprioception", posture);
    }
    return largestTurn(posture, last) <= tolerance;
  });
}
