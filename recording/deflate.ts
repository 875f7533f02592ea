// Deflate in pieces, so that neither writing nor reading an array needs all of it in memory.

import { constants, deflateRawSync } from "node:zlib";
import { importPako } from "./deps.ts";

/** Gives exactly the next `length` bytes of some data, in memory of their own. */
export type ReadBytes = (length: number) => Uint8Array<ArrayBuffer>;

/** Reads the deflated data whose pieces `input` gives. */
export type Inflate = (input: Iterator<Uint8Array>) => ReadBytes;

/** The empty block that ends a deflate stream. */
export const LAST_BLOCK: Uint8Array = Uint8Array.of(3, 0);

/** A piece of a deflate stream. Any such pieces in a row, and then `LAST_BLOCK`, are a whole one. */
export function deflatePiece(bytes: Uint8Array): Uint8Array {
  return deflateRawSync(bytes, { finishFlush: constants.Z_SYNC_FLUSH });
}

/** Loads the library that inflates. */
export async function loadInflate(): Promise<Inflate> {
  const { ZStream, Z_NO_FLUSH, Z_STREAM_END, Z_DATA_ERROR, zlibInflate, zlibInflateInit2 } =
    await importPako();
  return (input) => {
    const stream = new ZStream();
    zlibInflateInit2(stream, -15); // A negative window size means that there is no zlib header.
    return (length) => {
      const output = new Uint8Array(length);
      Object.assign(stream, { output, next_out: 0, avail_out: length });
      while (stream.avail_out > 0) {
        const status = zlibInflate(stream, Z_NO_FLUSH);
        if (status === Z_DATA_ERROR) throw new Error(stream.msg);
        if (stream.avail_out === 0) break;
        const { done, value } = input.next();
        if (done || status === Z_STREAM_END) throw new Error("an array ends too early");
        Object.assign(stream, { input: value, next_in: 0, avail_in: value.length });
      }
      return output;
    };
  };
}

/** CRC-32's polynomial. As in the checksums, the highest bit stands for x⁰. */
const POLYNOMIAL = 0xedb88320;
const X_TO_THE_8TH = 1 << 23;

function multiplyModuloPolynomial(a: number, b: number): number {
  let product = 0;
  for (let bit = 31; bit >= 0; bit--) {
    if (a >>> bit & 1) product ^= b;
    b = b & 1 ? b >>> 1 ^ POLYNOMIAL : b >>> 1;
  }
  return product;
}

/** The CRC-32 of two pieces in a row, from that of each: first · x^(8 · length) + second. */
export function joinChecksums(first: number, second: number, secondLength: number): number {
  let power = X_TO_THE_8TH;
  for (let rest = secondLength; rest > 0; rest = Math.floor(rest / 2)) {
    if (rest % 2 === 1) first = multiplyModuloPolynomial(first, power);
    power = multiplyModuloPolynomial(power, power);
  }
  return (first ^ second) >>> 0;
}
