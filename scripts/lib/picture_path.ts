import { UsageError } from "./flags.ts";

/** Refuses, before any work is done, a flag's path at which no PNG could be written afterwards. */
export async function checkPicturePath(flag: string, path: string): Promise<void> {
  if (!/\.png$/i.test(path)) {
    throw new UsageError(`--${flag} must end in ".png", but is "${path}".`);
  }
  try {
    // This neither makes the file nor empties it.
    (await Deno.open(path, { write: true })).close();
  } catch (cause) {
    if (cause instanceof Deno.errors.NotFound) return;
    const remedy = cause instanceof Deno.errors.NotCapable
      ? "Run Deno with --allow-write"
      : `${(cause as Error).message}. Choose another --${flag}.`;
    throw new Error(`Cannot write "${path}". ${remedy}`, { cause });
  }
}
