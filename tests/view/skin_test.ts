import { camera, simulate, world } from "../../mod.ts";
import { assert } from "../assert.ts";
import { elbow } from "../gl/scenes.ts";
import { needsChromium, openBrowser, sceneOf } from "./browser.ts";
import { boxOf } from "./pixels.ts";
import { startWatching, until } from "./watching.ts";

const isRed = ([red, green]) => red > green + 100;

/** The share of its bounds that the red shape fills. */
function fullness(picture) {
  const { left, right, top, bottom, count } = boxOf(picture, isRed);
  return count / (right - left + 1) / (bottom - top + 1);
}

Deno.test("the viewer bends a skin as the CPU eye does", needsChromium, async () => {
  const bent = elbow(2, { material: { color: [1, 0, 0], unlit: true } });
  const parts = bent.creature.parts.map(({ mesh: { skinning: _, ...mesh }, ...part }) => ({
    ...part,
    mesh,
  }));
  const rigid = { ...bent, creature: { ...bent.creature, parts } };
  const aim = { position: [0, 0.7, 5], lookAt: [0, 0.7, 0] };
  const [smooth, broken] = [bent, rigid].map((each) => {
    using simulation = simulate(world([each]));
    return fullness(camera(aim)(simulation.state));
  });
  assert.ok(Math.abs(smooth - broken) > 0.03, `${smooth} against ${broken}`);

  await using browser = await openBrowser();
  await using viewer = await startWatching(world([bent]), { camera: aim, paused: true });
  const { page, problems } = await browser.visit(viewer.url);
  await until(async () => Math.abs(fullness(await sceneOf(page)) - smooth) < 0.015);
  assert.deepEqual(problems, []);
});
