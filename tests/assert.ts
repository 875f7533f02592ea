// The one place that names the assertion library, so that another can take its place.
import assert from "node:assert/strict";

export { assert };

/** Asserts that numbers, or lists of them, differ by no more than `tolerance`. */
export function assertClose(actual, expected, tolerance, what = "value") {
  if (typeof expected === "number") {
    return assert.ok(
      actual === expected || Math.abs(actual - expected) <= tolerance,
      `${what} is ${actual}, expected ${expected} ± ${tolerance}`,
    );
  }
  assert.equal(actual.length, expected.length, `length of ${what}`);
  for (let i = 0; i < expected.length; i++) {
    assertClose(actual[i], expected[i], tolerance, `${what}[${i}]`);
  }
}
