// The thesis's matcher: splice together the longest runs of experience that pass through the bins.

import * as check from "../../model/check.ts";
import { binLookup } from "./bins.ts";
import { type Matcher, pointIn } from "./matcher.ts";
import type { PhiSpace } from "./phi_space.ts";
import { append, overlap, type Spans } from "./spans.ts";

/** Consecutive experience indices. One without an `end` is a gap of one moment. */
interface Thread {
  readonly end?: number;
  readonly length: number;
}

/** The longest thread that ends in the first of `sets`, which go back in time. Later wins a tie. */
function longestEnding(sets: readonly Spans[]): Thread {
  let best: Thread = { length: 1 };
  let alive = sets[0];
  for (let depth = 0; depth < sets.length && alive.length > 0;) {
    // While the posture stays in one bin, all those moments are threaded in one pass.
    let moments = 1;
    while (sets[depth + moments] === sets[depth]) moments++;
    const survivors: Spans = [];
    overlap(alive, sets[depth], (first, last, binFirst) => {
      const length = depth + Math.min(moments, last - binFirst + 1);
      if (length >= best.length) best = { end: last + depth, length };
      const earliest = Math.max(first, binFirst + moments - 1);
      if (earliest <= last) survivors.push([earliest - moments, last - moments]);
    });
    alive = survivors;
    depth += moments;
  }
  return best;
}

/** Joins threads from the present backwards, and gives `count` indices, oldest first. */
function splice(count: number, threadAt: (age: number) => Thread): (number | undefined)[] {
  const indices: (number | undefined)[] = [];
  while (indices.length < count) {
    const { end, length } = threadAt(indices.length);
    for (let back = 0; back < length && indices.length < count; back++) {
      indices.push(end === undefined ? undefined : end - back);
    }
  }
  return indices.reverse();
}

/**
 * Picks one experience index from each set, so that they run consecutively for as long as
 * possible, the present taking precedence. The sets are given most recent first, and the result
 * is oldest first. An empty set leaves a gap, `undefined`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { longestThread } from "@cortex/cortex";
 *
 * const [liftHead, flat] = [[4], [1, 2, 3, 6, 7, 8, 9]];
 * assert.deepEqual(longestThread([liftHead, ...Array(7).fill(flat)]), [6, 7, 8, 9, 1, 2, 3, 4]);
 * ```
 */
export function longestThread(sets: Iterable<Iterable<number>>): (number | undefined)[] {
  const spans = Array.from(sets, (set) => {
    if (!(Symbol.iterator in Object(set))) {
      throw check.invalid("Each set of longestThread", "a list or Set of indices", set);
    }
    const indices = Array.from(set, (index) => check.whole("An experience index", index, 0));
    return indices.sort((a, b) => a - b).reduce<Spans>(append, []);
  });
  return splice(spans.length, (age) => longestEnding(spans.slice(age)));
}

/**
 * Fills each gap in a thread with the next index that is known or, after the last one, with that.
 * Nothing is averaged, since a mean of two postures may be impossible. All gaps gives all 0.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { fillGaps } from "@cortex/cortex";
 *
 * assert.deepEqual(fillGaps([1, undefined, 7, undefined]), [1, 7, 7, 7]);
 * ```
 */
export function fillGaps(thread: readonly (number | null | undefined)[]): number[] {
  let known = thread.findLast((index) => typeof index === "number") ?? 0;
  return thread.toReversed().map((index) => known = index ?? known).reverse();
}

/** The matcher that splices the longest threads. */
export function threadMatcher(whole: PhiSpace<unknown>, memory: number): Matcher {
  let space = whole, binOf = binLookup(whole);
  // Most recent first. The best thread to end at a moment never changes, so each is found once.
  const sets: Spans[] = [];
  const threads: Thread[] = [];
  return (posture, seen) => {
    if (seen !== space) binOf = binLookup(space = seen);
    if (sets.unshift(binOf(pointIn(space, posture))) > memory) sets.pop();
    if (threads.unshift(longestEnding(sets)) > memory) threads.pop();
    return fillGaps(splice(threads.length, (age) => threads[age]));
  };
}
