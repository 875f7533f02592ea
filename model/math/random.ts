import * as check from "../check.ts";

/**
 * A seeded stand-in for `Math.random`, so that an experiment that draws lots still repeats.
 *
 * @example
 * ```ts
 * import { seededRandom } from "@cortex/cortex";
 *
 * const random = seededRandom(7);
 * const neurons = Math.floor(41 * random());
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
