// NumPy's file format for many arrays, `.npz`, is a ZIP archive of `.npy` files.

import { crc32 } from "node:zlib";
import { importZip } from "../deps.ts";
import { deflatePiece, joinChecksums, LAST_BLOCK } from "./deflate.ts";
import { writeAll } from "./disk/bytes.ts";
import { encodeNpy, type NdArray } from "./npy.ts";
import type { ByteLog } from "./spool.ts";

/** An array whose elements are in a spool. */
export interface SpooledArray extends Omit<NdArray, "bytes"> {
  readonly data: ByteLog;
}

/** A fixed date, so that the same arrays always give the same bytes. */
const UNDATED = { lastModDate: new Date(1980, 0, 1), extendedTimestamp: false };
const DEFLATE = 8;

function* inRow<T>(...lists: Iterable<T>[]): Generator<T> {
  for (const list of lists) yield* list;
}

/** Writes the arrays as a compressed `.npz` file. Their data is copied, not compressed again. */
export async function writeNpz(
  file: Deno.FsFile,
  arrays: Iterable<readonly [string, SpooledArray]>,
): Promise<void> {
  const { ZipWriter } = await importZip();
  const output = new WritableStream<Uint8Array>({ write: (bytes) => writeAll(file, bytes) });
  const archive = new ZipWriter(output, { useWebWorkers: false, ...UNDATED });
  for (const [name, { dtype, shape, data }] of arrays) {
    const header = encodeNpy({ dtype, shape, bytes: new Uint8Array() });
    const start = deflatePiece(header);
    const { size, compressedSize, checksum, pieces } = data.contents();
    const source = {
      readable: ReadableStream.from(inRow([start], pieces, [LAST_BLOCK])),
      size: start.length + compressedSize + LAST_BLOCK.length,
    };
    await archive.add(`${name}.npy`, source, {
      passThrough: true,
      compressionMethod: DEFLATE,
      uncompressedSize: header.length + size,
      crc32: joinChecksums(crc32(header), checksum, size),
    });
  }
  await archive.close();
}
