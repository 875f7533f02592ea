import * as fc from "npm:fast-check@5.0.1";
import { empathize, fillGaps, longestThread, similarExperience } from "../../mod.ts";
import { assert } from "../assert.ts";
import { knee, kneeSpace } from "./knee.ts";

/** The algorithm as the thesis words it, one index at a time. */
function plainThread(sets) {
  if (sets.length === 0) return [];
  const threads = sets[0].toSorted((a, b) => a - b).map((end) => {
    const thread = [end];
    while (sets[thread.length]?.includes(thread[0] - 1)) thread.unshift(thread[0] - 1);
    return thread;
  });
  const longest = threads.reduce((a, b) => a.length > b.length ? a : b, [undefined]);
  return [...plainThread(sets.slice(longest.length)), ...longest];
}

Deno.test("longestThread gives the thesis's worked example", () => {
  const flat = new Set([1, 2, 3, 6, 7, 8, 9]);
  assert.deepEqual(longestThread([[4], ...Array(7).fill(flat)]), [6, 7, 8, 9, 1, 2, 3, 4]);
});

Deno.test("longestThread leaves a gap for an empty set, and refuses what is no set", () => {
  assert.deepEqual(longestThread([[5], [], [1], [0]]), [0, 1, undefined, 5]);
  assert.deepEqual(longestThread([]), []);
  assert.throws(() => longestThread([1, 2]), /a list or Set of indices, but is 1/);
  assert.throws(() => longestThread([[0.5]]), /whole number/);
});

Deno.test("longestThread equals the plain algorithm on random sets", async () => {
  const sets = fc.array(fc.array(fc.nat(12)), { maxLength: 20 });
  const agrees = (each) => assert.deepEqual(longestThread(each), plainThread(each));
  await fc.assert(fc.property(sets, agrees), { seed: 1, numRuns: 500 });
});

Deno.test("the streaming thread matcher equals the plain algorithm at every frame", async () => {
  const holds = fc.array(
    fc.tuple(fc.constantFrom(0, 0.03, 0.3, 3), fc.integer({ min: 1, max: 6 })),
    {
      minLength: 1,
    },
  ).map((each) => each.flatMap(([roll, frames]) => Array(frames).fill(roll)));
  const agrees = (lived, watched) => {
    const space = kneeSpace(lived);
    const imagine = empathize(space, { matcher: "thread" });
    const sets = [];
    for (const roll of watched) {
      sets.unshift(similarExperience(space, knee(roll)));
      assert.deepEqual(imagine(knee(roll)).map(({ index }) => index), fillGaps(plainThread(sets)));
    }
  };
  await fc.assert(fc.property(holds, holds, agrees), { seed: 1, numRuns: 200 });
});

Deno.test("fillGaps repeats the next known index, or else the last", () => {
  assert.deepEqual(fillGaps([undefined, 3, null, undefined, 0, undefined]), [3, 3, 0, 0, 0, 0]);
  assert.deepEqual(fillGaps([8, undefined]), [8, 8]);
  assert.deepEqual(fillGaps([undefined, undefined]), [0, 0]);
});

Deno.test("a posture is looked up in the finest bin that holds any experience", () => {
  const space = kneeSpace([0, 0.002, 0.02, 0.3, Math.PI]);
  const similar = (roll) => similarExperience(space, knee(roll));
  assert.deepEqual(similar(-0.004), [0, 1]);
  assert.deepEqual(similar(0.04), [0, 1, 2]);
  assert.deepEqual(similar(-0.2), [0, 1, 2, 3]);
  assert.deepEqual(similar(1.5), []);
  assert.deepEqual(similar(0.001 - Math.PI), [4]);
});
