// Builds dist/, the JavaScript that npm installs: Deno runs no TypeScript under node_modules.

import { pathToFileURL } from "node:url";
import config from "../../deno.json" with { type: "json" };

const NEEDS_DENO = "Cortex needs Deno, and does not run on Node. " +
  "Run this program with: deno run --allow-read SCRIPT (`npm install -g deno` installs it).";

/** Runs a program, and gives what it printed. */
function run(program: string, args: string[]): string {
  const { success, stdout, stderr } = new Deno.Command(program, { args }).outputSync();
  if (!success) {
    throw new Error(`${program} ${args[0]} failed.\n${new TextDecoder().decode(stderr)}`);
  }
  return new TextDecoder().decode(stdout);
}

/**
 * What any other runtime gets in place of an entry point. It has the same names, since a missing
 * one would fail the import before the message could be shown.
 */
function nodeStub(symbols: readonly { name: string }[] = []): string {
  const names = symbols.map(({ name }) => `export let ${name};\n`).join("");
  return `throw new Error(${JSON.stringify(NEEDS_DENO)});\n${names}`;
}

await Deno.remove("dist", { recursive: true }).catch(() => {});
await Deno.mkdir("dist");
run(Deno.execPath(), ["pack", "--allow-dirty", "--no-source-maps", "--output", "dist/pack.tgz"]);
run("tar", ["-xzf", "dist/pack.tgz", "-C", "dist", "--strip-components=1"]);
// The package.json of `deno pack` widens the pinned versions. Ours, one folder up, stands for it.
for (const name of ["pack.tgz", "package.json", "README.md", "LICENSE", "fixtures"]) {
  await Deno.remove(`dist/${name}`, { recursive: true });
}
const entries = Object.values(config.exports);
const { nodes } = JSON.parse(run(Deno.execPath(), ["doc", "--json", ...entries]));
for (const entry of entries) {
  const stub = nodeStub(nodes[pathToFileURL(entry).href].symbols);
  await Deno.writeTextFile(`dist/${entry.replace(/\.ts$/, ".node.js")}`, stub);
}
