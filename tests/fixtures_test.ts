import { loadCreature } from "../mod.ts";
import { assert, assertClose } from "./assert.ts";
import { exec, needs, ROOT, tempFolder, works } from "./tools.ts";

/** Compares plain data, allowing for another Blender's rounding. */
function assertAlike(actual, expected, path) {
  if (typeof expected === "number") return assertClose(actual, expected, 1e-5, path);
  if (ArrayBuffer.isView(expected)) return assertClose(actual, expected, 1e-4, path);
  if (typeof expected !== "object") return assert.equal(actual, expected, path);
  assert.deepEqual(Object.keys(actual), Object.keys(expected), path);
  for (const key in expected) assertAlike(actual[key], expected[key], `${path}.${key}`);
}

Deno.test(
  "Blender builds the committed creatures from their scripts",
  needs(works("blender")),
  async () => {
    await using folder = await tempFolder();
    const { code, stdout, stderr } = await exec("blender", [
      ..."--background --factory-startup --python-exit-code 1 --python fixtures/build.py -- --out"
        .split(" "),
      folder.path,
      // Debian's Blender takes the first Python on the path for its own.
    ], {
      env: {
        PATH: Deno.build.os === "linux" ? `/usr/bin:${Deno.env.get("PATH")}` : Deno.env.get("PATH"),
      },
    });
    assert.equal(code, 0, stdout + stderr);
    const names = [...Deno.readDirSync(folder.path)].map(({ name }) => name);
    assert.equal(names.length, 8);
    for (const name of names) {
      const [built, kept] = await Promise.all(
        [folder.path, `${ROOT}/fixtures`].map((root) =>
          name === "dog"
            ? loadCreature(`${root}/dog/dog.blend`, { rig: true })
            : loadCreature(`${root}/${name}/${name}.glb`)
        ),
      );
      assertAlike(built, kept, name);
    }
  },
);
