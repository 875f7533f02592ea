// Looks properties up by name, however the name was typed.

import * as check from "../../model/check.ts";
import { at } from "../errors.ts";
import { checkLength } from "./notation.ts";

/** A node's properties, or the entries of a map in one. */
export interface PropertyReader {
  has(key: string): boolean;
  /** The property, made into a value by `convert`, if it is there. */
  get<Value>(key: string, convert: (typed: unknown) => Value): Value | undefined;
  /** The names, as typed, that are none of `known`. */
  others(known: readonly string[]): string[];
}

/** One spelling for `Limit_XZ `, `:limit-xz` and `limitXZ`. */
export function plainKey(key: string): string {
  return key.toLowerCase().replace(/[\s\u200b\ufeff:?_"'“”-]/g, "");
}

/** A reader of `properties`. */
export function propertyReader(properties: Readonly<Record<string, unknown>>): PropertyReader {
  const typedKeys = Object.keys(properties).filter((key) => properties[key] !== null);
  const spellings = Map.groupBy(typedKeys, plainKey);
  return {
    has: (key) => spellings.has(plainKey(key)),
    get(key, convert) {
      const found = spellings.get(plainKey(key));
      if (!found) return undefined;
      if (found.some((each) => properties[each] !== properties[found[0]])) {
        throw new Error(`${check.listed(found)} are one property, with two values. Remove one.`);
      }
      return at(`property ${JSON.stringify(key)}`, () => {
        const typed = properties[found[0]];
        if (typeof typed === "string") checkLength(typed);
        return convert(typed);
      });
    },
    others(known) {
      const plain = known.map(plainKey);
      return typedKeys.filter((key) => !plain.includes(plainKey(key)));
    },
  };
}

/** Whether `edits` insertions, deletions, changes or swaps of letters can turn `a` into `b`. */
function isWithin(a: string, b: string, edits: number): boolean {
  if (a === b) return true;
  if (Math.abs(a.length - b.length) > edits) return false;
  if (a[0] === b[0]) return isWithin(a.slice(1), b.slice(1), edits);
  const steps = [[1, 0], [0, 1], [1, 1], ...a[0] === b[1] && a[1] === b[0] ? [[2, 2]] : []];
  return edits > 0 && steps.some(([i, j]) => isWithin(a.slice(i), b.slice(j), edits - 1));
}

/** The one of `known` that `typed` is probably a slip for. */
export function nearMiss(typed: string, known: readonly string[]): string | undefined {
  const word = plainKey(typed);
  return known.find((key) =>
    word.length > 2 && isWithin(word, plainKey(key), key.length > 6 ? 2 : 1)
  );
}
