import * as check from "../check.ts";

/**
 * A seeded stand-in for `Math.random`, so that an experiment that draws lots still repeats.
 *
 * @returns A function that gives the next number, from 0 up to but not including 1.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { seededRandom } from "@cortex/cortex";
 *
 * const [first, again] = [seededRandom(7), seededRandom(7)];
 * assert.deepEqual([first(), first()], [again(), again()]);
 * ```
 */
export function seededRandom(seed: number): () => number {
  check.whole("A seed", seed, 0, 2 ** 32 - 1);
  // Scrambling the seed keeps neighbouring seeds from giving shifted copies of one sequence.
  let counter = scramble(seed);
  return (): number => scramble(counter = (counter + 0x9e3779b9) | 0) / 2 ** 32;
}

/** MurmurHash3's finaliser: every bit of the input affects every bit of the output. */
function scramble(bits: number): number {
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) >>> 0;
}
