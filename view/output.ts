// Writing files, with errors that say what to do.

import { dirname } from "node:path";

/** `cause` as an error that names the path and, if a permission is missing, the flags to add. */
export function cannotWrite(path: string, cause: unknown, needs = ["write"]): Error {
  const flags = needs.map((access) => `--allow-${access}=${dirname(path)}`).join(" ");
  const reason = cause instanceof Deno.errors.NotCapable
    ? `Run Deno with ${flags}`
    : (cause as Error).message;
  return new Error(`Cannot write "${path}". ${reason}`, { cause });
}

/** `fallback` in place of the error for a missing file. Other errors pass. */
export function ifMissing<T>(fallback: () => T): (error: unknown) => T {
  return (error) => {
    if (error instanceof Deno.errors.NotFound) return fallback();
    throw error;
  };
}

/** Does `write`, and if the folder of `path` proves to be missing, makes it and tries again. */
export function inFolderOf<T>(path: string, write: () => Promise<T>): Promise<T> {
  return write().catch(ifMissing(async () => {
    await Deno.mkdir(dirname(path), { recursive: true });
    return write();
  }));
}

/** Writes a file, and makes its folder if that is missing. */
export async function writeOutput(
  path: string,
  bytes: Uint8Array,
  options?: Deno.WriteFileOptions,
): Promise<void> {
  try {
    await inFolderOf(path, () => Deno.writeFile(path, bytes, options));
  } catch (cause) {
    throw cannotWrite(path, cause);
  }
}
