// Reads the arrays of a `.npz` file straight from the disk, each at its own pace.

import { crc32 } from "node:zlib";
import { importZip } from "../deps.ts";
import { type ArrayReader, arrayReader, elementSize } from "./array_reader.ts";
import { type Inflate, loadInflate, type ReadBytes } from "./deflate.ts";
import { readAt } from "./disk/bytes.ts";
import { decodeNpy, elementCount } from "./npy.ts";

/** What the archive's directory says of one file. */
interface Entry {
  readonly filename: string;
  readonly offset: number;
  readonly compressionMethod: number;
  readonly compressedSize: number;
  readonly uncompressedSize: number;
  readonly crc32?: number;
}

const [STORED, DEFLATE] = [0, 8];
const LOCAL_HEADER_BYTES = 30;
const PIECE_BYTES = 16384;
/** An array up to this size takes less memory whole than the means to inflate it do. */
const SMALL_ARRAY_BYTES = 65536;
/** No deflated data unpacks to more than this many times its size. */
const MAX_DEFLATE_RATIO = 1032;

const NPY_PREAMBLE_BYTES = 10;
const PLAIN_HEADER =
  /^\{'descr': '([<|][biufU]\d+)', 'fortran_order': False, 'shape': \(([\d, ]*)\)/;

function* piecesAt(file: Deno.FsFile, start: number, size: number): Generator<Uint8Array> {
  for (let done = 0; done < size; done += PIECE_BYTES) {
    yield readAt(file, start + done, Math.min(PIECE_BYTES, size - done));
  }
}

function unpacked(file: Deno.FsFile, entry: Entry, inflate: Inflate): ReadBytes {
  const header = new DataView(readAt(file, entry.offset, LOCAL_HEADER_BYTES).buffer);
  const [nameLength, extraLength] = [header.getUint16(26, true), header.getUint16(28, true)];
  let position = entry.offset + LOCAL_HEADER_BYTES + nameLength + extraLength;
  if (entry.uncompressedSize > MAX_DEFLATE_RATIO * entry.compressedSize) {
    throw new Error(`${entry.filename} has an impossible size`);
  }
  if (entry.compressionMethod === DEFLATE) {
    return inflate(piecesAt(file, position, entry.compressedSize));
  }
  if (entry.compressionMethod !== STORED) throw new Error("it is not compressed as NumPy does it");
  return (length) => {
    position += length;
    return readAt(file, position - length, length);
  };
}

/** `read`, which also compares the entry's checksum as it gives the last byte. */
function verified(read: ReadBytes, entry: Entry): ReadBytes {
  let left = entry.uncompressedSize, checksum = 0;
  return (length) => {
    if (length === 0) return new Uint8Array();
    if (length > left) throw new Error(`${entry.filename} ends too early`);
    const bytes = read(length);
    left -= length;
    checksum = crc32(bytes, checksum);
    if (left === 0 && checksum !== entry.crc32) {
      throw new Error(`${entry.filename} does not match its checksum`);
    }
    return bytes;
  };
}

/** A reader that leaves the array on the disk, if it is stored little-endian and row-major. */
function streamedArray(read: ReadBytes, size: number): ArrayReader | undefined {
  const preamble = read(NPY_PREAMBLE_BYTES);
  const [version, headerSize] = [preamble[6], preamble[8] + 256 * preamble[9]];
  if (version !== 1) return;
  const [, dtype, sizes] = PLAIN_HEADER.exec(new TextDecoder().decode(read(headerSize))) ?? [];
  if (!dtype) return;
  const shape = (sizes.match(/\d+/g) ?? []).map(Number);
  if (NPY_PREAMBLE_BYTES + headerSize + elementCount(shape) * elementSize(dtype) !== size) {
    throw new Error("an array's data does not match its shape");
  }
  return arrayReader({ dtype, shape }, read);
}

function wholeArray(read: ReadBytes, size: number): ArrayReader {
  const array = decodeNpy(read(size));
  let position = 0;
  return arrayReader(array, (length) => array.bytes.slice(position, position += length));
}

async function entriesOf(file: Deno.FsFile): Promise<Entry[]> {
  const { Reader, ZipReader } = await importZip();
  const size = file.seekSync(0, Deno.SeekMode.End);
  const source = Object.assign(new Reader(file), {
    size,
    readUint8Array: (offset: number, length: number): Uint8Array =>
      readAt(file, offset, Math.max(0, Math.min(length, size - offset))),
  });
  return await new ZipReader(source, { useWebWorkers: false }).getEntries();
}

/**
 * A function that starts to read the array of a name. Arrays that nobody asks for are never looked
 * at, so they may be of any kind.
 */
export async function openNpz(file: Deno.FsFile): Promise<(name: string) => ArrayReader> {
  const inflate = await loadInflate();
  const entries = new Map((await entriesOf(file)).map((entry) => [entry.filename, entry]));
  return (name) => {
    const entry = entries.get(`${name}.npy`);
    if (!entry) throw new Error(`it has no array "${name}"`);
    const open = (): ReadBytes => verified(unpacked(file, entry, inflate), entry);
    const size = entry.uncompressedSize;
    return size > SMALL_ARRAY_BYTES && streamedArray(open(), size) || wholeArray(open(), size);
  };
}
