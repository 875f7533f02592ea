import { body, loadCreature, run, world } from "../../mod.ts";
import { assert } from "../assert.ts";
import { warningsOf } from "../warnings.ts";

async function ball(name, options, x) {
  const xml = `<mujoco><option ${options}/><worldbody>
    <body><freejoint/><geom size="0.1"/></body></worldbody></mujoco>`;
  const model = await loadCreature(`data:text/xml,${encodeURIComponent(xml)}`, { name });
  return body(model, { position: [x, 0, 0] });
}

Deno.test("models whose options differ are told which hold, once", async () => {
  const fish = await ball("fish", 'density="1000" wind="0 0 0"', 0);
  const eel = await ball("eel", 'wind="0.0 0 0" density="1e3" timestep="0.002"', 1);
  const bird = await ball("bird", 'timestep="0.01" wind="0 0 0"', 2);
  const warningsFor = (bodies) => warningsOf(() => [...run(world(bodies), { frames: 2 })]);
  assert.deepEqual(warningsFor([fish, eel]), []);
  const [warning, ...more] = warningsFor([fish, bird]);
  assert.match(
    warning,
    /"fish" and "bird" differ in the options "density", "timestep"\..* of "fish"/,
  );
  assert.deepEqual([...more, ...warningsFor([fish, bird])], []);
});
