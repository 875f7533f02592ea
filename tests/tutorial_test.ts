// The tutorial's code runs as doc tests. These tie its words to the files in fixtures/tutorial.
import { loadCreature } from "../mod.ts";
import { assert, assertClose } from "./assert.ts";
import { exec, needs, ROOT, tempFolder, works } from "./tools.ts";

const FOLDER = `${ROOT}/fixtures/tutorial`;
const tutorial = await Deno.readTextFile(`${ROOT}/docs/tutorial.md`);

/** Checks a model against the tutorial's table of parts, and its hips. */
async function assertAsDescribed(path) {
  const { parts, joints, motors } = await loadCreature(path, { onWarning: assert.fail });
  const rows = [...tutorial.matchAll(/^\| `([\w-]+)` +\|([^|]+)\|([^|]+)\|([^|\n]+)\|$/gm)];
  assert.deepEqual(rows.map(([, name]) => name).sort(), parts.map(({ name }) => name));
  for (const [, name, ...cells] of rows) {
    const [[x, y, z], [length, width, height], [mass]] = cells.map((cell) =>
      cell.replaceAll("−", "-").split(",").map(Number)
    );
    const part = parts.find((each) => each.name === name);
    assertClose(part.position, [x, z, -y], 1e-6, name);
    const size = [0, 1, 2].map((axis) =>
      2 * Math.max(...part.mesh.positions.filter((_, i) => i % 3 === axis))
    );
    assertClose([...size, part.mass], [length, height, width, mass], 1e-6, name);
  }
  for (const { name, parts: pair, limit } of joints) {
    assert.deepEqual(pair, ["trunk", name.replace("-hip", "")]);
    assertClose(limit, [-35 * Math.PI / 180, 35 * Math.PI / 180], 1e-6, name);
  }
  assert.deepEqual(motors.map(({ strength }) => strength), [6, 6, 6, 6]);
}

Deno.test("the tutorial's walker is as the tutorial says", () =>
  assertAsDescribed(`${FOLDER}/walker.blend`));

Deno.test(
  "Blender builds the tutorial's walker from its script",
  needs(works("blender")),
  async () => {
    await using folder = await tempFolder();
    const flags = "--background --factory-startup --python-exit-code 1 --python".split(" ");
    const path = `${folder.path}/walker.blend`;
    const { code, stdout, stderr } = await exec("blender", [
      ...flags,
      `${FOLDER}/walker.py`,
      "--",
      path,
    ]);
    assert.equal(code, 0, stdout + stderr);
    await assertAsDescribed(path);
  },
);

Deno.test("the tutorial's task scores the metres that a gait covers", async () => {
  assert.ok(tutorial.includes(await Deno.readTextFile(`${FOLDER}/walk.ts`)));
  using task = (await import("../fixtures/tutorial/walk.ts")).default;
  task.reset(1);
  let score = 0;
  for (let step = 0; step < 100; step++) {
    const phase = 2 * Math.PI * 3 * task.state.time;
    const { reward, terminated } = task.step(
      task.actionSpace.names.map((name) =>
        0.5 * (name.startsWith("front") ? Math.sin(phase) : Math.cos(phase))
      ),
    );
    assert.ok(!terminated);
    score += reward;
  }
  assertClose(score, task.state.pose("walker", "trunk").position[0], 0.01);
  assert.ok(score > 0.5);
});
