// Decodes PNG on Deno's zlib. fast-png 8 misreads interlaced images of under 8 bits, pngjs 7
// accepts a file without pixels, and both may inflate without a bound.

import { Buffer } from "node:buffer";
import { crc32, inflateSync } from "node:zlib";
import type { Image } from "../../model/media/media.ts";
import { damaged } from "../errors.ts";
import { COLOR_TYPES, rowPainter } from "./png_colors.ts";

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

/** The data of a PNG's first chunk of a type. */
export function pngChunk(bytes: Uint8Array, type: string): Uint8Array | undefined {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return file.includes(type) ? readChunks(file).get(type)?.[0] : undefined;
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
  const { length } = row;
  if (filter === 1) { for (let i = step; i < length; i++) row[i] += row[i - step]; }
  if (filter === 2) { for (let i = 0; i < length; i++) row[i] += above[i]; }
  if (filter < 3) return;
  for (let i = 0; i < step; i++) row[i] += filter === 3 ? above[i] >> 1 : above[i];
  for (let i = step; i < length; i++) {
    const left = row[i - step];
    row[i] += filter === 3 ? (left + above[i]) >> 1 : paeth(left, above[i], above[i - step]);
  }
}

function inflate(parts: Buffer[] | undefined, size: number): Uint8Array {
  if (!parts) throw broken("it has no pixel data");
  let rows;
  try {
    rows = inflateSync(Buffer.concat(parts), {
      maxOutputLength: 2 * size + 1024,
      chunkSize: Math.min(size + 1024, 2 ** 24),
    });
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

  const pixels = new Int32Array(width * height);
  const paint = rowPainter(colorType, depth, chunks.get("PLTE")?.[0], chunks.get("tRNS")?.[0]);
  const line = new Int32Array(width);
  let at = 0;
  for (const { left, top, across, down, columns, rowBytes } of passes) {
    let above: Uint8Array = new Uint8Array(rowBytes);
    for (let y = top; y < height; y += down, at += 1 + rowBytes) {
      const row = packed.subarray(at + 1, at + 1 + rowBytes);
      unfilter(packed[at], row, above, Math.ceil(bits / 8));
      paint(row, line.subarray(0, columns));
      if (across === 1) pixels.set(line, y * width);
      else for (let x = 0; x < columns; x++) pixels[y * width + left + x * across] = line[x];
      above = row;
    }
  }
  return { width, height, data: new Uint8Array(pixels.buffer) };
}
