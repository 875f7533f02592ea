// Turns a curve into samples between which straight lines stay close to it.

import { countUpTo } from "../keyframes.ts";

/** Samples a second, before those that are not needed are dropped. */
const RATE = 240;
/** A longer clip is sampled more thinly. */
const MAX_EVEN_SAMPLES = 20_000;
/** How long before a key its jump is looked for, in seconds. */
const INSTANT = 1e-5;
/** So that thinning takes linear time. */
const MAX_RUN = 64;

/** When to sample an animation: evenly, at each key, and just before each key. */
export function sampleTimes(duration: number, keyTimes: readonly number[]): number[] {
  const count = Math.min(MAX_EVEN_SAMPLES, Math.ceil(duration * RATE));
  const keys = [...new Set([0, duration, ...keyTimes])]
    .filter((time) => time >= 0 && time <= duration).sort((a, b) => a - b);
  const even = Array.from({ length: count }, (_, i) => i * Math.max(1 / RATE, duration / count))
    .filter((time) => {
      const next = countUpTo(keys, time);
      return time - keys[next - 1] > 2 * INSTANT && keys[next] - time > 2 * INSTANT;
    });
  const before = keys.slice(1).map((time, i) => Math.max(keys[i], time - INSTANT));
  return [...even, ...keys, ...before].sort((a, b) => a - b);
}

/** The samples that are needed for straight lines to pass within `tolerance` of all of them. */
export function thinned(
  times: readonly number[],
  rows: readonly (readonly number[])[],
  tolerance: readonly number[],
): { times: Float32Array; values: Float32Array } {
  const isStraight = (from: number, to: number): boolean => {
    for (let i = from + 1; i < to; i++) {
      const share = (times[i] - times[from]) / (times[to] - times[from]) || 0;
      for (let k = 0; k < tolerance.length; k++) {
        const line = rows[from][k] + share * (rows[to][k] - rows[from][k]);
        if (Math.abs(line - rows[i][k]) > tolerance[k]) return false;
      }
    }
    return true;
  };
  const kept = [0];
  for (let i = 1; i < times.length; i++) {
    const from = kept.at(-1)!;
    if (i === times.length - 1 || i - from >= MAX_RUN || !isStraight(from, i + 1)) kept.push(i);
  }
  return {
    times: Float32Array.from(kept, (i) => times[i]),
    values: Float32Array.from(kept.flatMap((i) => rows[i])),
  };
}
