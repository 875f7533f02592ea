import { assert } from "./assert.ts";
import { deno, ROOT } from "./tools.ts";

const { exports } = JSON.parse(await Deno.readTextFile(`${ROOT}/deno.json`));

const examplesOf = ({ declarations }) =>
  declarations.flatMap(({ jsDoc }) => jsDoc?.doc ? jsDoc.tags ?? [] : [])
    .filter(({ kind }) => kind === "example");

Deno.test("every public name has a description and an example, and a function's asserts", async () => {
  const { stdout, stderr, code } = await deno(["doc", "--json", ...Object.values(exports)]);
  assert.equal(code, 0, stderr);
  const symbols = Object.values(JSON.parse(stdout).nodes).flatMap((module) => module.symbols);
  const namesOf = (list) => list.map(({ name }) => name);
  assert.deepEqual(namesOf(symbols.filter((symbol) => examplesOf(symbol).length === 0)), []);

  const functions = symbols.filter(({ declarations }) => declarations[0].kind === "function");
  const asserts = (symbol) => examplesOf(symbol).some(({ doc }) => /\bassert\.\w+\(/.test(doc));
  assert.ok(namesOf(functions).includes("run"));
  assert.deepEqual(namesOf(functions.filter((symbol) => !asserts(symbol))), []);
});
