// Turns a PNG's rows, of any colour type and depth, into 8-bit RGBA.

import { damaged } from "../errors.ts";

/** For each colour type: its samples in a pixel, and the bits that a sample may have. */
export const COLOR_TYPES: Record<number, [channels: number, depths: number[]]> = {
  0: [1, [1, 2, 4, 8, 16]],
  2: [3, [8, 16]],
  3: [1, [1, 2, 4, 8]],
  4: [2, [8, 16]],
  6: [4, [8, 16]],
};

/** Fills `line` from an unfiltered row. */
type Painter = (row: Uint8Array, line: Int32Array) => void;

/** Four bytes as one word. Deno runs only on little-endian machines. */
const rgba = (r: number, g: number, b: number, a: number): number => r | g << 8 | b << 16 | a << 24;

/** For palettes and greys of up to 8 bits. */
function byTable(depth: number, table: Int32Array): Painter {
  const most = 2 ** depth - 1;
  return (row, line) => {
    for (let x = 0, bit = 0; x < line.length; x++, bit += depth) {
      const index = row[bit >> 3] >> (8 - depth - (bit & 7)) & most;
      if (index >= table.length) throw damaged("PNG", "its palette lacks a colour");
      line[x] = table[index];
    }
  };
}

/** For all the rest. `key` is the colour that stands for transparent. */
function bySample(channels: number, depth: number, key: readonly number[]): Painter {
  const [green, blue] = channels < 3 ? [0, 0] : [1, 2];
  const [hasAlpha, factor] = [channels % 2 === 0, 255 / (2 ** depth - 1)];
  const sample = (row: Uint8Array, i: number): number =>
    depth === 16 ? row[2 * i] << 8 | row[2 * i + 1] : row[i];
  const byte = (value: number): number => value * factor + 0.5 | 0;
  return (row, line) => {
    for (let x = 0, i = 0; x < line.length; x++, i += channels) {
      const r = sample(row, i), g = sample(row, i + green), b = sample(row, i + blue);
      const isKeyed = key.length > 0 && r === key[0] && g === key[green] && b === key[blue];
      const alpha = hasAlpha ? byte(sample(row, i + channels - 1)) : isKeyed ? 0 : 255;
      line[x] = rgba(byte(r), byte(g), byte(b), alpha);
    }
  };
}

/** The painter for a colour type, given the PLTE and tRNS chunks. */
export function rowPainter(
  colorType: number,
  depth: number,
  palette: Uint8Array = new Uint8Array(0),
  clear: Uint8Array = new Uint8Array(0),
): Painter {
  if (colorType === 3) {
    const entry = (i: number): number =>
      rgba(palette[3 * i], palette[3 * i + 1], palette[3 * i + 2], clear[i] ?? 255);
    return byTable(depth, new Int32Array(Math.floor(palette.length / 3)).map((_, i) => entry(i)));
  }
  const key = Array.from(
    { length: Math.min(3, clear.length >> 1) },
    (_, i) => clear[2 * i] << 8 | clear[2 * i + 1],
  );
  if (colorType === 0 && depth <= 8) {
    const grey = (level: number, i: number): number =>
      rgba(level, level, level, i === key[0] ? 0 : 255);
    return byTable(
      depth,
      new Int32Array(2 ** depth).map((_, i) => grey(i * 255 / (2 ** depth - 1), i)),
    );
  }
  if (colorType === 6 && depth === 8) return (row, line) => new Uint8Array(line.buffer).set(row);
  if (colorType !== 2 || depth !== 8 || key.length > 0) {
    return bySample(COLOR_TYPES[colorType][0], depth, key);
  }
  return (row, line) => {
    for (let x = 0, i = 0; x < line.length; x++, i += 3) {
      line[x] = rgba(row[i], row[i + 1], row[i + 2], 255);
    }
  };
}
