// A .blend describes its own C structs, in a block called SDNA. This reads that description.

import { damaged } from "../errors.ts";

/** A member of a struct. */
export interface Field {
  readonly type: string;
  readonly offset: number;
  readonly isPointer: boolean;
  /** The elements of an array, over all its dimensions, or 1. */
  readonly count: number;
  /** The bytes in one element. */
  readonly size: number;
}

/** A struct. Its fields go by the names that they have in files, which Blender never changes. */
export interface Layout {
  readonly name: string;
  readonly size: number;
  readonly fields: ReadonlyMap<string, Field>;
}

/** The error for a file that Blender would not have written. */
export const broken = (fault: string): Error => damaged(".blend", fault);

/** The structs that the SDNA block `bytes` describes, in its order. */
export function readSdna(bytes: Uint8Array, isLittle: boolean, pointerSize: number): Layout[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const text = new TextDecoder("latin1").decode(bytes);
  const fault = (): Error => broken("its description of its own structures is unreadable");
  let at = 4;
  const take = (size: number): number => {
    if (at + size > bytes.length) throw fault();
    return (at += size) - size;
  };
  const short = (): number => view.getUint16(take(2), isLittle);
  const section = (tag: string): void => {
    const start = text.indexOf(tag, at);
    if (start < 0 || start > at + 3) throw fault(); // Each starts at a multiple of four.
    at = start + 4;
  };
  const list = <Item>(item: () => Item, count = view.getUint32(take(4), isLittle)): Item[] => {
    if (count > Math.min(bytes.length - at, 0x10000)) throw fault();
    return Array.from({ length: count }, item);
  };
  const word = (): string => {
    const length = text.indexOf("\0", at) - at;
    if (length < 0 || length > 1000) throw fault();
    return text.slice(take(length + 1), at - 1);
  };

  section("NAME");
  const members = list(word).map((declared) => ({
    name: /\w+/.exec(declared)?.[0] ?? "",
    isPointer: declared.includes("*"),
    count: [...declared.matchAll(/\[(\d+)\]/g)].reduce((all, [, n]) => all * Number(n), 1),
  }));
  section("TYPE");
  const types = list(word);
  section("TLEN");
  const sizes = list(short, types.length);
  section("STRC");
  return list(() => {
    const [self, length] = [short(), short()];
    const fields = new Map<string, Field>();
    for (let i = 0, offset = 0; i < length; i++) {
      const [type, member] = [short(), members[short()]];
      if (!member || type >= types.length || member.count > 0x10000) throw fault();
      const { name, isPointer, count } = member;
      const size = isPointer ? pointerSize : sizes[type];
      fields.set(name, { type: types[type], offset, isPointer, count, size });
      offset += size * count;
    }
    if (self >= types.length) throw fault();
    return { name: types[self], size: sizes[self], fields };
  });
}
