// Ogg's container (RFC 3533). The decoders check no checksum, and cannot pick one of several streams.

import { Buffer } from "node:buffer";
import { damaged, startsWith } from "../errors.ts";

/** One logical stream of a file. */
export interface OggStream {
  readonly pages: Uint8Array[];
  readonly packets: Uint8Array[];
  /** The granule position of its last page: for sound, the count of samples. */
  end: number;
  isComplete: boolean;
}

const [IS_FIRST, IS_LAST, HEADER_BYTES, FULL_SEGMENT] = [2, 4, 27, 255];

const CRC_TABLE = new Int32Array(256).map((_, byte) => {
  let crc = byte << 24;
  for (let bit = 0; bit < 8; bit++) crc = crc << 1 ^ (crc < 0 ? 0x04c11db7 : 0);
  return crc;
});

/** A page's checksum, for which the field that holds it counts as 0. */
function checksumOf(page: Uint8Array): number {
  let crc = 0;
  for (let i = 0; i < page.length; i++) {
    crc = crc << 8 ^ CRC_TABLE[crc >>> 24 ^ (i >= 22 && i < 26 ? 0 : page[i])];
  }
  return crc;
}

/** The pages up to the file's end, or up to a tag that was appended to it. */
function* pagesOf(file: Buffer): Generator<{ page: Buffer; sizes: Uint8Array }> {
  for (let at = 0; startsWith(file.subarray(at), "OggS");) {
    const body = at + HEADER_BYTES + (file[at + HEADER_BYTES - 1] ?? 0);
    const sizes = file.subarray(at + HEADER_BYTES, body);
    const end = sizes.reduce((sum, size) => sum + size, body);
    if (end > file.length) throw damaged("Ogg", "it is cut short");
    const page = file.subarray(at, at = end);
    if (checksumOf(page) !== page.readInt32LE(22)) throw damaged("Ogg", "a checksum is wrong");
    yield { page, sizes };
  }
}

/** The streams of a file, in the order in which they start. */
export function oggStreams(bytes: Uint8Array): OggStream[] {
  const streams: OggStream[] = [];
  const open = new Map<number, { stream: OggStream; segments: Uint8Array[] }>();
  for (
    const { page, sizes } of pagesOf(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length))
  ) {
    const [flags, serial] = [page[5], page.readUInt32LE(14)];
    if (flags & IS_FIRST) {
      streams.push({ pages: [], packets: [], end: 0, isComplete: false });
      open.set(serial, { stream: streams.at(-1)!, segments: [] });
    }
    if (!open.has(serial)) throw damaged("Ogg", "a stream lacks its first page");
    const { stream, segments } = open.get(serial)!;
    let at = HEADER_BYTES + sizes.length;
    for (const size of sizes) {
      segments.push(page.subarray(at, at += size));
      if (size < FULL_SEGMENT) stream.packets.push(Buffer.concat(segments.splice(0)));
    }
    stream.pages.push(page);
    stream.end = Number(page.readBigInt64LE(6));
    stream.isComplete = (flags & IS_LAST) !== 0;
  }
  return streams;
}
