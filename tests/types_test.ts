// What the types promise. The other tests run unchecked.
import { assert } from "./assert.ts";
import { deno } from "./tools.ts";

Deno.test("the readings of inline senses are typed, in `run` and in `watch`", async () => {
  const { code, stderr } = await deno(["check", "--quiet", "tests/inline_senses.ts"]);
  assert.equal(code, 0, stderr);
});
