// Compiles `assembly/` into `compiled.ts`, so that users need neither a compiler nor a file to read.

import asc from "npm:assemblyscript@0.28.20/asc";

const FLAGS = "-O3 --converge --runtime stub --enable simd --noAssert --importMemory".split(" ");

/** A source file. Deno wants ".ts" in its imports, and AssemblyScript wants none. */
function readFile(name: string): Promise<string | null> {
  return Deno.readTextFile(`${import.meta.dirname}/assembly/${name}`)
    .then((source) => source.replaceAll('.ts";', '";'), () => null);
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
