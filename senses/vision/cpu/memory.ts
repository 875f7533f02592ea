// The memory of the renderer's kernel. Meshes and textures stay at its start from shot to shot, and
// each shot lays out its own buffers after them. It only ever grows.

import { memo } from "../../../model/memo.ts";
import { type Kernel, newKernel } from "../kernel/kernel.ts";
import { HEAP } from "../kernel/layout.ts";

/** The kernel, and its whole memory as each kind of number. Growing replaces the arrays. */
export interface Memory {
  readonly kernel: Kernel;
  readonly buffer: ArrayBuffer;
  readonly u32: Uint32Array;
  readonly f32: Float32Array;
  readonly f64: Float64Array;
}

/** When this much more has been stored than was stored again, all is dropped to clear out the unused. */
const MAX_NEW_BYTES = 32e6;

let memory: Memory | undefined;
/** Where what is stored ends, and how much of it had been dropped before. */
let end = HEAP, bytesStoredAgain = 0;
let generation = 0;
const entriesOf = memo((_owner: object): { generation: number; value: unknown }[] => []);

/** The memory, grown to at least so many bytes. */
export function memoryOf(bytes = 0): Memory {
  // An array is empty once the memory has grown under it.
  if (memory && memory.u32.length > bytes / 4) return memory;
  const kernel = memory?.kernel ?? newKernel(), buffer = kernel.reserve(bytes + 4);
  const [u32, f32, f64] = [
    new Uint32Array(buffer),
    new Float32Array(buffer),
    new Float64Array(buffer),
  ];
  return memory = { kernel, buffer, u32, f32, f64 };
}

/** A size rounded up to whole vectors. */
export function aligned(bytes: number): number {
  return 16 * Math.ceil(bytes / 16);
}

/** Where a shot's own buffers may begin, once all that it needs is stored. */
export function storedEnd(): number {
  return end;
}

/** The address of so many new bytes, for use within `keep`. */
export function allocate(bytes: number): number {
  const address = end;
  memoryOf(address + aligned(bytes));
  end += aligned(bytes);
  return address;
}

/** The address of a new copy of an array, for use within `keep`. */
export function store({ buffer, byteOffset, byteLength }: ArrayBufferView): number {
  const address = allocate(byteLength);
  new Uint8Array(memoryOf().buffer, address).set(new Uint8Array(buffer, byteOffset, byteLength));
  return address;
}

/**
 * What `make` put in memory for an object, which may have several things stored under different
 * numbers. It is called again only if that has been dropped.
 */
export function keep<Value>(owner: object, number: number, make: () => Value): Value {
  const entries = entriesOf(owner), entry = entries[number];
  if (entry?.generation === generation) return entry.value as Value;
  const start = end, value = make();
  if (entry) bytesStoredAgain += end - start;
  entries[number] = { generation, value };
  return value;
}

/** To be called between shots. Nothing tells us when a mesh is gone, so now and then all are dropped. */
export function dropIfFull(): void {
  const newBytes = end - HEAP - bytesStoredAgain;
  if (newBytes <= MAX_NEW_BYTES + bytesStoredAgain) return;
  generation++;
  end = HEAP;
  bytesStoredAgain = 0;
}
