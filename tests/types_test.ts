// What the types promise. The other tests run unchecked.
import { assert } from "./assert.ts";
import { deno } from "./tools.ts";

Deno.test("inline senses have typed readings, and released programs still type-check", async () => {
  const programs = ["tests/inline_senses.ts", "tests/released_test.ts"];
  const { code, stderr } = await deno(["check", "--quiet", ...programs]);
  assert.equal(code, 0, stderr);
});
