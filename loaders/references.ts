// Finds the files that a model refers to. A model on the network never leads to a local file.

import { basename, dirname, isAbsolute, join, resolve } from "node:path";
import { checkLimit, LIMITS } from "../model/limits.ts";
import {
  describe,
  finalLocation,
  locate,
  type Location,
  mayRead,
  notPermitted,
  readIfThere,
} from "./source.ts";

/** A reference with forward slashes, and without Blender's `//` for "beside the model". */
export function plainPath(reference: string): string {
  return reference.trim().replaceAll("\\", "/").replace(/^\/\/+/, "");
}

function onNetwork(model: URL, path: string): URL[] {
  if (!model.protocol.startsWith("http")) return [];
  const encoded = path.split("/").map((part) => encodeURIComponent(part.toWellFormed())).join("/");
  const depth = path.startsWith("/") ? 1 : model.pathname.split("/").length - 1;
  return Array.from({ length: depth }, (_, up) => new URL("../".repeat(up) + encoded, model));
}

function onDisk(model: string, path: string): string[] {
  if (isAbsolute(path)) return [path];
  const places = [join(dirname(model), path)];
  for (let folder = resolve(dirname(model)); folder !== dirname(folder);) {
    places.push(join(folder = dirname(folder), path));
  }
  return places;
}

/** Where a reference may lead: beside the model, then from each folder above it. */
export function places(source: Location, reference: string): Location[] {
  const model = finalLocation(source);
  if (/^(https?|data|file):/i.test(reference.trim())) {
    const target = locate(reference.trim());
    if (typeof target !== "string" || typeof model === "string") return [target];
    throw new Error("A model loaded by URL may not read local files. Use a relative path.");
  }
  const path = plainPath(reference);
  checkLimit("The length of a path", path.length, LIMITS.pathCharacters, "Shorten it.");
  const found = typeof model === "string" ? onDisk(model, path) : onNetwork(model, path);
  return reference.trim().startsWith("//") ? found.slice(0, 1) : found;
}

/** The last names of a path, from `most` of them down to one. */
function tails(path: string, most: number): string[] {
  const parts = path.split("/").slice(1).filter((part) => part !== "..").slice(-most);
  return parts.map((_, i) => parts.slice(i).join("/"));
}

/**
 * Where the file would be had it moved with the model: the path's tails, beside the model. A path
 * from another machine may also end in a folder next to the model's, as `meshes` is to `urdf`.
 */
function fallbacks(model: Location, reference: string): Location[] {
  if (/^(https?|data):/i.test(reference.trim())) return [];
  const path = plainPath(reference), isRooted = /^(\/|[a-z]:\/|file:)/i.test(path);
  const nextDoor = isRooted ? tails(path, 5).slice(0, -1).map((tail) => `../${tail}`) : [];
  return [...tails(path, 3), ...nextDoor].flatMap((tail) => places(model, `//${tail}`));
}

/**
 * The file that `reference` means in `model`, and where it is. `proper` lists where it should be.
 * The error says where it was sought.
 */
export async function findReference(
  model: Location,
  reference: string,
  warn: (message: string) => void,
  proper: readonly Location[] = places(model, reference),
): Promise<{ location: Location; bytes: Uint8Array }> {
  const missing = new Set<string>();
  const closed: string[] = [];
  for (const place of [...proper, ...fallbacks(model, reference)]) {
    // Only the likeliest place is worth a permission prompt.
    const mayAsk = place === proper[0] && !isAbsolute(plainPath(reference));
    if (typeof place === "string" && !mayAsk && !mayRead(place)) {
      closed.push(place);
      continue;
    }
    const bytes = await readIfThere(place);
    if (bytes && !proper.includes(place)) {
      warn(`"${reference}" is not where it says, so ${describe(place)} is used.`);
    }
    if (bytes) return { location: finalLocation(place), bytes };
    missing.add(describe(place));
  }
  if (missing.size === 0 && closed.length > 0) throw notPermitted(closed[0]);
  const sought = missing.size > 0 ? ` Looked for ${[...missing].join(", ")}.` : "";
  const barred = closed.length > 0 ? ` Without --allow-read, ${closed[0]} was not tried.` : "";
  throw new Deno.errors.NotFound(
    `There is no file "${basename(plainPath(reference))}".${sought}${barred} Put it beside the ` +
      "model, or correct the path.",
  );
}

/** The bytes of the file that `reference` means in `model`. */
export async function readReference(
  model: Location,
  reference: string,
  warn: (message: string) => void,
): Promise<Uint8Array> {
  return (await findReference(model, reference, warn)).bytes;
}
