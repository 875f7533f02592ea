// Loads every URDF and MJCF model below some folders, runs each briefly, and counts the outcomes.
// Usage: deno run --allow-read tests/robots/survey.ts FOLDER...

import { body, jointState, loadCreature, run, withSenses, world } from "../../mod.ts";

async function* modelsBelow(folder) {
  for (
    const { name, isDirectory } of [...Deno.readDirSync(folder)].sort((a, b) =>
      a.name < b.name ? -1 : 1
    )
  ) {
    const path = `${folder}/${name}`;
    if (isDirectory) yield* modelsBelow(path);
    else if (/\.urdf(\.xacro)?$/.test(name)) yield path;
    else if (
      name.endsWith(".xml") && /<mujoco[\s>][^]*<worldbody/.test(await Deno.readTextFile(path))
    ) {
      yield path;
    }
  }
}

for (const folder of Deno.args) {
  const counts = { models: 0, loaded: 0, ran: 0 };
  for await (const path of modelsBelow(folder)) {
    counts.models++;
    try {
      const model = await loadCreature(path, { onWarning() {} });
      counts.loaded++;
      const robot = body(withSenses(model, { skin: { spacing: 0.05 } }));
      const { senses } = [
        ...run(world([robot]), { frames: 10, senses: { joints: jointState(robot) } }),
      ].at(-1);
      if (senses.joints.some(({ position }) => !Number.isFinite(position))) {
        throw new Error("It blew up.");
      }
      counts.ran++;
    } catch (error) {
      console.log(`${path}: ${error.message.replace(`${path}: `, "").slice(0, 300)}`);
    }
  }
  console.log(folder, counts);
}
