// The columns that store arrays: scalars, typed arrays, and the indices of rows and offsets.

import type { Extent, Layout } from "./layout.ts";
import { bytesOf, TYPED_ARRAYS, type TypedArray, type TypedName } from "./npy.ts";
import type { ByteLog, Spool } from "./spool.ts";
import type { SpooledArray } from "./write_npz.ts";

/** Takes the values at one place in the frames, one at a time. */
export interface Column<Value = unknown> {
  add(value: Value): void;
  /** Ends the column: names its arrays, and says how to put the values together again. */
  finish(place: Place): Layout;
}

/** Where a column goes: the name and the leading dimensions of its arrays. */
export interface Place {
  readonly arrays: Map<string, SpooledArray>;
  readonly path: string;
  readonly shape: readonly number[];
}

/** Adds an array under the place's name, and gives that name. */
export function store(array: SpooledArray, { arrays, path }: Place, suffix = ""): string {
  // Ragged lists inside ragged lists share a path, and each needs offsets of its own.
  let name = path + suffix;
  for (let depth = 2; arrays.has(name); depth++) name = `${path}${suffix}@${depth}`;
  arrays.set(name, array);
  return name;
}

function scalars(dtype: string, data: ByteLog, place: Place): Layout {
  return { is: "scalars", array: store({ dtype, shape: place.shape, data }, place) };
}

/** Numbers, as `float64`. */
export function numberColumn(spool: Spool): Column<number> {
  const data = spool(), cell = new Float64Array(1), bytes = bytesOf(cell);
  return {
    add(value): void {
      cell[0] = value;
      data.append(bytes);
    },
    finish: (place) => scalars("<f8", data, place),
  };
}

/** Booleans, a byte each. */
export function booleanColumn(spool: Spool): Column<boolean> {
  const data = spool();
  return {
    add: (value) => data.append(Uint8Array.of(Number(value))),
    finish: (place) => scalars("|b1", data, place),
  };
}

/** NumPy's strings are UTF-32, padded to the longest. Until that is known, each has its length. */
export function textColumn(spool: Spool): Column<string> {
  const unpadded = spool();
  let width = 1, count = 0;
  return {
    add(text): void {
      const points = Uint32Array.from(text, (letter) => letter.codePointAt(0)!);
      unpadded.append(bytesOf(Uint32Array.of(points.length)));
      unpadded.append(bytesOf(points));
      width = Math.max(width, points.length);
      count++;
    },
    finish(place): Layout {
      const read = unpadded.reader(), data = spool(), padded = new Uint8Array(4 * width);
      for (let i = 0; i < count; i++) {
        const [length] = new Uint32Array(read(4).buffer);
        padded.fill(0).set(read(4 * length));
        data.append(padded);
      }
      return scalars(`<U${width}`, data, place);
    },
  };
}

/** Typed arrays of one type, end to end. */
export function typedColumn(spool: Spool, type: TypedName): Column<TypedArray> {
  const data = spool(), lengths = new Lengths(spool);
  return {
    add(value): void {
      lengths.add(value.length);
      data.append(bytesOf(value));
    },
    finish(place): Layout {
      const [extent, shape] = lengths.finish(place);
      const array = store({ dtype: TYPED_ARRAYS[type][1], shape, data }, place);
      return { is: "typed", type, array, ...extent };
    },
  };
}

/** Whole numbers, as `int64`. Most are 0, step, 2 · step, …, and those are never written. */
export class Indices {
  count = 0;
  step = 0;
  #data?: ByteLog;

  constructor(readonly spool: Spool) {}

  /** Whether they have all been multiples of `step` in order. */
  get isRegular(): boolean {
    return !this.#data;
  }

  add(index: number): void {
    if (this.count === 1) this.step = index;
    if (this.#data || index !== this.count * this.step) appendIndex(this.#written(), index);
    this.count++;
  }

  array(): SpooledArray {
    return { dtype: "<i8", shape: [this.count], data: this.#written() };
  }

  #written(): ByteLog {
    if (this.#data) return this.#data;
    this.#data = this.spool();
    for (let i = 0; i < this.count; i++) appendIndex(this.#data, i * this.step);
    return this.#data;
  }
}

function appendIndex(data: ByteLog, index: number): void {
  data.append(bytesOf(BigInt64Array.of(BigInt(index))));
}

/** The lengths of some sequences. */
export class Lengths {
  readonly #offsets: Indices;
  #total = 0;

  constructor(spool: Spool) {
    this.#offsets = new Indices(spool);
    this.#offsets.add(0);
  }

  add(length: number): void {
    this.#total += length;
    this.#offsets.add(this.#total);
  }

  /** How long the sequences are, and the shape of the column of their elements. */
  finish(place: Place): [Extent, number[]] {
    const { isRegular, step: length } = this.#offsets;
    if (isRegular) return [{ length }, [...place.shape, length]];
    return [{ offsets: store(this.#offsets.array(), place, "@offsets") }, [this.#total]];
  }
}
