// Keeps the workspaces that were last used, so that a fork or a new episode compiles nothing.

import { createWorkspace } from "./build/create_workspace.ts";
import { mjcfKey } from "./mjcf/source.ts";
import { freeWorkspace, type Group, refresh, type Workspace } from "./workspace.ts";

/** Beside those of the latest frame, the newest few are kept, and older ones up to some bytes. */
const ALWAYS_KEPT = 4, SPARE_BYTES = 32 << 20;
/** The arena starts small, and is made larger when it fills. */
const ARENA = 1 << 19, ARENA_FOR_EACH_PART = 1 << 14, MAX_ARENA = 1 << 30;

const cache = new Map<string, { readonly workspace: Workspace; lastUsed: number }>();
let clock = 0;

/** What groups that can share a workspace have in common. */
export function keyOf({ own, models }: Group): string {
  let key = "";
  for (const { blueprint } of own) key += blueprint.key;
  for (const instance of models) key += `/${mjcfKey(instance)}`;
  return key;
}

function evict(key: string): void {
  freeWorkspace(cache.get(key)!.workspace);
  cache.delete(key);
}

function create(group: Group, key: string, arena: number): Workspace {
  let spare = 0;
  [...cache].sort(([, a], [, b]) => b.lastUsed - a.lastUsed).forEach(([old, entry], rank) => {
    // The frame before counts too, since a crowd's groups come back in the same order.
    if (entry.lastUsed >= clock - 1) return;
    spare += entry.workspace.bytes;
    if (spare > (rank < ALWAYS_KEPT ? 16 : 1) * SPARE_BYTES) evict(old);
  });
  const workspace = createWorkspace(group, arena);
  cache.set(key, { workspace, lastUsed: clock });
  return workspace;
}

/** Marks the start of a frame, or of other work after which older workspaces may be freed. */
export function tick(): void {
  clock++;
}

/** The workspace for a group. It is good until the next call. */
export function workspaceFor(group: Group, key: string = keyOf(group)): Workspace {
  const entry = cache.get(key);
  if (!entry) {
    const parts = [...group.own, ...group.models].reduce(
      (n, { model }) => n + model.parts.length,
      0,
    );
    return create(group, key, Math.min(MAX_ARENA, ARENA + ARENA_FOR_EACH_PART * parts));
  }
  entry.lastUsed = clock;
  refresh(entry.workspace);
  return entry.workspace;
}

/** Frees a workspace in which something went wrong. */
export function discard(key: string): void {
  if (cache.has(key)) evict(key);
}

/** Replaces a workspace with one that has a larger arena, and returns whether there can be one. */
export function enlarge(group: Group, key: string): boolean {
  const { arena } = cache.get(key)!.workspace;
  evict(key);
  if (arena >= MAX_ARENA) return false;
  create(group, key, Math.min(MAX_ARENA, 4 * arena));
  return true;
}
