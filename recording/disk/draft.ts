// Every file is made in a hidden folder beside its path, and renamed only when it is whole.
// The process that owns such a folder holds a lock in it, which the system releases however the
// process ends. So a folder whose lock is free is abandoned, and the next writer removes it.

import { dirname, isAbsolute, join } from "node:path";
import { unlessMissing } from "./errors.ts";

const PREFIX = ".cortex-draft-";
const DRAFT_NAME = /^\.cortex-draft-[0-9a-f]{8}$/;
const LOCK = "lock";

/** A folder for unfinished files. Disposing of it removes it with all that it holds. */
export interface Draft extends Disposable {
  readonly folder: string;
  /** Leaves the folder for good, because it holds finished work that could not be moved. */
  keep(): void;
}

function removeIfAbandoned(folder: string): void {
  using lock = unlessMissing(() => Deno.openSync(join(folder, LOCK), { write: true }));
  // Without a lock the folder is new or kept, and goes only if it is empty.
  if (!lock) Deno.removeSync(folder);
  else if (lock.tryLockSync(true)) Deno.removeSync(folder, { recursive: true });
}

let lastSweep = { folder: "", due: 0 };

function removeAbandonedDrafts(folder: string): void {
  const start = performance.now();
  if (folder === lastSweep.folder && start < lastSweep.due) return;
  for (const { name, isDirectory } of Deno.readDirSync(folder)) {
    if (!isDirectory || !DRAFT_NAME.test(name)) continue;
    try {
      removeIfAbandoned(join(folder, name));
    } catch {
      // Another user's draft, or one that another process has just removed, is no obstacle.
    }
  }
  // Saving thousands of pictures must not list their folder for each one.
  const end = performance.now();
  lastSweep = { folder, due: end + 10 * (end - start) };
}

/** Locks a new draft. It gives nothing if another process removed the folder first. */
function lockDraft(folder: string): Deno.FsFile | undefined {
  const path = join(folder, LOCK);
  const lock = unlessMissing(() => Deno.createSync(path));
  try {
    lock?.lockSync(true);
  } catch {
    // On a file system without locks, no draft is ever taken for abandoned either.
  }
  if (unlessMissing(() => Deno.lstatSync(path))) return lock;
  lock?.close();
}

/** Makes a draft beside `path`, and any missing folders. It needs to read and write there. */
export function openDraft(path: string): Draft {
  const parent = dirname(path);
  if (!unlessMissing(() => Deno.statSync(parent))) Deno.mkdirSync(parent, { recursive: true });
  removeAbandonedDrafts(parent);
  const folder = join(parent, PREFIX + crypto.randomUUID().slice(0, 8));
  Deno.mkdirSync(folder);
  const lock = lockDraft(folder);
  if (!lock) return openDraft(path);

  let isOpen = true;
  function close(doomed: string): void {
    if (!isOpen) return;
    isOpen = false;
    // NFS cannot remove a folder that holds an open file, so the lock goes first.
    lock!.close();
    unlessMissing(() => Deno.removeSync(doomed, { recursive: true }));
  }
  return { folder, keep: () => close(join(folder, LOCK)), [Symbol.dispose]: () => close(folder) };
}

/** The file that writing to `path` should replace: the one that a link there points to. */
export function followLink(path: string): string {
  if (!unlessMissing(() => Deno.lstatSync(path))?.isSymlink) return path;
  const target = unlessMissing(() => Deno.realPathSync(path));
  if (target) return target;
  const missing = Deno.readLinkSync(path);
  return isAbsolute(missing) ? missing : join(dirname(path), missing);
}

/** Puts a finished file at `path` in one step, with the permissions of any file that it replaces. */
export function moveIntoPlace(finished: string, path: string): void {
  {
    // Otherwise a power cut could leave the new name with no data.
    using file = Deno.openSync(finished, { write: true });
    file.syncSync();
  }
  const mode = unlessMissing(() => Deno.statSync(path))?.mode;
  if (mode && mode !== Deno.statSync(finished).mode) Deno.chmodSync(finished, mode & 0o777);
  Deno.renameSync(finished, path);
}
