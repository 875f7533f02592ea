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

/** As many as browsers follow. */
const MAX_REDIRECTS = 20;
const REDIRECT_STATUSES = [301, 302, 303, 307, 308];

const redirected = new WeakMap<URL, URL>();

/**
 * Where `location` led when it was read. Relative references in a file start from the last URL of
 * any redirects (RFC 3986, 5.1.3).
 */
export function finalLocation(location: Location): Location {
  return typeof location === "string" ? location : redirected.get(location) ?? location;
}

/** Follows redirects itself, so that an error can name the host that needs a permission. */
async function request(first: URL): Promise<Response> {
  redirected.delete(first);
  for (let url = first, count = 0; count <= MAX_REDIRECTS; count++) {
    const response = await fetch(url, { redirect: "manual" });
    const target = response.headers.get("location");
    if (!REDIRECT_STATUSES.includes(response.status) || target === null) return response;
    await response.body?.cancel();
    const next = URL.parse(decodeHeader(target), url);
    if (!next || !/^https?:$/.test(next.protocol)) {
      throw new Error(`Could not fetch ${describe(first)}: it redirects to no http(s) URL.`);
    }
    redirected.set(first, url = next);
  }
  throw new Error(`Could not fetch ${describe(first)}: it redirects over ${MAX_REDIRECTS} times.`);
}

/** A header has a character for each byte, and some servers send a path's UTF-8 unescaped. */
function decodeHeader(value: string): string {
  return value.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`);
}

async function download(url: URL): Promise<Uint8Array | undefined> {
  const response = await request(url);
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
  const last = finalLocation(location);
  const flag = typeof last === "string"
    ? `--allow-read=${dirname(last)}`
    : `--allow-net=${last.host}`;
  const detour = last === location ? "" : `, which redirects to ${describe(last)},`;
  return new Deno.errors.NotCapable(
    `Reading ${describe(location)}${detour} needs Deno's flag ${flag}.`,
  );
}

/** The bytes at `location`, or nothing if there is no such file. */
export async function readIfThere(location: Location): Promise<Uint8Array | undefined> {
  try {
    return await (typeof location === "string" ? readFile(location) : download(location));
  } catch (error) {
    if (error instanceof Deno.errors.NotCapable) throw notPermitted(location);
    if (!(error instanceof TypeError)) throw error;
    const last = describe(finalLocation(location));
    throw new Error(`Could not fetch ${last}: ${messageOf(error.cause ?? error)}.`);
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
