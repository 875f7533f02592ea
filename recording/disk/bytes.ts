// One call to the system may read or write only part of what it is given.

/** Writes all of `bytes`, at `offset` or else at the file's position. */
export function writeAll(file: Deno.FsFile, bytes: Uint8Array, offset?: number): void {
  if (offset !== undefined) file.seekSync(offset, Deno.SeekMode.Start);
  for (let done = 0; done < bytes.length;) done += file.writeSync(bytes.subarray(done));
}

/** Reads exactly `length` bytes at `offset`. */
export function readAt(file: Deno.FsFile, offset: number, length: number): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(length);
  file.seekSync(offset, Deno.SeekMode.Start);
  for (let done = 0; done < length;) {
    const count = file.readSync(bytes.subarray(done));
    if (count === null) throw new Error("it ends too early");
    done += count;
  }
  return bytes;
}
