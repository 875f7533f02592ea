// Each layer of a loader says where it was, so that an error ends up naming file, node and property.

import { LimitError } from "../model/limits.ts";

/** The message of whatever was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** `error` again, with `place` before its message. */
export function located(place: string, error: unknown): Error {
  const kinds = [LimitError, Deno.errors.NotCapable, Deno.errors.NotFound];
  const Kind = kinds.find((kind) => error instanceof kind) ?? Error;
  return new Kind(`${place}: ${messageOf(error)}`);
}

/** Does `work`, and says `place` in any error. */
export function at<Result>(place: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw located(place, error);
  }
}

/** Waits for `work`, and says `place` in any error. */
export async function awaitAt<Result>(place: string, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw located(place, error);
  }
}

/** The error for a file that breaks the rules of its format. */
export function damaged(format: string, fault: string): Error {
  return new Error(`This ${format} file is damaged: ${fault}. Save or copy it again.`);
}

/** The error for bytes that are not of the `expected` format. It quotes none of them. */
export function wrongFormat(expected: string, bytes: Uint8Array, remedy: string): Error {
  if (bytes.length === 0) return new Error("The file is empty. Save or copy it again.");
  if (startsWith(bytes, "version https://git-lfs")) {
    return new Error("This is a Git LFS pointer, not the file itself. Run `git lfs pull`.");
  }
  return new Error(`This is not ${expected}. ${remedy}`);
}

/** Whether `bytes` begin with these character codes. */
export function startsWith(bytes: Uint8Array, signature: string): boolean {
  return [...signature].every((character, i) => bytes[i] === character.charCodeAt(0));
}
