import { dirname, join } from "node:path";
import * as check from "../../model/check.ts";
import { writeAll } from "./bytes.ts";
import { followLink, moveIntoPlace, openDraft } from "./draft.ts";
import { cannotWrite, filePath, unlessMissing } from "./errors.ts";

/** Deno renames a file only for a program that may both read and write it. */
function mayRenameIn(folder: string): boolean {
  return (["read", "write"] as const).every((name) =>
    Deno.permissions.querySync({ name, path: folder }).state === "granted"
  );
}

/** Replaces the file by way of a draft. It gives false where that is not allowed or not right. */
function replace(path: string, bytes: Uint8Array): boolean {
  if (!mayRenameIn(dirname(path))) return false;
  const earlier = unlessMissing(() => Deno.statSync(path));
  // A pipe or a device must be written to, not replaced.
  if (earlier && !earlier.isFile) return false;
  const target = followLink(path);
  if (!mayRenameIn(dirname(target))) return false;
  // Renaming would pass over a file's write protection.
  if (earlier) Deno.openSync(target, { write: true }).close();
  try {
    using draft = openDraft(target);
    const file = join(draft.folder, "file");
    Deno.writeFileSync(file, bytes);
    moveIntoPlace(file, target);
    return true;
  } catch (error) {
    // A writable file may lie in a protected folder, or be mounted into a container on its own.
    const { code = "" } = error as { code?: string };
    if (earlier && ["EACCES", "EPERM", "EROFS", "EBUSY"].includes(code)) return false;
    throw error;
  }
}

/** How many bytes a file holds, found without the permission to read. A pipe holds none. */
function sizeOf(file: Deno.FsFile): number {
  try {
    return file.seekSync(0, Deno.SeekMode.End);
  } catch {
    return 0;
  }
}

function create(path: string, bytes: Uint8Array): void {
  const open = (): Deno.FsFile => Deno.openSync(path, { write: true, create: true });
  const inExistingFolder = unlessMissing(open);
  if (!inExistingFolder) Deno.mkdirSync(dirname(path), { recursive: true });
  using file = inExistingFolder ?? open();
  try {
    writeAll(file, bytes);
  } catch (error) {
    Deno.removeSync(path);
    throw error;
  }
}

/** Writes the end first, so that a full disk shows before any earlier byte is overwritten. */
function overwrite(path: string, bytes: Uint8Array): void {
  using file = unlessMissing(() => Deno.openSync(path, { write: true }));
  if (!file) return create(path, bytes);
  const size = sizeOf(file);
  if (size === 0) return writeAll(file, bytes);
  const split = Math.min(size, Math.max(0, bytes.length - 1));
  try {
    writeAll(file, bytes.subarray(split), split);
  } catch (error) {
    file.truncateSync(size);
    throw error;
  }
  writeAll(file, bytes.subarray(0, split), 0);
  file.truncateSync(bytes.length);
}

/**
 * Writes a file and makes its folder, and an earlier file stays whole if that fails. The new file
 * is written beside it and then renamed. A program that may not read and write the whole folder
 * cannot rename, so there the file is overwritten once the disk has shown that it has room.
 *
 * @param data Bytes, or text to store as UTF-8.
 * @throws If the file cannot be written. The message names the cause and any missing flag.
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { saveFile } from "@cortex/cortex";
 *
 * const folder = await Deno.makeTempDir();
 * await saveFile(`${folder}/results/best.json`, JSON.stringify({ distance: 4.4 }));
 * assert.equal(await Deno.readTextFile(`${folder}/results/best.json`), '{"distance":4.4}');
 * await Deno.remove(folder, { recursive: true });
 * ```
 */
// deno-lint-ignore require-await -- No signal handler may run halfway, and errors still reject.
export async function saveFile(path: string | URL, data: string | Uint8Array): Promise<void> {
  const target = filePath("The path of a file", path);
  const bytes = typeof data === "string" ? new TextEncoder().encode(data) : data;
  if (!(bytes instanceof Uint8Array)) {
    throw check.invalid("The data of saveFile(path, data)", "text or a Uint8Array", data);
  }
  try {
    if (!replace(target, bytes)) overwrite(target, bytes);
  } catch (cause) {
    throw cannotWrite(target, cause);
  }
}

/**
 * Throws now if `saveFile` could not write to `path` later, and gives whether a file is there.
 * It leaves no file, and changes none.
 */
export function checkWritable(path: string): boolean {
  try {
    using earlier = unlessMissing(() => Deno.openSync(path, { write: true }));
    if (earlier) return true;
    create(path, new Uint8Array());
    Deno.removeSync(path);
    return false;
  } catch (cause) {
    throw cannotWrite(path, cause);
  }
}
