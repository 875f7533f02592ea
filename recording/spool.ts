// All the arrays of a recording grow at once, but an archive holds them one after another. Until
// the run ends they share one temporary file, in pieces that are already compressed.

import { crc32 } from "node:zlib";
import { deflatePiece, type Inflate, type ReadBytes } from "./deflate.ts";
import { readAt, writeAll } from "./disk/bytes.ts";

/** How much data waits in memory, for all arrays together. */
const MAX_BUFFERED_BYTES = 4 * 2 ** 20;

/** The data of one array, which only grows. */
export interface ByteLog {
  append(bytes: Uint8Array): void;
  /** All that has been appended, compressed. */
  contents(): Compressed;
  /** Reads it from the start. */
  reader(): ReadBytes;
}

/** Data as pieces of a deflate stream. */
export interface Compressed {
  readonly size: number;
  readonly compressedSize: number;
  readonly checksum: number;
  readonly pieces: IterableIterator<Uint8Array>;
}

/** Starts a new log. */
export type Spool = () => ByteLog;

const EMPTY = new Uint8Array();

/** Keeps any number of logs in `file`, which must be empty and open to read and write. */
export function spoolIn(file: Deno.FsFile, inflate: Inflate): Spool {
  const pendingFlushes = new Set<() => void>();
  let fileSize = 0, buffered = 0;

  return () => {
    const offsets: number[] = [], lengths: number[] = [];
    let buffer = EMPTY, used = 0, size = 0, checksum = 0;

    function flush(): void {
      if (!pendingFlushes.delete(flush)) return;
      const bytes = buffer.subarray(0, used);
      const piece = deflatePiece(bytes);
      writeAll(file, piece, fileSize);
      offsets.push(fileSize);
      lengths.push(piece.length);
      fileSize += piece.length;
      checksum = crc32(bytes, checksum);
      size += used;
      buffered -= used;
      [buffer, used] = [EMPTY, 0];
    }

    function append(bytes: Uint8Array): void {
      if (bytes.length === 0) return;
      if (used === 0) pendingFlushes.add(flush);
      if (used + bytes.length > buffer.length) {
        const larger = new Uint8Array(Math.max(256, 2 * used, used + bytes.length));
        larger.set(buffer);
        buffer = larger;
      }
      buffer.set(bytes, used);
      used += bytes.length;
      buffered += bytes.length;
      if (buffered > MAX_BUFFERED_BYTES) pendingFlushes.forEach((each) => each());
    }

    function contents(): Compressed {
      flush();
      const compressedSize = lengths.reduce((sum, length) => sum + length, 0);
      const pieces = offsets.values().map((offset, i) => readAt(file, offset, lengths[i]));
      return { size, compressedSize, checksum, pieces };
    }

    return { append, contents, reader: () => inflate(contents().pieces) };
  };
}
