// Pictures, text and the viewer for motors, joints and forces.
import * as cortex from "../../mod.ts";
import { assert, assertClose } from "../assert.ts";
import { tempFolder } from "../tools.ts";
import { needsChromium, openBrowser, sceneOf } from "./browser.ts";
import { boxOf, near } from "./pixels.ts";
import { startWatching, until } from "./watching.ts";

const { body, contacts, creature, jointState, pressure, run, text, view, withPicture, withSenses } =
  cortex;

/** A crate of 2 kg with a lid, which has a motor, and skin underneath. */
const crate = body(withSenses(
  creature({
    name: "crate",
    parts: [
      { name: "base", box: [0.4, 0.2, 0.4], position: [0, 0.1, 0], mass: 1.9, color: "gray" },
      { name: "lid", box: [0.4, 0.02, 0.4], position: [0, 0.22, 0], mass: 0.1, color: "gray" },
    ],
    joints: [{
      name: "lid",
      type: "hinge",
      position: [0, 0.22, -0.2],
      parts: ["base", "lid"],
      limit: [-1.5, 0],
    }],
    motors: [{ joint: "lid", mode: "position", strength: 5 }],
  }),
  { skin: { spacing: 0.05, parts: ["base"] } },
));
const scene = cortex.world([cortex.floor(), crate]);
const senses = { feet: contacts(crate), skin: pressure(crate), joints: jointState(crate) };
const frames = run(scene, { frames: 61, senses, act: () => cortex.drive(crate, { lid: -0.5 }) })
  .toArray();

Deno.test("joints, contacts and pressure are put in words, from a copy too", () => {
  const { feet, skin, joints } = structuredClone(frames[60].senses);
  assert.match(text(feet), /^base on floor: \[-?0[.\d]*, 19\.6, -?0[.\d]*\] N at 4 points$/);
  assert.match(text(skin), /^base: 19\.6 N on 64 feelers, shear 0[.\d]* N$/);
  assert.match(text(joints), /^lid: position -0\.(5|49\d|50\d), velocity/);
  assert.equal(text(frames[0].senses.feet), "no contact");
});

Deno.test("their panels show the load, and keep their size as it changes", () => {
  const [before, after] = [0, 60].map((i) => cortex.dashboard(frames[i]));
  assert.deepEqual([before.width, before.height], [after.width, after.height]);
  const lit = (i, sense, color) => boxOf(view(frames[i].senses[sense]), near(color, 20)).count;
  assert.ok(lit(0, "skin", "#ffe9a8") === 0 && lit(60, "skin", "#ffe9a8") > 1000);
  assert.ok(lit(0, "feet", "#5cc8ff") === 0 && lit(60, "feet", "#5cc8ff") > 1000);
  const bar = (position) => boxOf(view([{ name: "j", position, velocity: 0 }]), near("#5cc8ff", 1));
  assert.ok(bar(-1).left < bar(-0.1).left && bar(-0.1).left < bar(1).left);
});

Deno.test("they are the same after a recording", async () => {
  await using folder = await tempFolder();
  await cortex.saveRecording(`${folder.path}/crate.npz`, frames);
  assert.deepEqual(await cortex.loadRecording(`${folder.path}/crate.npz`), frames);
});

Deno.test("a value that only shares names with a reading is shown as it is", () => {
  for (
    const own of [
      { name: "rope", tension: 250 },
      { name: "rope", tension: 0.5, length: 3 },
      { name: "ship", heading: 270, pitch: 2, roll: 15 },
      { name: "sign", position: [0, 0, 0], rotation: [0, 90, 0] },
    ]
  ) {
    const plain = Deno.inspect([own], { breakLength: Infinity, compact: true });
    assert.equal(text([own]), plain);
    assert.deepEqual(view([own]).data, view(plain).data);
  }
});

Deno.test("a sense's own picture is drawn only when shown, alone or in a dashboard", () => {
  let drawn = 0;
  const rope = withPicture(
    ({ index }) => [{ name: "rope", tension: index / 2 }],
    ([{ tension }], width) => {
      drawn++;
      return cortex.drawPicture(width, 30, [{
        type: "rect",
        x: 0,
        y: 0,
        width: 100 * tension,
        height: 30,
        color: "lime",
      }]);
    },
  );
  const [, frame] = run(scene, { frames: 2, senses: { rope } });
  assert.deepEqual([drawn, frame.senses.rope], [0, [{ name: "rope", tension: 0.5 }]]);
  for (const picture of [view(frame.senses.rope), cortex.dashboard(frame)]) {
    assert.equal(boxOf(picture, near("#00ff00")).count, 50 * 30);
  }
  assert.doesNotMatch(text(frame.senses.rope), /%/);
  const height = withPicture(() => 3, () => {});
  assert.throws(() => [...run(scene, { senses: { height } })], /a list or an object/);
});

Deno.test(
  "the viewer draws forces, and a slider drives a motor and replays",
  needsChromium,
  async () => {
    await using browser = await openBrowser();
    await using folder = await tempFolder();
    await using viewer = await startWatching(scene, { senses });
    const { page, problems } = await browser.visit(viewer.url);
    for (const [id, color] of [["forces", "#ff5cf0"], ["pressure", "#ffe94d"]]) {
      const count = async () => boxOf(await sceneOf(page), near(color, 70)).count;
      assert.equal(await count(), 0);
      await page.check(`#${id}`);
      await until(async () => await count() > 20);
    }
    assert.equal(await page.textContent("#sliders output"), "idle");
    await page.locator("#sliders input").fill("-1");
    await until(() => viewer.frames.at(-1).senses.joints[0].position < -0.98);
    const [download] = await Promise.all([page.waitForEvent("download"), page.click("#save")]);
    await download.saveAs(`${folder.path}/replay.json`);
    const saved = await cortex.loadReplay(`${folder.path}/replay.json`);
    const again = run(scene, { frames: saved.frames, senses, act: cortex.replayProgram(saved) })
      .toArray();
    assert.deepEqual(again.at(-1), viewer.frames[saved.frames - 1]);
    assertClose(again.at(-1).senses.joints[0].position, -1, 0.02);
    assert.deepEqual(problems, []);
  },
);
