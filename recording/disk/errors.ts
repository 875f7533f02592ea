// Paths of files, and errors about them that say what to do.

import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import * as check from "../../model/check.ts";

/** The path that a caller's path or `file:` URL stands for. */
export function filePath(what: string, path: string | URL): string {
  if (path instanceof URL && path.protocol === "file:") return fileURLToPath(path);
  if (typeof path === "string" && path !== "") return path;
  throw check.invalid(what, "a path or a file: URL", path);
}

/** Why `path` could not be used, with the remedy: the flags that give `access`, or more room. */
export function explanation(path: string, cause: unknown, access: readonly string[]): string {
  if (cause instanceof Deno.errors.NotCapable) {
    return `Run with ${access.map((each) => `--allow-${each}=${dirname(path)}`).join(" ")}.`;
  }
  const { message } = cause as Error;
  // Deno gives only some of these errors a code.
  const isFull = /no space left|not enough space|quota exceeded|file too large/i.test(message);
  return isFull ? `${message}. Free some space, or choose another disk.` : message;
}

/** `cause` as an error that names the path and the remedy. */
export function cannotWrite(path: string, cause: unknown, access = ["write"]): Error {
  return new Error(`Cannot write "${path}". ${explanation(path, cause, access)}`, { cause });
}

/** What `action` gives, or nothing if a file that it needs is missing. Other errors pass. */
export function unlessMissing<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
  }
}
