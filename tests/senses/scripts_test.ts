import { assert, assertClose } from "../assert.ts";
import { deno } from "../tools.ts";

async function linesOf(script) {
  const { code, stdout, stderr } = await deno([
    "run",
    "--allow-read=fixtures",
    `scripts/${script}.ts`,
  ]);
  assert.equal(code, 0, stderr);
  return stdout.trim().split("\n");
}

Deno.test("each listening cube is green while the ball is within 1.5 m", async () => {
  const lines = await linesOf("listeners"), reach = Math.sqrt(1.5 ** 2 - 1);
  assert.deepEqual(
    lines.map((line) => line.slice(8)),
    [1, 2, 3, 4].flatMap((n) => [`cube-${n} turns green`, `cube-${n} turns gray`]),
  );
  assertClose(
    lines.map(parseFloat),
    [2.5, 5.5, 8.5, 11.5].flatMap((x) => [(x - reach) / 3, (x + reach) / 3]),
    0.04,
  );
});

Deno.test("the semantic sense names things in the order that it turns to them", async () => {
  const things = (await linesOf("semantic")).map((line) => line.slice(8));
  assert.deepEqual(things.filter((each) => each !== "nothing"), ["food, apple", "rock", "water"]);
});

Deno.test("telekinesis lifts light and heavy crates alike", async () => {
  assert.deepEqual(
    await linesOf("telekinesis"),
    [1, 20, 400].map((mass) => `${mass} kg is at 1.50 m`),
  );
});

Deno.test("prescience feels the ball half a second before touch does", async () => {
  const [foreseen, felt] = (await linesOf("prescience")).map(parseFloat);
  assertClose(felt, Math.sqrt(2 * (5 - 0.3 - 1.2) / 9.81), 0.02);
  assertClose(felt - foreseen, 0.5, 1e-9);
});
