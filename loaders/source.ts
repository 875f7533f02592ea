// The one place that reads files and URLs.

import { Buffer } from "node:buffer";
import { basename, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import * as check from "../model/check.ts";
import { checkLimit, LIMITS } from "../model/limits.ts";
import { messageOf } from "./errors.ts";

/** A path on this machine, or a URL that is not a file's. */
export type Location = string | URL;

/** What a caller's path or URL stands for. */
export function locate(source: string | URL): Location {
  if (!(source instanceof URL) && (typeof source !== "string" || source === "")) {
    throw check.invalid("The file to load", "a path or a URL", source);
  }
  const url = /^(https?|file|data|blob):/i.test(String(source)) ? URL.parse(source) : null;
  if (!url) return source;
  return url.protocol === "file:" ? fileURLToPath(url) : url;
}

/** A location as messages show it: without the password or token that a URL may hold. */
export function describe(location: Location): string {
  if (typeof location === "string") return location;
  if (location.protocol === "data:") return "a data: URL";
  return `${location.protocol}//${location.host}${location.pathname}`;
}

function checkSize(bytes: number): void {
  checkLimit("The file's size in bytes", bytes, LIMITS.fileBytes, "Split or simplify it.");
}

async function download(url: URL): Promise<Uint8Array | undefined> {
  const response = await fetch(url);
  const chunks: Uint8Array[] = [];
  try {
    // Storage buckets answer 403 for what they do not hold.
    if ([403, 404, 410].includes(response.status)) return undefined;
    if (!response.ok) throw new Error(`The server answered with status ${response.status}.`);
    checkSize(Number(response.headers.get("content-length")) || 0);
    let size = 0;
    for await (const chunk of response.body ?? []) {
      checkSize(size += chunk.length);
      chunks.push(chunk);
    }
    return new Uint8Array(Buffer.concat(chunks));
  } finally {
    if (!response.bodyUsed) await response.body?.cancel();
  }
}

async function statOf(path: string): Promise<Deno.FileInfo | undefined> {
  try {
    return await Deno.stat(path);
  } catch (error) {
    const isDenied = error instanceof Deno.errors.NotCapable ||
      error instanceof Deno.errors.PermissionDenied;
    if (isDenied) throw error;
    return undefined;
  }
}

/** Whether `path` may be read without asking. */
export function mayRead(path: string): boolean {
  return !path.includes("\0") &&
    Deno.permissions.querySync({ name: "read", path }).state === "granted";
}

/** A name without what differs between file systems: letter case, and how accents are stored. */
export function folded(name: string): string {
  return name.normalize("NFC").toLowerCase();
}

/** The path that exists and differs from `path` as Windows and macOS would overlook. */
async function respelt(path: string): Promise<string | undefined> {
  if (!mayRead(path) || await statOf(path)) return path;
  const folder = dirname(path) === path ? undefined : await respelt(dirname(path));
  if (folder === undefined || !mayRead(folder) || !(await statOf(folder))?.isDirectory) return;
  const names = (await Array.fromAsync(Deno.readDir(folder))).map(({ name }) => name);
  const matches = names.filter((name) => folded(name) === folded(basename(path))).sort();
  if (matches.length > 1 && !matches.includes(basename(path))) {
    throw new Error(`${path} could mean ${check.listed(matches)}. Spell it exactly.`);
  }
  return matches[0] && join(folder, matches.length > 1 ? basename(path) : matches[0]);
}

/** The path of the ordinary file that `path` means. A device or a pipe might never end. */
async function existingFile(path: string): Promise<string | undefined> {
  if ((await statOf(path))?.isFile) return path;
  if (path.length > 4 * LIMITS.pathCharacters) return undefined;
  const other = await respelt(resolve(path.replaceAll("\\", "/")));
  return other && (await statOf(other))?.isFile ? other : undefined;
}

async function readFile(path: string): Promise<Uint8Array | undefined> {
  const found = await existingFile(path);
  if (found === undefined) return undefined;
  checkSize((await Deno.stat(found)).size);
  return await Deno.readFile(found);
}

/** The error that names the flag which would let `location` be read. */
export function notPermitted(location: Location): Error {
  const flag = typeof location === "string"
    ? `--allow-read=${dirname(location)}`
    : `--allow-net=${location.host}`;
  return new Deno.errors.NotCapable(`LoadContext ${describe(location)} needs Deno's flag ${flag}.`);
}

/** The bytes at `location`, or nothing if there is no such file. */
export async function readIfThere(location: Location): Promise<Uint8Array | undefined> {
  try {
    return await (typeof location === "string" ? readFile(location) : download(location));
  } catch (error) {
    if (error instanceof Deno.errors.NotCapable) throw notPermitted(location);
    if (!(error instanceof TypeError)) throw error;
    throw new Error(`Could not fetch ${describe(location)}: ${messageOf(error.cause ?? error)}.`);
  }
}

/** `location` as the disk spells it, so that the files beside it can be found. */
export async function asSpelt(location: Location): Promise<Location> {
  if (typeof location !== "string") return location;
  // Whatever goes wrong here goes wrong again on reading, and is reported then.
  return mayRead(location) && await existingFile(location).catch(() => {}) || location;
}

/** The bytes at `location`. */
export async function read(location: Location): Promise<Uint8Array> {
  const bytes = await readIfThere(location);
  if (bytes) return bytes;
  throw new Deno.errors.NotFound(
    typeof location === "string"
      ? `There is no file at ${resolve(location)}. Check the path.`
      : "The server has no such file, or will not give it. Check the URL.",
  );
}
