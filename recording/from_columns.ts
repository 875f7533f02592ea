import type { ArrayReader } from "./array_reader.ts";
import type { Extent, Layout, Subset } from "./layout.ts";
import { converted, scalarsOf, TYPED_ARRAYS } from "./npy.ts";

/** Starts to read the stored array of a name. */
export type OpenArray = (name: string) => ArrayReader;

/** Gives the next value of a column at each call. */
export type Next<Value = unknown> = () => Value;

/** What a subset gives for a row in which it has no value. */
const ABSENT = Symbol("absent");

/** How many scalars are decoded together. */
const BLOCK = 256;

/** Puts the `count` values of a column together again, one at a time. */
export function fromColumns(layout: Layout, count: number, open: OpenArray): Next {
  switch (layout.is) {
    case "constant":
      return () => layout.value;
    case "shared": {
      const value = fromColumns(layout.value, 1, open)();
      return () => value;
    }
    case "scalars":
      return scalarsIn(openExactly(layout.array, count, open));
    case "typed": {
      const { total, nextLength } = lengthsOf(layout, count, open);
      const array = openExactly(layout.array, total, open);
      const [Type] = TYPED_ARRAYS[layout.type];
      return () =>
        new Type(converted(array.take(nextLength()), layout.type).bytes.buffer as ArrayBuffer);
    }
    case "list": {
      const { total, nextLength } = lengthsOf(layout, count, open);
      const nextItem = fromColumns(layout.items, total, open);
      return () => Array.from({ length: nextLength() }, nextItem);
    }
    case "object": {
      const fields = layout.fields.map((field) => [field.key, subset(field, count, open)] as const);
      return () =>
        Object.fromEntries(
          fields.map(([key, next]) => [key, next()]).filter(([, value]) => value !== ABSENT),
        );
    }
    case "entries":
      return presentIn(layout.entries, count, open);
    case "mixed": {
      const next = presentIn(layout.kinds, count, open);
      return () => next()[0];
    }
    default:
      throw new Error("its layout is not understood");
  }
}

/** For each row, the values of those subsets that have one. */
function presentIn(subsets: readonly Subset[], count: number, open: OpenArray): Next<unknown[]> {
  const columns = subsets.map((each) => subset(each, count, open));
  return () => columns.map((next) => next()).filter((value) => value !== ABSENT);
}

function subset({ rows, value }: Subset, count: number, open: OpenArray): Next {
  if (rows === undefined) return fromColumns(value, count, open);
  const { length, last } = checkIndices(rows, open(rows), 1);
  if (last >= count) throw new Error(`${rows} names row ${last} of ${count}`);
  const [nextRow, nextValue] = [scalarsIn(open(rows)), fromColumns(value, length, open)];
  let row = 0, wanted = nextRow();
  return () => {
    if (row++ !== wanted) return ABSENT;
    wanted = nextRow();
    return nextValue();
  };
}

/** How many elements some sequences have in all, and how many each has. */
function lengthsOf(
  extent: Extent,
  count: number,
  open: OpenArray,
): { total: number; nextLength: Next<number> } {
  if ("length" in extent) return { total: count * extent.length, nextLength: () => extent.length };
  const { last } = checkIndices(extent.offsets, openExactly(extent.offsets, count + 1, open), 0);
  const nextOffset = scalarsIn(open(extent.offsets)) as Next<number>;
  let end = nextOffset();
  if (end !== 0) throw new Error(`${extent.offsets} does not start at 0`);
  function nextLength(): number {
    const start = end;
    end = nextOffset();
    return end - start;
  }
  return { total: last, nextLength };
}

/** Reads through indices, each of which must exceed the one before by at least `minStep`. */
function checkIndices(
  name: string,
  array: ArrayReader,
  minStep: number,
): { length: number; last: number } {
  const next = scalarsIn(array) as Next<number>;
  let last = -minStep;
  for (let i = 0; i < array.length; i++) {
    const index = next();
    if (!Number.isInteger(index) || index < last + minStep) {
      throw new Error(`${name} does not hold whole numbers in order`);
    }
    last = index;
  }
  return { length: array.length, last };
}

/** After the last element it gives `undefined`. */
function scalarsIn(array: ArrayReader): Next {
  let block: unknown[] = [], position = 0, left = array.length;
  return () => {
    if (position === block.length) {
      block = scalarsOf(array.take(Math.min(BLOCK, left)));
      left -= block.length;
      position = 0;
    }
    return block[position++];
  };
}

function openExactly(name: string, count: number, open: OpenArray): ArrayReader {
  const array = open(name);
  if (array.length !== count) {
    throw new Error(`${name} has ${array.length} values where ${count} belong`);
  }
  return array;
}
