import { assert, assertClose } from "../assert.ts";
import { ENGINES } from "../engines.ts";
import { tempFolder } from "../tools.ts";
import { runScript } from "./scripts.ts";

async function grip(...flags) {
  await using folder = await tempFolder();
  const { code, stdout, stderr } = await runScript(folder, "gripper.ts", "--json", ...flags);
  assert.deepEqual([code, stderr], [0, ""]);
  return JSON.parse(stdout);
}

for (const engine of ENGINES) {
  Deno.test(`the gripper tightens as far as the weight needs, and holds for a minute (${engine})`, async () => {
    const { time, height, creep, squeeze, shear } = await grip("--engine", engine),
      weight = 0.2 * 9.81;
    assert.ok(time > 62.9);
    assertClose([height, creep], [0.1, 0], 0.003);
    assertClose(shear, weight, 0.02 * weight);
    // It stops tightening once the shear is 0.4 of the squeeze, in steps of a quarter.
    assert.ok(squeeze > weight / 0.4 && squeeze < 1.25 ** 2 * weight / 0.4, `${squeeze} N`);
  });
}

Deno.test("without its sense of shear, the gripper leaves the cube on the floor", async () => {
  assertClose((await grip("--numb", "--frames", "200")).height, 0, 0.001);
});
