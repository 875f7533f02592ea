import { loadImage } from "../../mod.ts";
import { assert } from "../assert.ts";
import { deno, tempFolder } from "../tools.ts";
import { boxOf, near } from "../view/pixels.ts";
import { runScript } from "./scripts.ts";

Deno.test("the demo task reports all five senses at work, and draws them", async () => {
  await using folder = await tempFolder();
  const out = `${folder.path}/demo.png`;
  const { code, stdout, stderr } = await deno(["task", "--quiet", "demo", "--out", out]);
  assert.deepEqual([code, stderr], [0, ""]);
  const signsOfLife = [
    /segment-2: [1-9]\d* of 384 feelers/,
    /eye: red, 3072 sensors, mean 0\.\d/,
    /ear-left: 735 samples, peak 0\.\d/,
    /b: heading 0°, pitch 0°, roll [4-7]\d°/,
    /tension [1-9]\d%/,
  ];
  for (const sign of signsOfLife) assert.match(stdout, sign);

  const picture = await loadImage(out);
  const colors = { sky: "#b4d3f2", skin: "#ffe9a8", cochlea: "#ffb454", muscles: "#ff7a8a" };
  for (const [what, color] of Object.entries({ ...colors, dials: "#7ee08a" })) {
    assert.ok(boxOf(picture, near(color, 2)).count > 100, what);
  }
});

Deno.test("the touch cube feels the floor under it, and the balls besides", async () => {
  await using folder = await tempFolder();
  const report = async (frames) =>
    (await runScript(folder, "touch_cube.ts", "--frames", frames)).stdout.match(/\d+/g).map(Number);
  assert.deepEqual(await report("20"), [256, 256, 256]);
  const [, most, inAll] = await report("500");
  assert.ok(most > 256 + 20 && inAll > 2 * 256, `${most} at most, ${inAll} in all`);
});
