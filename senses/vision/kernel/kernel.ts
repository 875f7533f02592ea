// The bridge to the WebAssembly loops, each of which is described in `assembly/`.

import { COMPILED } from "./compiled.ts";
import { HEAP } from "./layout.ts";

/** What `assembly/index.ts` exports. The records are those of `layout.ts`, given by address. */
interface Loops {
  fitClusters(first: number, end: number, positions: number, withCones: boolean): void;
  fitTree(first: number, end: number, positions: number, tolerance: number): void;
  bend(skin: number): void;
  clear(): void;
  /** It gives 0 if memory ran out. */
  paint(draw: number, side: number): number;
  shadeSolids(firstDraw: number, end: number): void;
  measureSolids(): void;
  weigh(from: number, to: number, count: number, red: number, green: number, blue: number): void;
}

/** The loops, with a memory of their own. */
export interface Kernel extends Loops {
  /** The memory, grown to so many bytes. Growing detaches every array made on it before. */
  reserve(bytes: number): ArrayBuffer;
}

const PAGE = 65536;

/** The error for a picture that needs an amount of memory that there is not. */
export function outOfMemory(amount: string, cause?: unknown): RangeError {
  return new RangeError(
    `Cannot get ${amount} that this picture needs; 4,294 MB is the most. ` +
      "Use a smaller picture, smaller textures, or meshes with fewer triangles.",
    { cause },
  );
}

let module: WebAssembly.Module | undefined;

/** A kernel with an empty memory. */
export function newKernel(): Kernel {
  module ??= new WebAssembly.Module(Uint8Array.fromBase64(COMPILED));
  const memory = new WebAssembly.Memory({ initial: HEAP / PAGE });
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  function reserve(bytes: number): ArrayBuffer {
    const buffer = memory.buffer as ArrayBuffer;
    if (bytes <= buffer.byteLength) return buffer;
    try {
      memory.grow(Math.ceil((bytes - buffer.byteLength) / PAGE));
    } catch (cause) {
      throw outOfMemory(`the ${Math.ceil(bytes / 1e6)} MB`, cause);
    }
    return memory.buffer as ArrayBuffer;
  }
  return { ...exports as unknown as Loops, reserve };
}
