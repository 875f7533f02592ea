// A .blend is a dump of Blender's memory: blocks of structs, each with the address that it had.

import { checkLimit, LIMITS } from "../../model/limits.ts";
import { wrongFormat } from "../errors.ts";
import { broken, type Layout, readSdna } from "./sdna.ts";
import { unpack } from "./unpack.ts";

/** An opened file. */
export interface BlendFile {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  readonly isLittle: boolean;
  readonly pointerSize: number;
  /** Of the Blender that saved it: 249, 279, 306, 501. */
  readonly version: number;
  readonly layouts: ReadonlyMap<string, Layout>;
  /** Objects, meshes, scenes and the like, by address. */
  readonly datablocks: ReadonlyMap<bigint, Block>;
  /** Counts work, since blocks that point at each other could make a small file take for ever. */
  spend(steps: number): void;
}

/** A run of structs, or of raw bytes. */
export interface Block {
  /** `"OB"`, `"ME"`, … for a datablock, and `"DATA"` for what belongs to the one before it. */
  readonly code: string;
  readonly start: number;
  readonly length: number;
  readonly layout: Layout;
  /** What belongs to the same datablock. From 5.0 an address is unique only among these. */
  readonly neighbours: ReadonlyMap<bigint, Block>;
}

/** The 12-byte header, or the 17-byte one of 5.0. */
const HEADER = /^BLENDER(?:([_-])([vV])(\d{3})|17-01v(\d{4}))/;

/** The code of the last block. */
const ENDB = 0x454e4442;

/** Where a block's header keeps what, in bytes. */
function headerShape(pointerSize: number, isLarge: boolean) {
  if (isLarge) return { size: 32, layout: 4, address: 8, length: 16 };
  return { size: 16 + pointerSize, length: 4, address: 8, layout: 8 + pointerSize };
}

/** The address stored at `at`. */
export function addressAt(
  { view, pointerSize, isLittle }: Pick<BlendFile, "view" | "pointerSize" | "isLittle">,
  at: number,
): bigint {
  return pointerSize === 8 ? view.getBigUint64(at, isLittle) : BigInt(view.getUint32(at, isLittle));
}

function workCounter(most: number): (steps: number) => void {
  return (steps: number): void => {
    if ((most -= steps) < 0) throw broken("its blocks refer to each other without end");
  };
}

/** Unpacks a file and indexes its blocks. */
export function openBlend(packed: Uint8Array): BlendFile {
  const bytes = unpack(packed);
  const opening = String.fromCharCode(...bytes.subarray(0, 17));
  const header = HEADER.exec(opening);
  if (!header && /^BLENDER\d\d-\d\d/.test(opening)) {
    throw new Error("This .blend is of a newer format than Blender 5's. Export it as a .glb.");
  }
  if (!header) throw wrongFormat("a .blend file", bytes, "Unpack it, or save it from Blender.");
  const [pointerSize, isLittle] = [header[1] === "_" ? 4 : 8, header[2] !== "V"];
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const shape = headerShape(pointerSize, header[4] !== undefined);

  const lengthAt = (at: number): number => view.getUint32(at + shape.length, isLittle);
  const places = [];
  for (let at = header[0].length;; at += shape.size + lengthAt(at)) {
    if (at + 4 <= bytes.length && view.getUint32(at) === ENDB) break;
    if (at + shape.size > bytes.length) throw broken("it is cut short");
    if (view.getUint32(at) === 0) throw broken("a block has no name");
    checkLimit("The number of blocks", places.push(at), LIMITS.blendBlocks, "Split the file.");
  }
  const heads = places.map((at) => {
    // A big-endian file keeps a two-letter code in the last two bytes.
    const code = String.fromCharCode(bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]);
    return { code: code.replaceAll("\0", ""), at, start: at + shape.size, length: lengthAt(at) };
  });
  const dna = heads.find(({ code }) => code === "DNA1");
  if (!dna) throw broken("it does not describe its own structures");
  const layouts = readSdna(
    bytes.subarray(dna.start, dna.start + dna.length),
    isLittle,
    pointerSize,
  );

  const datablocks = new Map<bigint, Block>();
  let neighbours = new Map<bigint, Block>();
  for (const { code, at, start, length } of heads) {
    const layout = layouts[view.getUint32(at + shape.layout, isLittle)];
    if (!layout) throw broken("a block is of an unknown structure");
    const address = addressAt({ view, pointerSize, isLittle }, at + shape.address);
    if (code !== "DATA") neighbours = new Map();
    const block = { code, start, length, layout, neighbours };
    // The file's own records were on the stack, so they may share an address.
    if (code === "GLOB") datablocks.set(-1n, block);
    else if (code === "DATA") neighbours.set(address, block);
    else if (code.length === 2) datablocks.set(address, block);
  }
  return {
    bytes,
    view,
    isLittle,
    pointerSize,
    version: Number(header[3] ?? header[4]),
    layouts: new Map(layouts.map((layout) => [layout.name, layout])),
    datablocks,
    spend: workCounter(4 * bytes.length),
  };
}
