import { resolve } from "node:path";
import { deno, ROOT } from "../tools.ts";

const ALLOW = ["read", "write", "env", "run=ffmpeg", "net=127.0.0.1"].map((it) => `--allow-${it}`);

/** Deno's arguments for one of the scripts. */
export const argsFor = (
  name,
  ...flags
) => ["run", "--quiet", "--no-prompt", ...ALLOW, resolve(ROOT, "scripts", name), ...flags];

/** Runs a script to its end, in a folder that takes whatever it writes. */
export const runScript = (folder, name, ...flags) =>
  deno(argsFor(name, ...flags), { cwd: folder.path });

/** Writes "own.ts", a simulation script of 8 frames whose `main` has this body. Gives its path. */
export async function writeScript(folder, main) {
  await Deno.writeTextFile(
    `${folder.path}/own.ts`,
    `import { simulationScript } from "${import.meta.resolve("../../scripts/lib/simulation.ts")}";
    import { world } from "${import.meta.resolve("../../mod.ts")}";
    await simulationScript({ about: "", frames: 8 }, async (_, show) => { ${main} });`,
  );
  return `${folder.path}/own.ts`;
}
