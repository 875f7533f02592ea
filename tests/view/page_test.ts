// The viewer as a user meets it, in a real browser.
import * as cortex from "../../mod.ts";
import { assert } from "../assert.ts";
import { tempFolder } from "../tools.ts";
import { needsChromium, openBrowser, sceneOf, skinPanel } from "./browser.ts";
import { boxOf, near } from "./pixels.ts";
import { startWatching, until } from "./watching.ts";
import { keys as wormKeys, senses, worm, wormWorld } from "./worm.ts";

const isWorm = ([red, , blue]) => red > blue + 60;

const crate = cortex.box([1, 1, 1], { name: "crate", color: "lime", position: [-1.5, 0.5, 0] });
const keys = {
  ...wormKeys,
  1: (pressed) => pressed && cortex.spawn(crate),
  2: (pressed) => pressed && cortex.recolor(crate, "blue"),
  3: (pressed) => pressed && cortex.despawn(crate),
};

Deno.test("the viewer shows the worm and obeys its controls", needsChromium, async (t) => {
  await using browser = await openBrowser();
  const caption = ({ senses }) => senses.joints[0].roll > 0.5 ? "bent" : "straight";
  await using viewer = await startWatching(wormWorld, { senses, keys, caption, paused: true });
  const { page, problems } = await browser.visit(viewer.url);
  const shows = (id, pattern) => until(async () => pattern.test(await page.textContent(id)));
  const sceneShows = (test) => until(async () => test(await sceneOf(page)));
  await shows("#caption", /straight/);

  await t.step("Step takes one step", async () => {
    await page.click("#step");
    await page.click("#step");
    await shows("#status", /paused · frame 2/);
    assert.deepEqual([viewer.frames.length, await page.textContent("#time")], [3, "0.03 s"]);
  });

  await t.step("each overlay appears in its colours", async () => {
    // The feelers of the belly are pressed, and show through the worm in yellow.
    const colors = {
      colliders: near("#80c78a", 14),
      joints: near("#ffffff"),
      feelers: near("#f5dc4d", 24),
    };
    const plain = await sceneOf(page);
    for (const [id, isColor] of Object.entries(colors)) {
      await page.check(`#${id}`);
      await sceneShows((scene) => boxOf(scene, isColor).count > boxOf(plain, isColor).count + 10);
      await page.uncheck(`#${id}`);
    }
  });

  await t.step("a body that comes, changes colour and goes is seen to", async () => {
    const [isGreen, isBlue] = [1, 2].map((i) => (color) => color[i] > color[0] + 100);
    for (
      const [key, green, blue] of [["1", true, false], ["2", false, true], ["3", false, false]]
    ) {
      await page.keyboard.press(key);
      await page.click("#step");
      await sceneShows((scene) =>
        boxOf(scene, isGreen).count > 300 === green && boxOf(scene, isBlue).count > 300 === blue
      );
    }
  });

  await t.step("a key bends the worm and changes its touch panel", async () => {
    const [flat, skin] = [boxOf(await sceneOf(page), isWorm), await skinPanel(page)];
    assert.ok(flat.count > 1000);
    await page.click("#pause");
    await page.keyboard.down("f");
    await shows("#caption", /bent/);
    await sceneShows((scene) => boxOf(scene, isWorm).top < flat.top - 20);
    assert.notEqual(await skinPanel(page), skin);
    await page.keyboard.up("f");
  });

  await t.step("a slider pulls its muscle", async () => {
    await page.getByTitle("d-flex").getByRole("slider").fill("40");
    await until(() => viewer.frames.at(-1).senses.joints[3].roll > 1);
  });

  await t.step("the speed can be changed", async () => {
    await page.selectOption("#speed", "0.25");
    await shows("#status", /^0\.2\d× real time/);
  });

  await t.step("dragging orbits the camera", async () => {
    await page.click("#pause");
    await shows("#status", /paused/);
    const before = boxOf(await sceneOf(page), isWorm);
    await page.mouse.move(200, 200);
    await page.mouse.down();
    await page.mouse.move(260, 200);
    await page.mouse.up();
    await sceneShows((scene) => Math.abs(boxOf(scene, isWorm).left - before.left) > 20);
  });

  await t.step("the saved replay gives the same frames without a browser", async () => {
    await using folder = await tempFolder();
    const [download] = await Promise.all([page.waitForEvent("download"), page.click("#save")]);
    await download.saveAs(`${folder.path}/replay.json`);
    const saved = await cortex.loadReplay(`${folder.path}/replay.json`);
    const act = cortex.replayProgram(saved, { keys });
    assert.deepEqual(
      [...cortex.run(wormWorld, { frames: saved.frames, senses, act })],
      viewer.frames,
    );
  });
  assert.deepEqual(problems, []);
  await viewer.stop();
  await shows("#status", /finished/);

  await t.step("the next run on the port takes the page over, its names as text", async () => {
    const markup = '<img src="x" onerror="document.title = 1">';
    const renamed = (list) => list.map((organ, i) => i ? organ : { ...organ, name: markup });
    const { muscles, ears } = worm.creature;
    const odd = cortex.body({ ...worm.creature, muscles: renamed(muscles), ears: renamed(ears) });
    const hum = cortex.play(cortex.tone(440, 1), { from: odd, loop: true });
    await page.addInitScript(() => {
      const { start } = AudioBufferSourceNode.prototype;
      AudioBufferSourceNode.prototype.start = function (...args) {
        globalThis.loudest = Math.max(globalThis.loudest ?? 0, ...this.buffer.getChannelData(0));
        start.apply(this, args);
      };
    });
    await using _next = await startWatching(cortex.world([cortex.floor(), odd]), {
      port: +new URL(viewer.url).port,
      title: markup,
      caption: markup,
      senses: { [markup]: cortex.movement(odd) },
      keys: { j: { label: markup, act() {} } },
      act: ({ index }) => index === 0 && hum,
    });
    for (const id of ["#title", "#caption", "#panels", "#keys", "#sliders", "#ear"]) {
      await page.locator(id).filter({ hasText: markup }).waitFor();
    }
    assert.deepEqual([await page.locator("img").count(), await page.title()], [0, markup]);
    assert.equal(await page.evaluate("globalThis.loudest"), undefined);
    // The hum has an amplitude of 1 within a metre, and the camera is several away.
    await page.selectOption("#ear", "camera");
    assert.ok(await until(() => page.evaluate("globalThis.loudest")) < 0.5);
    await page.selectOption("#ear", "worm · ear-right");
    await until(() => page.evaluate("globalThis.loudest > 0.9"));
  });
});
