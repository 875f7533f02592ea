import { addressAt, type BlendFile, type Block } from "./blocks.ts";
import { broken, type Field, type Layout } from "./sdna.ts";

type Getter = [size: number, get: (view: DataView, at: number, isLittle: boolean) => number];

const GETTERS = new Map<string, Getter>(Object.entries<Getter>({
  char: [1, (view, at) => view.getUint8(at)],
  uchar: [1, (view, at) => view.getUint8(at)],
  int8_t: [1, (view, at) => view.getInt8(at)],
  short: [2, (view, at, isLittle) => view.getInt16(at, isLittle)],
  ushort: [2, (view, at, isLittle) => view.getUint16(at, isLittle)],
  int: [4, (view, at, isLittle) => view.getInt32(at, isLittle)],
  float: [4, (view, at, isLittle) => view.getFloat32(at, isLittle)],
  double: [8, (view, at, isLittle) => view.getFloat64(at, isLittle)],
  int64_t: [8, (view, at, isLittle) => Number(view.getBigInt64(at, isLittle))],
  uint64_t: [8, (view, at, isLittle) => Number(view.getBigUint64(at, isLittle))],
}));

const [UTF_8, LATIN_1] = [new TextDecoder("utf-8", { fatal: true }), new TextDecoder("latin1")];

/** Blender has written UTF-8 since 2.5, and before that Latin-1. */
function decodeText(bytes: Uint8Array): string {
  const text = bytes.includes(0) ? bytes.subarray(0, bytes.indexOf(0)) : bytes;
  try {
    return UTF_8.decode(text);
  } catch {
    return LATIN_1.decode(text);
  }
}

/**
 * A view of one struct in a block. No read leaves the block. A field that this file's version
 * lacks reads as nothing: 0, an empty text or list, or `undefined`.
 */
export class Struct {
  constructor(
    readonly file: BlendFile,
    readonly block: Block,
    readonly layout: Layout = block.layout,
    readonly start: number = block.start,
  ) {}

  /** Whether this version of the struct has the field. */
  has(name: string): boolean {
    return this.layout.fields.has(name);
  }

  /** The name of a datablock, without its two-letter code. */
  get name(): string {
    return (this.inner("id") ?? this).text("name").slice(2);
  }

  /** The elements of a numeric field. */
  numbers(name: string): number[] {
    return Array.from(this.column(name, 1));
  }

  /** A numeric field, or its first element. */
  number(name: string, otherwise = 0): number {
    return this.column(name, 1)[0] ?? otherwise;
  }

  /** A field that counts something. */
  count(name: string): number {
    const count = this.number(name);
    if (!Number.isInteger(count) || count < 0) throw broken(`its count "${name}" is ${count}`);
    return count;
  }

  /** The bytes from a field on, as one value of another C type. */
  punned(name: string, type: string): number | undefined {
    const field = this.layout.fields.get(name);
    return field && this.#read(type, field.offset, 1, 1, 0)[0];
  }

  /** The field's elements in each of `count` structs from this one on, end to end. */
  column(name: string, count: number): Float64Array {
    const field = this.layout.fields.get(name);
    if (!field || field.isPointer) return new Float64Array(0);
    return this.#read(field.type, field.offset, field.count, count, this.layout.size);
  }

  /** The block as `count` values of a C type, whatever struct it claims to hold. */
  raw(type: string, count: number): Float64Array {
    return this.#read(type, 0, count, 1, 0);
  }

  /** All the block's bytes. */
  bytes(): Uint8Array {
    return this.file.bytes.subarray(this.block.start, this.block.start + this.block.length);
  }

  /** A `char` array, or what a `char` pointer leads to. */
  text(name: string): string {
    const field = this.layout.fields.get(name);
    if (!field) return "";
    const at = this.#reach(field.offset, field.size * field.count);
    const bytes = field.isPointer
      ? this.follow(name)?.bytes() ?? new Uint8Array(0)
      : this.file.bytes.subarray(at, at + field.count);
    if (field.isPointer) this.file.spend(bytes.length >> 4);
    return decodeText(bytes);
  }

