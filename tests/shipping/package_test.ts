import { pinnedVersions } from "../../scripts/package/dependencies.ts";
import { assert } from "../assert.ts";
import { deno, exec, ROOT } from "../tools.ts";
import { BY_GIT_URL } from "./ways.ts";

const readJson = (path) => JSON.parse(Deno.readTextFileSync(path));
const [manifest, config] = ["package.json", "deno.json"].map((name) => readJson(`${ROOT}/${name}`));

Deno.test("package.json pins what the source imports", () => {
  assert.match(pinnedVersions().three, /^\d+\.\d+\.\d+$/);
  assert.deepEqual(manifest.dependencies, pinnedVersions(), "Run `deno task update:package`.");
});

Deno.test("package.json has the name, version and entry points of deno.json", () => {
  assert.deepEqual([manifest.name, manifest.version], [config.name, config.version]);
  const built = Object.entries(config.exports).map(([name, source]) => {
    const path = source.replace(/^\.\/(.*)\.ts$/, "./dist/$1");
    return [name, { types: `${path}.d.ts`, deno: `${path}.js`, default: `${path}.node.js` }];
  });
  assert.deepEqual(manifest.exports, Object.fromEntries(built));
});

function* modulesIn(folder) {
  for (const { name, isDirectory } of Deno.readDirSync(folder)) {
    if (isDirectory && !["page", "scripts"].includes(name)) yield* modulesIn(`${folder}/${name}`);
    else if (/(?<!\.node)\.js$/.test(name)) yield `${folder}/${name}`;
  }
}

Deno.test("Cortex installs with npm from a git URL", BY_GIT_URL.options, async (test) => {
  await using project = await BY_GIT_URL.install();
  const inProject = { cwd: project.path };
  await Deno.symlink(`${project.library}/fixtures`, `${project.path}/fixtures`, { type: "dir" });

  await test.step("with the versions that a clone uses", () => {
    for (const [name, version] of Object.entries(pinnedVersions())) {
      assert.equal(readJson(`${project.path}/node_modules/${name}/package.json`).version, version);
    }
  });

  await test.step("and runs the README's script as a clone does", async () => {
    const [, source] = /```ts\n(.*?)```/s.exec(await Deno.readTextFile(`${ROOT}/README.md`));
    const from = (specifier) => source.replace(/"(\.\/mod\.ts|@cortex\/cortex)"/, `"${specifier}"`);
    const installed = await project.run(from("@cortex/cortex"), "--allow-read=fixtures");
    const cloned = await deno(["eval", "--ext=ts", from(import.meta.resolve("../../mod.ts"))]);
    assert.equal(installed.code, 0, installed.stderr);
    assert.match(installed.stdout, /\d/);
    assert.equal(installed.stdout, cloned.stdout);
  });

  await test.step("with all that is loaded only on first use", async () => {
    const modules = [...modulesIn(`${project.library}/dist`)];
    assert.ok(modules.some((path) => path.endsWith("/recording/deps.js")));
    const source = `for (const path of ${JSON.stringify(modules)}) await import(path);`;
    const { code, stderr } = await project.run(source, "--allow-read", "--allow-env");
    assert.equal(code, 0, stderr);
  });

  await test.step("with inspect and the worker", async () => {
    const cortex = (...args) => exec("npx", ["--no", "--", "cortex", ...args], inProject);
    const { stdout, stderr } = await cortex("inspect", "fixtures/worm/worm.glb", "--json");
    assert.equal(JSON.parse(stdout || "{}").parts?.length, 5, stderr);
    const refused = await cortex("worker", "walk.ts");
    assert.deepEqual([refused.code, /--redis is missing/.test(refused.stderr)], [2, true]);
  });

  await test.step("with the scripts' shared flags, and types", async () => {
    await project.write(
      "own.ts",
      `import { world } from "@cortex/cortex";
       import { simulationScript } from "@cortex/cortex/script";
       const flags = { gain: { type: "number", default: 1, help: "" } } as const;
       await simulationScript({ about: "", frames: 9, flags }, async ({ gain }, show) => {
         const text: string = gain;
         for await (const { index } of show(world([]))) console.log(index * +text);
       });`,
    );
    const { stdout, stderr } = await deno(["run", "own.ts", "--frames=2", "--gain=3"], inProject);
    assert.equal(stdout, "0\n3\n", stderr);
    const checked = await deno(["check", "own.ts"], inProject);
    assert.deepEqual(checked.stderr.match(/TS\d+/g), ["TS2322"], checked.stderr);
  });

  await test.step("and tells Node at once that Deno is needed", async () => {
    for (const [name, entry] of [["run", ""], ["joinQueue", "/redis"]]) {
      const source = `import { ${name} } from "@cortex/cortex${entry}";`;
      const { code, stderr } = await exec("node", ["--input-type=module", "-e", source], inProject);
      assert.deepEqual([code, /^Error: Cortex needs Deno/m.test(stderr)], [1, true], stderr);
    }
  });
});
