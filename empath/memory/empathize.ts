import * as check from "../../model/check.ts";
import type { Frame } from "../../model/scene/readings.ts";
import { pathMatcher } from "./path.ts";
import { checkSpace, frameRateOf, type PhiSpace } from "./phi_space.ts";
import { type Observation, observer } from "../observation.ts";
import { withJoints } from "./matcher.ts";
import { threadMatcher } from "./thread.ts";

const MATCHERS = { path: pathMatcher, thread: threadMatcher };

/**
 * Options of `empathize`.
 *
 * @example
 * ```ts
 * import type { EmpathizeOptions } from "@cortex/cortex";
 *
 * const asInTheThesis: EmpathizeOptions = { matcher: "thread", memory: 300 };
 * ```
 */
export interface EmpathizeOptions {
  /**
   * `"path"`, the default, finds the best path through time among nearest neighbours. `"thread"`
   * is the thesis's algorithm: tiered bins, `longestThread` and `fillGaps`.
   */
  readonly matcher?: "path" | "thread";
  /** How many frames are imagined, up to the present. Default 300. */
  readonly memory?: number;
}

/**
 * Starts to watch a creature. Give the resulting function its joint angles, one observation after
 * another: as `{ joints, time }`, unless they come at the frame rate of the experience. Joints
 * that cannot be seen may be left out. Each call returns what the creature is imagined to have felt
 * lately, oldest first and at the experience's frame rate: frames of the Φ-space, with all their
 * senses. A later call may explain the same moments differently, but never changes a list that was
 * returned.
 *
 * @throws If a joint is not one of the experience's, or time does not go forwards.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { empathize, phiSpace } from "@cortex/cortex";
 *
 * const knee = (roll: number) => [{ name: "knee", heading: 0, pitch: 0, roll }];
 * const lived = [0, 1, 2, 3, 4].map((index) => (
 *   { index, time: index / 60, senses: { joints: knee(index / 10), strain: index ** 2 } }
 * ));
 * const imagine = empathize(phiSpace(lived));
 * imagine({ joints: knee(0), time: 0 });
 * const imagined = imagine({ joints: knee(0.2), time: 1 / 30 });
 * assert.deepEqual(imagined.map(({ senses }) => senses.strain), [0, 1, 4]);
 * ```
 */
export function empathize<Readings>(
  space: PhiSpace<Readings>,
  options: EmpathizeOptions = {},
): (observation: Observation) => Frame<Readings>[] {
  check.knownOptions("empathize", options, ["matcher", "memory"]);
  const { matcher = "path", memory = 300 } = options;
  if (!Object.hasOwn(MATCHERS, matcher)) {
    throw check.unknownName("empathize", "matcher", matcher, Object.keys(MATCHERS));
  }
  const match = MATCHERS[matcher](checkSpace(space), check.whole("The memory", memory, 1));
  const observe = observer(space.joints, frameRateOf(space), memory);
  let indices: number[] = [];
  return (observation, stray?: unknown) => {
    for (const { posture, seen } of observe(observation, stray)) {
      indices = match(posture, withJoints(space, seen));
    }
    return indices.map((index) => space.frames[index]);
  };
}
