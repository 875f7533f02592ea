// Runs the files of `rows/`, or those named as arguments, and prints what they measured. An
// argument that is the path of a URDF or MJCF model goes to the row "robot".

import { resolve } from "node:path";
import type { Row } from "./row.ts";

/** Each file gets a process of its own, so that none inherits another's heap or warm code. */
async function measure(name: string, models: readonly string[]): Promise<Row[]> {
  const module = JSON.stringify(import.meta.resolve(`./rows/${name}.ts`));
  const flags = ["read", "write", "run", "env", "sys"].map((kind) => `--allow-${kind}`);
  const child = new Deno.Command(Deno.execPath(), {
    args: ["run", "--quiet", "--v8-flags=--expose-gc", ...flags, "-"],
    stdin: "piped",
    stdout: "piped",
  }).spawn();
  const program = `import rows from ${module}; console.log(JSON.stringify(await rows(${
    JSON.stringify(models)
  })));`;
  await new Blob([program]).stream().pipeTo(child.stdin);
  const { success, stdout } = await child.output();
  if (!success) throw new Error(`The benchmark "${name}" failed, as it says above.`);
  return JSON.parse(new TextDecoder().decode(stdout).trim().split("\n").at(-1)!);
}

function describe({ work, detail, value, unit, atLeast, atMost }: Row): string {
  const isMet = value >= (atLeast ?? -Infinity) && value <= (atMost ?? Infinity);
  const bound = atLeast !== undefined ? `≥ ${atLeast}` : atMost !== undefined ? `≤ ${atMost}` : "";
  const verdict = bound && `  (${bound}${unit}: ${isMet && value !== null ? "met" : "MISSED"})`;
  const figure = value === null ? "not measured" : `${Number(value.toPrecision(3))}${unit}`;
  return `${work}: ${figure}${verdict}\n    ${detail}`;
}

const known = [...Deno.readDirSync(new URL("rows", import.meta.url))]
  .map(({ name }) => name.replace(/\.ts$/, "")).sort();
const models = Deno.args.filter((path) => /\.(xml|mjcf|urdf|xacro)$/i.test(path));
const named = Deno.args.filter((name) => !models.includes(name));
const unknown = named.find((name) => !known.includes(name));
if (unknown !== undefined) {
  console.error(`Usage: deno task bench [${known.join("] [")}] [MODEL...]`);
  Deno.exit(unknown === "--help" ? 0 : 2);
}
// `deno task` runs from the project's root, and says where it was typed.
const paths = models.map((path) => resolve(Deno.env.get("INIT_CWD") ?? ".", path));
const chosen = new Set(models.length > 0 ? [...named, "robot"] : named);
for (const name of chosen.size > 0 ? chosen : known) {
  for (const row of await measure(name, paths)) console.log(describe(row));
}
