// Decodes PNG on Deno's zlib. fast-png 8 misreads interlaced images of under 8 bits, pngjs 7
// accepts a file without pixels, and both may inflate without a bound.

import { Buffer } from "node:buffer";
import { crc32, inflateSync } from "node:zlib";
import type { Image } from "../model/media.ts";
import { damaged } from "./errors.ts";

/** For each colour type: its samples in a pixel, and the bits that a sample may have. */
const COLOR_TYPES: Record<number, [channels: number, depths: number[]]> = {
  0: [1, [1, 2, 4, 8, 16]],
  2: [3, [8, 16]],
  3: [1, [1, 2, 4, 8]],
  4: [2, [8, 16]],
  6: [4, [8, 16]],
};

/** The x and y at which each of Adam7's passes starts, and by which it steps. */
const ADAM7 = ["0088", "4088", "0448", "2044", "0224", "1022", "0112"]
  .map((digits) => [...digits].map(Number));

const broken = (fault: string): Error => damaged("PNG", fault);

function readChunks(file: Buffer): Map<string, Buffer[]> {
  const chunks = new Map<string, Buffer[]>();
  for (let at = 8; !chunks.has("IEND");) {
    const end = at + 12 > file.length ? Infinity : at + 8 + file.readUInt32BE(at);
    if (end + 4 > file.length) throw broken("it is cut short");
    const type = file.toString("latin1", at + 4, at + 8);
    if (crc32(file.subarray(at + 4, end)) !== file.readUInt32BE(end)) {
      throw broken(`the checksum of its ${JSON.stringify(type)} chunk is wrong`);
    }
    if (!chunks.has(type)) chunks.set(type, []);
    chunks.get(type)!.push(file.subarray(at + 8, end));
    at = end + 4;
  }
  return chunks;
}

function paeth(left: number, up: number, corner: number): number {
  const toLeft = Math.abs(up - corner);
  const toUp = Math.abs(left - corner);
  const toCorner = Math.abs(left + up - 2 * corner);
  return toLeft <= toUp && toLeft <= toCorner ? left : toUp <= toCorner ? up : corner;
}

/** Undoes a row's filter in place. `step` is the bytes in a pixel. */
function unfilter(filter: number, row: Uint8Array, above: Uint8Array, step: number): void {
  if (filter > 4) throw broken(`a row has the unknown filter ${filter}`);
  for (let i = 0; filter > 0 && i < row.length; i++) {
    const left = i < step ? 0 : row[i - step];
    if (filter === 1) row[i] += left;
    else if (filter === 2) row[i] += above[i];
    else if (filter === 3) row[i] += (left + above[i]) >> 1;
    else row[i] += paeth(left, above[i], i < step ? 0 : above[i - step]);
  }
}

/** A function that writes pixel `x` of an unfiltered row into `data` at `at`, as RGBA. */
function painter(
  colorType: number,
  depth: number,
  chunks: Map<string, Buffer[]>,
  data: Uint8Array,
) {
  const [palette, clear] = [chunks.get("PLTE")?.[0], chunks.get("tRNS")?.[0]];
  const [channels] = COLOR_TYPES[colorType];
  const [most, colors] = [2 ** depth - 1, channels < 3 ? 1 : 3];
  const sample = (row: Uint8Array, i: number): number =>
    depth === 16
      ? row[2 * i] << 8 | row[2 * i + 1]
      : row[i * depth >> 3] >> (8 - depth - (i * depth & 7)) & most;
  return (row: Uint8Array, x: number, at: number): void => {
    if (colorType === 3) {
      const index = sample(row, x);
      if (!palette || 3 * index + 3 > palette.length) throw broken("its palette lacks a colour");
      for (let c = 0; c < 3; c++) data[at + c] = palette[3 * index + c];
      data[at + 3] = clear?.[index] ?? 255;
      return;
    }
    let isKeyed = clear !== undefined;
    for (let c = 0; c < 3; c++) {
      const from = colors === 1 ? 0 : c;
      const value = sample(row, x * channels + from);
      isKeyed &&= value === (clear![2 * from] << 8 | clear![2 * from + 1]);
      data[at + c] = value * 255 / most + 0.5;
    }
    if (channels === colors) data[at + 3] = isKeyed ? 0 : 255;
    else data[at + 3] = sample(row, x * channels + colors) * 255 / most + 0.5;
  };
}

function inflate(parts: Buffer[] | undefined, size: number): Uint8Array {
  if (!parts) throw broken("it has no pixel data");
  let rows;
  try {
    rows = inflateSync(Buffer.concat(parts), { maxOutputLength: 2 * size + 1024 });
  } catch {
    throw broken("its pixel data cannot be unpacked to the size that it states");
  }
  if (rows.length < size) throw broken("it has fewer pixels than it states");
  return new Uint8Array(rows.buffer, rows.byteOffset, size);
}

/** Any valid PNG as 8-bit RGBA. `admit` hears its size first, and may refuse. */
export function decodePng(bytes: Uint8Array, admit: (w: number, h: number) => void): Image {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (file.toString("latin1", 12, 16) !== "IHDR" || file.length < 33) {
    throw broken("it has no header");
  }
  const [width, height] = [file.readUInt32BE(16), file.readUInt32BE(20)];
  const [depth, colorType, , , interlace] = file.subarray(24, 29);
  admit(width, height);
  const chunks = readChunks(file);
  if (!COLOR_TYPES[colorType]?.[1].includes(depth)) {
    throw broken(`there is no colour type ${colorType} of ${depth} bits`);
  }
  const bits = depth * COLOR_TYPES[colorType][0];
  const passes = (interlace ? ADAM7 : [[0, 0, 1, 1]]).map(([left, top, across, down]) => {
    const [columns, rows] = [(width - left) / across, (height - top) / down].map(Math.ceil);
    return { left, top, across, down, columns, rows, rowBytes: Math.ceil(columns * bits / 8) };
  }).filter(({ columns, rows }) => columns > 0 && rows > 0);
  const size = passes.reduce((sum, { rows, rowBytes }) => sum + rows * (1 + rowBytes), 0);
  const packed = inflate(chunks.get("IDAT"), size);

  const data = new Uint8Array(4 * width * height);
  const paint = painter(colorType, depth, chunks, data);
  let at = 0;
  for (const { left, top, across, down, columns, rowBytes } of passes) {
    let above: Uint8Array = new Uint8Array(rowBytes);
    for (let y = top; y < height; y += down, at += 1 + rowBytes) {
      const row = packed.subarray(at + 1, at + 1 + rowBytes);
      unfilter(packed[at], row, above, Math.ceil(bits / 8));
      for (let x = 0; x < columns; x++) paint(row, x, 4 * (y * width + left + x * across));
      above = row;
    }
  }
  return { width, height, data };
}