  /** A struct that is a field of this one. */
  inner(name: string): Struct | undefined {
    const field = this.layout.fields.get(name);
    const layout = field && !field.isPointer ? this.file.layouts.get(field.type) : undefined;
    return layout && new Struct(this.file, this.block, layout, this.start + field!.offset);
  }

  /** The same bytes as another struct, for data that Blender wrote without its type. */
  as(type: string): Struct | undefined {
    const layout = this.file.layouts.get(type);
    return layout && new Struct(this.file, this.block, layout, this.start);
  }

  /** Where a pointer leads, or the `index`th of an array of them. */
  follow(name: string, index = 0): Struct | undefined {
    const field = this.layout.fields.get(name);
    if (!field?.isPointer || index >= field.count) return undefined;
    return this.#target(field.offset + index * field.size, field);
  }

  /** The `count` structs of the array that a pointer leads to. */
  array(name: string, count: number): Struct[] {
    const first = this.follow(name);
    if (!first || count <= 0) return [];
    const { block, layout } = first;
    first.#reach(0, count * Math.max(1, layout.size));
    this.file.spend(count);
    const at = (i: number): number => first.start + i * layout.size;
    return Array.from({ length: count }, (_, i) => new Struct(this.file, block, layout, at(i)));
  }

  /** Where each of the `count` pointers leads, that a pointer to pointers leads to. */
  pointers(name: string, count: number): (Struct | undefined)[] {
    const [list, { pointerSize }] = [this.follow(name), this.file];
    if (!list || count <= 0) return [];
    list.#reach(0, count * pointerSize);
    return Array.from({ length: count }, (_, i) => list.#target(i * pointerSize));
  }

  /** The items of a linked list. Each begins with the pointer to the next. */
  list(name: string): Struct[] {
    const items = new Map<Block, Struct>();
    for (let item = this.inner(name)?.follow("first"); item; item = item.#target(0)) {
      if (items.has(item.block)) throw broken("a list runs in a circle");
      items.set(item.block, item);
    }
    return [...items.values()];
  }

  #target(offset: number, field?: Field): Struct | undefined {
    const address = addressAt(this.file, this.#reach(offset, this.file.pointerSize));
    this.file.spend(1);
    if (address === 0n) return undefined;
    const [own, shared] = [this.block.neighbours.get(address), this.file.datablocks.get(address)];
    const block = shared && field?.type === shared.layout.name ? shared : own ?? shared;
    return block && new Struct(this.file, block);
  }

  /** The place in the file of `length` bytes at `offset`, if the block holds them. */
  #reach(offset: number, length: number): number {
    const at = this.start + offset;
    if (length >= 0 && at + length <= this.block.start + this.block.length) return at;
    throw broken("a block is shorter than what it should hold");
  }

  #read(type: string, offset: number, width: number, rows: number, stride: number): Float64Array {
    const [size, get] = GETTERS.get(type) ?? [];
    if (!size || !get || rows <= 0) return new Float64Array(0);
    if (rows > 1 && stride < size * width) throw broken("a structure is smaller than its parts");
    const first = this.#reach(offset, (rows - 1) * stride + width * size);
    const { view, isLittle } = this.file;
    const values = new Float64Array(rows * width);
    for (let row = 0, next = 0; row < rows; row++) {
      for (let i = 0; i < width; i++) {
        values[next++] = get(view, first + row * stride + i * size, isLittle);
      }
    }
    return values;
  }
}

/** The file's datablocks of one kind, such as `"OB"`. */
export function datablocks(file: BlendFile, code: string): Struct[] {
  return [...file.datablocks.values()].filter((block) => block.code === code)
    .map((block) => new Struct(file, block));
}
