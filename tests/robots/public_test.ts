// Published models, from Python packages that are installed.

import { dirname } from "node:path";
import { loadCreature, withSenses } from "../../mod.ts";
import { assert, assertClose } from "../assert.ts";
import { exec, needs } from "../tools.ts";
import { QUIET } from "./models.ts";
import { compareRuns, mount, openPlain } from "./plain_mujoco.ts";

/** A package's folder. It is not imported, so its own dependencies need not be there. */
async function folderOf(name) {
  const program = `import importlib.util as u; print(u.find_spec("${name}").origin)`;
  const { code, stdout } = await exec("python3", ["-c", program]).catch(() => ({ code: 1 }));
  return code === 0 ? dirname(stdout.trim()) : undefined;
}

async function assertRunsAlike(path, folder) {
  using plain = openPlain(path, folder);
  const model = withSenses(await loadCreature(path, QUIET), { skin: { spacing: 0.03 } });
  const { error, travel } = compareRuns(model, plain);
  assert.ok(travel > 0.05, `${path} hardly moves`);
  assertClose(error, 0, 1e-6, path);
}

const [gymnasium, robotics] = [await folderOf("gymnasium"), await folderOf("gymnasium_robotics")];

Deno.test("Gymnasium's models move as in plain MuJoCo", needs(gymnasium), async () => {
  for (
    const name of [
      "ant",
      "half_cheetah",
      "hopper",
      "humanoid",
      "pusher_v5",
      "swimmer",
      "walker2d_v5",
    ]
  ) {
    await assertRunsAlike(`${gymnasium}/envs/mujoco/assets/${name}.xml`);
  }
});

Deno.test(
  "the Shadow hand and the Fetch arm move as in plain MuJoCo",
  needs(robotics),
  async () => {
    const assets = `${robotics}/envs/assets`;
    for (const folder of ["hand", "fetch", "stls", "textures"]) mount(`${assets}/${folder}`);
    for (const name of ["hand/manipulate_block_touch_sensors", "fetch/pick_and_place"]) {
      await assertRunsAlike(`${assets}/${name}.xml`, null);
    }
  },
);
