// The entities that a DOCTYPE declares. None is ever read from a file or the network.

import { budget, checkLimit } from "../../model/limits.ts";
import { XML_LIMITS } from "./limits.ts";

const DECLARATION = /<!ENTITY\s+([^\s%<]+)\s+(?:"([^"]*)"|'([^']*)')?/g;
const REFERENCE = /&(#?[\w.:-]+);/g;

/** Adds the entities of `doctype` to a parser's table. Each use counts against a limit. */
export function declareEntities(doctype: string, table: Record<string, string>): void {
  const remedy = "Write their text out.";
  const spend = budget("The text of XML entities", XML_LIMITS.expandedCharacters, remedy);
  let depth = 0;

  function resolve(reference: string, name: string): string {
    if (!name.startsWith("#")) return table[name] ?? reference;
    const code = Number(`0${name.slice(1)}`);
    return code <= 0x10ffff ? String.fromCodePoint(code) : reference;
  }

  function expand(name: string, value: string | undefined): string {
    if (value === undefined || value.includes("<")) {
      throw new Error(`The XML entity "${name}" stands for a file or for tags. Use an include.`);
    }
    checkLimit("The nesting of XML entities", ++depth, XML_LIMITS.depth, remedy);
    // Following a reference costs about as much as copying this many characters.
    spend(value.length + 64);
    const text = value.replace(REFERENCE, resolve);
    depth--;
    return text;
  }

  for (const [, name, doubleQuoted, singleQuoted] of doctype.matchAll(DECLARATION)) {
    if (name in table) continue;
    Object.defineProperty(table, name, { get: () => expand(name, doubleQuoted ?? singleQuoted) });
  }
}
