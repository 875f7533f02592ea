import { assert } from "../assert.ts";
import { needsGl } from "../gl/gl.ts";
import { deno, ROOT } from "../tools.ts";
import { WAYS } from "./ways.ts";
import runWorm from "./worm.ts";

const WORM = `${ROOT}/fixtures/worm/worm.glb`;
const expected = await runWorm(WORM);

function printed({ code, stdout, stderr }) {
  assert.equal(code, 0, stderr);
  return JSON.parse(stdout);
}

Deno.test("the worm that is shipped bends, feels, sees and hears", () => {
  assert.deepEqual([expected.index, expected.feelers, expected.tension], [19, 1920, 1]);
  assert.ok(Math.abs(expected.rolls[0]) > 0.01);
  assert.ok(expected.brightest > 0.1 && expected.loudest > 0.05);
});

for (const { name, options, install } of WAYS) {
  Deno.test(`Cortex ${name}`, options, async (test) => {
    await using project = await install();
    for (const file of ["worm.glb", "skin.png", "muscle.png", "retina.png"]) {
      await Deno.copyFile(`${ROOT}/fixtures/worm/${file}`, `${project.path}/${file}`);
    }
    await project.write("worm.ts", await Deno.readTextFile(`${ROOT}/tests/shipping/worm.ts`));
    const model = "--allow-read=worm.glb,skin.png,muscle.png,retina.png";
    const script = `import runWorm from "./worm.ts";
      console.log(JSON.stringify(await runWorm("worm.glb")));`;

    await test.step("runs the worm, allowed to read only its files", async () =>
      assert.deepEqual(printed(await project.run(script, model)), expected));

    await test.step("names the permission that is missing", async () =>
      assert.match((await project.run(script)).stderr, /worm\.glb.*--allow-read/));

    await test.step("runs a batch", async () => {
      const batch = `import { batch } from "@cortex/cortex";
        const results = await batch("worm.ts", ["worm.glb", "worm.glb"], { workers: 2 });
        console.log(JSON.stringify(results.map((each) => each.ok ? each.value : each.error.stack)));`;
      assert.deepEqual(printed(await project.run(batch, "--allow-read=.")), [expected, expected]);
    });

    await test.step("loads the Redis entry point on demand", async () => {
      const names = `import "@cortex/cortex";
        const redis = await import("@cortex/cortex/redis");
        console.log(JSON.stringify(Object.keys(redis)));`;
      assert.deepEqual(printed(await project.run(names, "--allow-env", "--allow-read=.")), [
        "batch",
        "joinQueue",
      ]);
    });

    const draws = async () => {
      const photo = `import { box, camera, simulate, world } from "@cortex/cortex";
        import { glBackend } from "@cortex/cortex/gl";
        const backend = glBackend({ folder: ${JSON.stringify(ROOT)} });
        const lit = world([box([1, 1, 1], { color: "#204080" })], { lights: [{ type: "ambient" }] });
        const { data } = camera({ backend, width: 1, height: 1 })(simulate(lit).state);
        console.log(JSON.stringify([...data]));`;
      assert.deepEqual(printed(await project.run(photo, "--allow-run=node")), [32, 64, 128, 255]);
    };
    await test.step({ name: "draws with gl, allowed only to run Node", fn: draws, ...needsGl });

    if (name !== "from the tarball") return;
    await test.step("does not make its users build gl", () =>
      assert.throws(() => Deno.statSync(`${project.path}/node_modules/gl`), Deno.errors.NotFound));

    await test.step("has types", async () => {
      const misuse = `import { world } from "@cortex/cortex";\nworld([], { fps: "fast" });`;
      await project.write("misuse.ts", misuse);
      const { stderr } = await deno(["check", "worm.ts", "misuse.ts"], { cwd: project.path });
      assert.deepEqual(stderr.match(/TS\d+/g), ["TS2322"], stderr);
    });
  });
}
