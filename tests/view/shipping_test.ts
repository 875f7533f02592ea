import { assert } from "../assert.ts";
import { WAYS } from "../shipping/ways.ts";
import { ROOT } from "../tools.ts";
import { needsChromium, openBrowser, sceneOf, skinPanel } from "./browser.ts";
import { boxOf } from "./pixels.ts";
import { until } from "./watching.ts";

const MODEL = `${ROOT}/fixtures/worm`;
const SCRIPT = `
import { body, contract, floor, loadCreature, touch, watch, world } from "@cortex/cortex";

const worm = body(await loadCreature(${JSON.stringify(`${MODEL}/worm.glb`)}));
const keys = { f: (pressed) => contract(worm, { "a-flex": pressed ? 40 : 0 }) };
const options = { senses: { skin: touch(worm) }, keys, onListen: console.log };
for await (const _ of watch(world([floor(), worm]), options));
`;

for (const { name, options, install } of WAYS.filter(({ name }) => !name.includes("clone"))) {
  const ignore = options.ignore || needsChromium.ignore;
  Deno.test(`the viewer works when Cortex is imported ${name}`, { ignore }, async () => {
    await using project = await install();
    await project.write("main.ts", SCRIPT);
    const command = project.command(
      "main.ts",
      "-q",
      `--allow-read=${MODEL}`,
      "--allow-net=127.0.0.1",
    );
    await using child = new Deno.Command(Deno.execPath(), { ...command, stdout: "piped" }).spawn();
    await using browser = await openBrowser();
    const output = child.stdout.pipeThrough(new TextDecoderStream()).getReader();
    const { page, problems } = await browser.visit((await output.read()).value.trim());
    await output.cancel();

    const flat = await skinPanel(page);
    await page.keyboard.down("f");
    await until(async () => await skinPanel(page) !== flat);
    assert.ok(boxOf(await sceneOf(page), ([red, , blue]) => red > blue + 60).count > 1000);
    assert.deepEqual(problems, []);
  });
}
