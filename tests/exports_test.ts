import { assert } from "./assert.ts";
import { deno, ROOT } from "./tools.ts";

const { exports } = JSON.parse(await Deno.readTextFile(`${ROOT}/deno.json`));

Deno.test("every public name has a description and an example", async () => {
  const { stdout, stderr, code } = await deno(["doc", "--json", ...Object.values(exports)]);
  assert.equal(code, 0, stderr);
  const symbols = Object.values(JSON.parse(stdout).nodes).flatMap((module) => module.symbols);
  const hasExample = ({ jsDoc }) =>
    jsDoc?.doc && jsDoc.tags?.some(({ kind }) => kind === "example");
  assert.ok(symbols.some(({ name }) => name === "run"));
  assert.deepEqual(
    symbols.filter(({ declarations }) => !declarations.some(hasExample)).map(({ name }) => name),
    [],
  );
});
