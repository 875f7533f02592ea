import { memo } from "../../model/memo.ts";
import type { ProprioceptionEntry } from "../../model/scene/readings.ts";
import { checkSpace, type PhiSpace, postureAt } from "./phi_space.ts";
import { embed } from "../posture.ts";
import { append, type Spans } from "./spans.ts";

/** Bins to the unit of sine or cosine in each tier: they are 0.01, 0.1 and 1 wide. */
const TIERS = [100, 10, 1];

const NONE: Spans = [];

function binKey(point: Float32Array, tier: number): string {
  const codes: number[] = [];
  for (const value of point) codes.push(tier + Math.round(value * tier));
  return String.fromCharCode(...codes);
}

const binsOf = memo((space: PhiSpace<unknown>) =>
  TIERS.map((tier) => {
    const bins = new Map<string, Spans>();
    for (let index = 0; index < space.frames.length; index++) {
      const key = binKey(postureAt(space, index), tier);
      bins.set(key, append(bins.get(key) ?? [], index));
    }
    return bins;
  })
);

/** A function that gives the finest bin around a posture that holds any experience. */
export function binLookup(space: PhiSpace<unknown>): (point: Float32Array) => Spans {
  const bins = binsOf(space);
  return (point) =>
    TIERS.reduce<Spans | undefined>(
      (found, tier, i) => found ?? bins[i].get(binKey(point, tier)),
      undefined,
    ) ?? NONE;
}

/**
 * The experience indices, rising, at which the posture was like this one: those of its bin in the
 * finest tier that has any. The tiers round each sine and cosine to 0.01, 0.1 and 1.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { phiSpace, similarExperience } from "@cortex/cortex";
 *
 * const knee = (roll: number) => [{ name: "knee", heading: 0, pitch: 0, roll }];
 * const lived = [0, 0.5, 1, 0.5].map((roll, index) => (
 *   { index, time: index / 60, senses: { joints: knee(roll) } }
 * ));
 * assert.deepEqual(similarExperience(phiSpace(lived), knee(0.52)), [1, 3]);
 * ```
 */
export function similarExperience(
  space: PhiSpace<unknown>,
  joints: readonly ProprioceptionEntry[],
): number[] {
  const point = embed("The posture", joints, checkSpace(space).joints);
  return binLookup(space)(point).flatMap(([first, last]) =>
    Array.from({ length: last - first + 1 }, (_, i) => first + i)
  );
}
