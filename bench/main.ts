// Runs the files of `rows/`, or those named as arguments, and prints what they measured.

import type { Row } from "./row.ts";

/** Each file gets a process of its own, so that none inherits another's heap or warm code. */
async function measure(name: string): Promise<Row[]> {
  const module = JSON.stringify(import.meta.resolve(`./rows/${name}.ts`));
  const flags = ["read", "write", "run", "env", "sys"].map((kind) => `--allow-${kind}`);
  const child = new Deno.Command(Deno.execPath(), {
    args: ["run", "--quiet", "--v8-flags=--expose-gc", ...flags, "-"],
    stdin: "piped",
    stdout: "piped",
  }).spawn();
  const program = `import rows from ${module}; console.log(JSON.stringify(await rows()));`;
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
const unknown = Deno.args.find((name) => !known.includes(name));
if (unknown !== undefined) {
  console.error(`Usage: deno task bench [${known.join("] [")}]`);
  Deno.exit(unknown === "--help" ? 0 : 2);
}
for (const name of Deno.args.length > 0 ? Deno.args : known) {
  for (const row of await measure(name)) console.log(describe(row));
}
