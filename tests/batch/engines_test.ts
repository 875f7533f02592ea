import { batch, loadEngine, sphere, world } from "../../mod.ts";
import { assert, assertClose } from "../assert.ts";

const FALL = `import { run } from "${import.meta.resolve("../../mod.ts")}";
export default ({ worlds }) => worlds.map((world) =>
  run(world, { senses: { speed: (state) => state.velocity("ball").linear[1] } })
    .find(({ time }) => time >= 1).senses.speed
);`;

Deno.test("a worker loads the engine of a world in its input", async () => {
  const falling = world([sphere(0.1, { name: "ball" })], { engine: await loadEngine("mujoco") });
  const lookalike = { worlds: [], car: { engine: "diesel", bodies: 2 } };
  const [first, second] = await batch(
    `data:text/javascript,${encodeURIComponent(FALL)}`,
    [{ worlds: [falling] }, lookalike],
    { workers: 1 },
  );
  assert.ok(first.ok, first.error?.message);
  assertClose(first.value, [-9.81], 1e-3);
  assert.deepEqual(second, { ok: true, value: [] });
});
