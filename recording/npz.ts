// NumPy's file format for many arrays, `.npz`: a ZIP archive of `.npy` files.

import { importZip } from "../deps.ts";
import { decodeNpy, encodeNpy, type NdArray } from "./npy.ts";

/** A fixed date, so that the same arrays always give the same bytes. */
const UNDATED = { lastModDate: new Date(1980, 0, 1), extendedTimestamp: false };

/** The bytes of a compressed `.npz` file. */
export async function encodeNpz(arrays: ReadonlyMap<string, NdArray>): Promise<Uint8Array> {
  const { Uint8ArrayReader, Uint8ArrayWriter, ZipWriter } = await importZip();
  const archive = new ZipWriter(new Uint8ArrayWriter(), { useWebWorkers: false, ...UNDATED });
  for (const [name, array] of arrays) {
    await archive.add(`${name}.npy`, new Uint8ArrayReader(encodeNpy(array)));
  }
  return await archive.close();
}

/**
 * A function that unpacks one array of a `.npz` file and verifies its checksum, for each name.
 * Arrays that nobody asks for are never looked at, so they may be of any kind.
 */
export async function openNpz(file: Uint8Array): Promise<Map<string, () => Promise<NdArray>>> {
  const { Uint8ArrayReader, ZipReader } = await importZip();
  const options = { useWebWorkers: false, checkSignature: true };
  const entries = await new ZipReader(new Uint8ArrayReader(file), options).getEntries();
  return new Map(
    entries.filter((entry) => !entry.directory).map((entry) => [
      entry.filename.replace(/\.npy$/, ""),
      async () => decodeNpy(new Uint8Array(await entry.arrayBuffer())),
    ]),
  );
}
