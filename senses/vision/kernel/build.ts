// Compiles `assembly/` into `compiled.ts`, so that users need neither a compiler nor a file to read.

import asc from "npm:assemblyscript@0.28.20/asc";
import { SHOT_END } from "./layout.ts";

const FLAGS = [
  ..."-O3 --converge --runtime stub --enable simd --noAssert --importMemory".split(" "),
  ...`--zeroFilledMemory --disableWarning 112 --memoryBase ${SHOT_END}`.split(" "),
];

/**
 * A source file as AssemblyScript wants it: with no ".ts" in its imports, and with a decorator for
 * each `@inline` tag, since TypeScript allows none on a function.
 */
function readFile(name: string): Promise<string | null> {
  return Deno.readTextFile(`${import.meta.dirname}/assembly/${name}`).then(
    (source) => source.replaceAll('.ts";', '";').replace(/@inline\s*\*\//g, "*/ @inline"),
    () => null,
  );
}

/** The text of `compiled.ts` for the source as it stands. */
export async function compile(): Promise<string> {
  let wasm: Uint8Array = new Uint8Array();
  const { error, stderr } = await asc.main(
    ["index.ts", "-o", "kernel.wasm", ...FLAGS],
    { readFile, writeFile: (_, contents) => void (wasm = contents as Uint8Array) },
  );
  if (error) throw new Error(`Cannot compile the eye's kernel.\n${stderr}`, { cause: error });
  return "// Made from `assembly/` by `deno task build:kernel`.\n\n" +
    `/** The WebAssembly module, in base 64. */\nexport const COMPILED: string = \`\n${
      wasm.toBase64().replace(/.{1,100}/g, "$&\n")
    }\`;\n`;
}

if (import.meta.main) {
  await Deno.writeTextFile(`${import.meta.dirname}/compiled.ts`, await compile());
}
