// The chunks of a RIFF file, such as a WAV or a WebP.

import { startsWith } from "./errors.ts";

/** A chunk, whose `size` is as stated and may reach past the file's end. */
export interface Chunk {
  readonly id: string;
  /** Where its data starts. */
  readonly start: number;
  readonly size: number;
}

/** The chunks of a file, in order, from the one whose header is at `first`. */
export function* riffChunks(bytes: Uint8Array, first = 12): Generator<Chunk> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const isLittle = !startsWith(bytes, "RIFX");
  for (let at = first; at + 8 <= bytes.length;) {
    const size = view.getUint32(at + 4, isLittle);
    yield { id: String.fromCharCode(...bytes.subarray(at, at + 4)), start: at + 8, size };
    at += 8 + size + size % 2;
  }
}
