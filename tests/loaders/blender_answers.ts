// The scenes of fixtures/rigs/build.py, and what Blender wrote down of them.

import { assertClose } from "../assert.ts";
import { ROOT } from "../tools.ts";

export const RIGS = `${ROOT}/fixtures/rigs`;

/** Rows of numbers, by name. */
export function answers(name) {
  const rows = JSON.parse(Deno.readTextFileSync(`${RIGS}/${name}.json`));
  return Object.fromEntries(
    Object.entries(rows).map(([key, row]) => [key, row.split(" ").map(Number)]),
  );
}

/** Asserts a pose against a position and a quaternion of either sign, in one list. */
export function assertPose({ position, rotation }, expected, tolerance, what) {
  const sign = Math.sign(rotation.reduce((sum, value, i) => sum + value * expected[3 + i], 0));
  assertClose([...position, ...rotation.map((value) => sign * value)], expected, tolerance, what);
}
