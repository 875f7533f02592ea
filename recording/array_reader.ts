import type { ReadBytes } from "./deflate.ts";
import { elementCount, type NdArray } from "./npy.ts";

/** Reads an array's elements in row-major order, some at a time. */
export interface ArrayReader {
  /** How many elements the whole array has. */
  readonly length: number;
  /** The next `count` elements. */
  take(count: number): NdArray;
}

/** How many bytes an element has. A character of text has four. */
export function elementSize(dtype: string): number {
  return Number(dtype.slice(2)) * (dtype[1] === "U" ? 4 : 1);
}

/** A reader of the array whose data `read` gives. */
export function arrayReader(
  { dtype, shape }: Omit<NdArray, "bytes">,
  read: ReadBytes,
): ArrayReader {
  const [length, size] = [elementCount(shape), elementSize(dtype)];
  return { length, take: (count) => ({ dtype, shape: [count], bytes: read(count * size) }) };
}
