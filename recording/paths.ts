// How the arrays of a recording are named.

import type { Place } from "./column.ts";
import { kindOf } from "./plain.ts";

/** The place of a field or an entry. `key` must be escaped. */
export function inside(place: Place, key: string): Place {
  return { ...place, path: place.path === "" ? key : `${place.path}/${key}` };
}

/** A name without what has a meaning in our paths or in an archive's, written as in a URL. */
export function escaped(name: string): string {
  const hex = (letter: string): string => `%${letter.charCodeAt(0).toString(16).padStart(2, "0")}`;
  return name.replace(/[%/\\:@\p{Cc}\p{Cs}]|^[.\s]|\s$/gu, hex) || "%";
}

/** The key of a list's item, if it is a named entry. */
export function entryPath(item: unknown): string | undefined {
  if (kindOf(item) !== "object") return;
  const { name, channel, point, force } = item as Record<string, unknown>;
  // A part may have any number of contacts. Their arrays must not depend on whether it ever did.
  const isContact = point !== undefined && force !== undefined;
  if (typeof name !== "string" || isContact) return;
  return escaped(name) + (typeof channel === "string" ? `:${escaped(channel)}` : "");
}
