import type { Extent, Layout, Subset } from "./layout.ts";
import { elementCount, type NdArray, scalarsOf, TYPED_ARRAYS } from "./npy.ts";

/** Gives the stored array of a name. */
export type ReadArray = (name: string) => Promise<NdArray>;

/** Puts the `count` values of a column together again: the inverse of `toColumns`. */
export async function fromColumns(
  layout: Layout,
  count: number,
  read: ReadArray,
): Promise<unknown[]> {
  switch (layout.is) {
    case "constant":
      return Array(count).fill(layout.value);
    case "shared":
      return Array(count).fill((await fromColumns(layout.value, 1, read))[0]);
    case "scalars":
      return scalarsOf(await readExactly(layout.array, count, read));
    case "typed": {
      const offsets = await offsetsOf(layout, count, read);
      const { dtype, bytes } = await readExactly(layout.array, offsets[count], read);
      const [Type, expected] = TYPED_ARRAYS[layout.type];
      if (dtype !== expected) throw new Error(`${layout.array} holds ${dtype}, not ${expected}`);
      const size = Type.BYTES_PER_ELEMENT;
      return pieces(offsets, (from, to) => new Type(bytes.slice(from * size, to * size).buffer));
    }
    case "list": {
      const offsets = await offsetsOf(layout, count, read);
      const items = await fromColumns(layout.items, offsets[count], read);
      return pieces(offsets, (from, to) => items.slice(from, to));
    }
    case "object":
      return (await gather(layout.fields, count, read, (value, { key }) => [key, value] as const))
        .map((fields) => Object.fromEntries(fields));
    case "entries":
      return await gather(layout.entries, count, read, (value) => value);
    case "mixed":
      return (await gather(layout.kinds, count, read, (value) => value)).map(([only]) => only);
    default:
      throw new Error("its layout is not understood");
  }
}

/** For each row, what the subsets hold for it. */
async function gather<Each extends Subset, Piece>(
  subsets: readonly Each[],
  count: number,
  read: ReadArray,
  piece: (value: unknown, subset: Each) => Piece,
): Promise<Piece[][]> {
  const gathered = Array.from({ length: count }, (): Piece[] => []);
  for (const subset of subsets) {
    const rows = subset.rows ? scalarsOf(await read(subset.rows)) as number[] : undefined;
    const values = await fromColumns(subset.value, rows?.length ?? count, read);
    values.forEach((value, i) => gathered[rows?.[i] ?? i].push(piece(value, subset)));
  }
  return gathered;
}

async function offsetsOf(extent: Extent, count: number, read: ReadArray): Promise<number[]> {
  if ("length" in extent) return Array.from({ length: count + 1 }, (_, i) => i * extent.length);
  return scalarsOf(await readExactly(extent.offsets, count + 1, read)) as number[];
}

function pieces(offsets: number[], cut: (from: number, to: number) => unknown): unknown[] {
  return offsets.slice(1).map((end, i) => cut(offsets[i], end));
}

async function readExactly(name: string, count: number, read: ReadArray): Promise<NdArray> {
  const array = await read(name);
  const found = elementCount(array.shape);
  if (found !== count) throw new Error(`${name} has ${found} values where ${count} belong`);
  return array;
}
