// Writing files, with errors that say what to do.

import { dirname } from "node:path";

/** `cause` as an error that names the path and, if a permission is missing, the flag. */
export function cannotWrite(path: string, cause: unknown): Error {
  const reason = cause instanceof Deno.errors.NotCapable
    ? `Run Deno with --allow-write=${dirname(path)}`
    : (cause as Error).message;
  return new Error(`Cannot write "${path}". ${reason}`, { cause });
}

/** Writes a file, and makes its folder if that is missing. */
export async function writeOutput(path: string, bytes: Uint8Array): Promise<void> {
  try {
    await Deno.writeFile(path, bytes).catch(async (error) => {
      if (!(error instanceof Deno.errors.NotFound)) throw error;
      await Deno.mkdir(dirname(path), { recursive: true });
      await Deno.writeFile(path, bytes);
    });
  } catch (cause) {
    throw cannotWrite(path, cause);
  }
}
