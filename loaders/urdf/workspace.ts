// Finds the ROS packages around a model on disk, by their manifests.

import { basename, dirname, join, resolve } from "node:path";
import { mayRead, readIfThere } from "../source.ts";
import { decodeText } from "../text.ts";

/** A workspace has `src/repository/group/package` at the deepest. */
const MAX_DEPTH = 3;
const MAX_FOLDERS = 2_000;

async function packageName(folder: string): Promise<string | undefined> {
  const path = join(folder, "package.xml");
  const bytes = mayRead(path) ? await readIfThere(path).catch(() => {}) : undefined;
  return bytes ? /<name>\s*([^<\s]+)/.exec(decodeText(bytes, () => {}))?.[1] : undefined;
}

async function subfolders(folder: string): Promise<string[]> {
  const entries = mayRead(folder)
    ? await Array.fromAsync(Deno.readDir(folder)).catch(() => [])
    : [];
  return entries.filter(({ name, isFile }) => !isFile && !name.startsWith("."))
    .map(({ name }) => join(folder, name)).sort();
}

function foldersAbove(path: string): string[] {
  const folder = dirname(path);
  return folder === path ? [] : [folder, ...foldersAbove(folder)];
}

/** The folder of each package in the workspace of the model at `path`, its own first. */
export async function workspacePackages(path: string): Promise<Map<string, string>> {
  const found = new Map<string, string>();
  const above = foldersAbove(resolve(path));
  const names = await Promise.all(above.map(packageName));
  const own = names.findIndex(Boolean);
  if (own < 0) return found;
  found.set(names[own]!, above[own]);
  const near = above.slice(own + 1, own + 1 + MAX_DEPTH);
  const top = near.find((folder) => ["src", "install"].includes(basename(folder)));
  let level = top ? [top] : near.slice(0, 1);
  for (let depth = 0; depth < (top ? MAX_DEPTH : 1); depth++) {
    const below = (await Array.fromAsync(level, subfolders)).flat().slice(0, MAX_FOLDERS);
    level = [];
    for (const folder of below) {
      const name = await packageName(folder);
      if (name === undefined) level.push(folder);
      else if (!found.has(name)) found.set(name, folder);
    }
  }
  return found;
}
