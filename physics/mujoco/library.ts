// Loads MuJoCo's WebAssembly build. Reach this file through `import()`, so that `mod.ts` stays light.

import factory, { type MainModule, type MjModel, type MjSpec } from "npm:@mujoco/mujoco@4.1.0";
import { binary } from "./binary.js";

export type { MjContact, MjData, MjModel, MjOption, MjSpec } from "npm:@mujoco/mujoco@4.1.0";

/** What we use of the WebAssembly instance itself. */
interface Exports {
  readonly memory: WebAssembly.Memory;
  emscripten_stack_get_current(): number;
  _emscripten_stack_restore(pointer: number): void;
}

let exported!: Exports;

/** MuJoCo's functions and classes. Whatever they make must be given back with `delete()`. */
export const mujoco: MainModule = await factory({
  instantiateWasm(imports: WebAssembly.Imports, done: (made: WebAssembly.Instance) => void) {
    const instance = new WebAssembly.Instance(binary, imports);
    exported = instance.exports as unknown as Exports;
    done(instance);
    return instance.exports;
  },
});

/** MuJoCo's memory. When it grows, every view of it becomes empty. */
export const memory: WebAssembly.Memory = exported.memory;

const EMPTY_STACK = exported.emscripten_stack_get_current();

/** What MuJoCo threw, as an `Error`. It also empties MuJoCo's stack, which a throw leaves full. */
export function recoverFrom(thrown: unknown): Error {
  exported._emscripten_stack_restore(EMPTY_STACK);
  const words = String((thrown as Error | undefined)?.message ?? thrown)
    .replace(
      /^(MuJoCo Error: |Loading error: |Could not create Spec from XML string: |Error: )+/,
      "",
    )
    .trim().replace(/\s*\n\s*/g, "; ");
  return new Error(words, { cause: thrown });
}

/** Calls `use` without the compiler's warnings, which the bindings send to the console. */
export function quietly<Result>(use: () => Result): Result {
  const { warn } = console;
  console.warn = () => {};
  try {
    return use();
  } finally {
    console.warn = warn;
  }
}

/** Calls `use` while MuJoCo can open these files. What it throws goes through `recoverFrom`. */
export function withFiles<Result>(
  files: Readonly<Record<string, Uint8Array>>,
  use: () => Result,
): Result {
  // These lie in memory only. `MjVFS` would do too, but takes 0.4 s to copy a megabyte.
  const written: string[] = [];
  try {
    for (const [name, bytes] of Object.entries(files)) {
      mujoco.FS.writeFile(name, bytes);
      written.push(name);
    }
    return use();
  } catch (thrown) {
    throw recoverFrom(thrown);
  } finally {
    for (const name of written) mujoco.FS.unlink(name);
  }
}

/** Parses a model into a spec, which the caller must `delete()`. */
export function parseSpec(xml: string): MjSpec {
  const spec = mujoco.parseXMLString(xml);
  // The bindings do not mark a parsed spec as theirs to free, and have no other way to free it. The
  // mark is the byte after their pointer to it.
  const { ptr } = (spec as unknown as { $$: { ptr: number } }).$$;
  new Uint8Array(memory.buffer)[ptr + 4] = 1;
  return spec;
}

/** Compiles a model, which the caller must `delete()`. Throws an `Error` in MuJoCo's own words. */
export function compile(xml: string, files: Readonly<Record<string, Uint8Array>> = {}): MjModel {
  return withFiles(files, () => mujoco.MjModel.from_xml_string(xml));
}
