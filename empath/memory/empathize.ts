import * as check from "../../model/check.ts";
import type { Frame, ProprioceptionEntry } from "../../model/scene/readings.ts";
import { pathMatcher } from "./path.ts";
import { checkSpace, type PhiSpace } from "./phi_space.ts";
import { embed } from "../posture.ts";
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
 * Starts to watch a creature. Give the resulting function its joint angles, one frame after
 * another at the frame rate of the experience. Each call returns what it is imagined to have felt
 * lately, oldest first: frames of the Φ-space, with all their senses. A later call may explain the
 * same moments differently, but never changes a list that was returned.
 *
 * @example
 * ```ts
 * import { empathize, loadRecording, phiSpace } from "@cortex/cortex";
 *
 * const imagine = empathize(phiSpace(await loadRecording("fixtures/recordings/version_1.npz")));
 * for (const roll of [0, 0.2, 0.6]) {
 *   const imagined = imagine([{ name: "knee", heading: 0, pitch: 0, roll }]);
 *   console.log(imagined.at(-1)?.senses.muscles);
 * }
 * ```
 */
export function empathize<Readings>(
  space: PhiSpace<Readings>,
  options: EmpathizeOptions = {},
): (joints: readonly ProprioceptionEntry[]) => Frame<Readings>[] {
  check.knownOptions("empathize", options, ["matcher", "memory"]);
  const { matcher = "path", memory = 300 } = options;
  if (!Object.hasOwn(MATCHERS, matcher)) {
    throw check.unknownName("empathize", "matcher", matcher, Object.keys(MATCHERS));
  }
  const match = MATCHERS[matcher](checkSpace(space), check.whole("The memory", memory, 1));
  return (joints) =>
    match(embed("The watched creature", joints, space.joints)).map((index) => space.frames[index]);
}
