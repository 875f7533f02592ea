// Runs each example in JSDoc and Markdown. `deno test --doc` would load the library anew for each
// one, which takes minutes in all.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { assert } from "./assert.ts";
import { ROOT } from "./tools.ts";

const SKIPPED = /^(\..*|node_modules|dist|out|tests)$/;

function* filesIn(folder) {
  for (const { name, isDirectory } of Deno.readDirSync(join(ROOT, folder))) {
    if (SKIPPED.test(name)) continue;
    if (isDirectory) yield* filesIn(join(folder, name));
    else if (/\.(ts|md)$/.test(name)) yield join(folder, name);
  }
}

/** The blocks of TypeScript in a text that are not marked `ignore`, each with its first line. */
function examplesIn(text) {
  const plain = text.replace(/^ *\*( |$)/gm, "");
  return Array.from(plain.matchAll(/^ *```ts\n(.*?)^ *```$/gms), ({ 1: source, index }) => ({
    source,
    line: plain.slice(0, index).split("\n").length,
  }));
}

function run(path, source) {
  const base = pathToFileURL(join(ROOT, path));
  const module = source.replace(/(?<=from ")\.[^"]*/g, (relative) => new URL(relative, base));
  return import(`data:application/typescript,${encodeURIComponent(module)}`);
}

Deno.test("examples are found in comments and pages, and a wrong one fails", async () => {
  const text = "/**\n * ```ts\n * throw 1;\n * ```\n */\n```ts ignore\nx\n```\n```ts\ny\n```\n";
  const [first, ...others] = examplesIn(text);
  assert.deepEqual([first.line, others], [2, [{ source: "y\n", line: 9 }]]);
  await assert.rejects(run("mod.ts", first.source), (thrown) => thrown === 1);
});

for (const path of [...filesIn(".")].sort()) {
  for (const { source, line } of examplesIn(Deno.readTextFileSync(join(ROOT, path)))) {
    Deno.test(`the example at ${path}:${line}`, async () => void await run(path, source));
  }
}
