// Reads the thesis's Clojure notation, JSON and Python's literals as data. Nothing is ever run:
// a call can only name one of the few pure functions in the table here.

import * as check from "../../model/check.ts";
import { checkLimit, LIMITS } from "../../model/limits.ts";
import { numberIn } from "./numbers.ts";
import { tidy, type Token, tokenize } from "./tokens.ts";

/** A word, a string, or what stands between two brackets. */
type Form = Token | { readonly kind: "(" | "[" | "{"; readonly items: readonly Form[] };

/** The values that `let` has named, the innermost first. */
interface Scope {
  readonly names: Map<string, unknown>;
  readonly outer?: Scope;
}

const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };

const CONSTANTS = new Map<string, unknown>(Object.entries({
  "true": true,
  "false": false,
  "nil": null,
  "null": null,
  "fastmath/half_pi": Math.PI / 2,
  "fastmath/quarter_pi": Math.PI / 4,
  "fastmath/two_pi": 2 * Math.PI,
  "vector3f/unit_x": [1, 0, 0],
  "vector3f/unit_y": [0, 1, 0],
  "vector3f/unit_z": [0, 0, 1],
}));

const FUNCTIONS = new Map(Object.entries<(numbers: number[]) => unknown>({
  "+": (terms) => terms.reduce((a, b) => a + b, 0),
  "*": (factors) => factors.reduce((a, b) => a * b, 1),
  "-": ([first, ...rest]) => rest.length > 0 ? rest.reduce((a, b) => a - b, first) : -first,
  "/": ([first, ...rest]) => rest.length > 0 ? rest.reduce((a, b) => a / b, first) : 1 / first,
  "float": ([x]) => x,
  "double": ([x]) => x,
  "math/sqrt": ([x]) => Math.sqrt(x),
  "math/toradians": ([degrees]) => degrees * Math.PI / 180,
  "vector3f.": (numbers) => numbers,
}));

/** Refuses properties that nest too deeply, in text or in Blender's groups. */
export function checkNesting(depth: number): void {
  checkLimit("The nesting of a property", depth, LIMITS.propertyDepth, "Flatten it.");
}

/** Refuses a property's text if it is too long. */
export function checkLength(text: string): void {
  checkLimit("The length of a property", text.length, LIMITS.propertyCharacters, "Shorten it.");
}

/** Commas separate in `[0,1]` and `[1,0,0]`, but are decimal in `[-0,5 0,5]` and `{:twist 0,2}`. */
function splitAtCommas(kind: string, items: Form[]): Form[] {
  const isSpaced = kind !== "[" || items.length > 1;
  return items.flatMap((item): Form[] => {
    if (item.kind !== "word") return [item];
    const parts = item.text.split(",");
    const isDecimal = isSpaced && parts.length === 2 && !item.text.includes(".");
    return isDecimal ? [item] : parts.map((text) => ({ kind: "word", text }));
  });
}

function parse(tokens: readonly Token[]): Form {
  const open: { kind: string; items: Form[] }[] = [{ kind: "", items: [] }];
  for (const token of tokens) {
    if (token.kind === "open") checkNesting(open.push({ kind: token.text, items: [] }) - 1);
    else if (token.kind !== "close") open.at(-1)!.items.push(token);
    else {
      const { kind, items } = open.pop()!;
      if (CLOSERS[kind] !== token.text) {
        const remedy = kind ? `Close the ${kind} with ${CLOSERS[kind]} first.` : "Remove it.";
        throw new Error(`A ${token.text} closes nothing. ${remedy}`);
      }
      open.at(-1)!.items.push({ kind, items: splitAtCommas(kind, items) } as Form);
    }
  }
  const { kind, items } = open.pop()!;
  if (kind) throw new Error(`A ${kind} is never closed. Add a ${CLOSERS[kind]}.`);
  if (items.length === 1) return items[0];
  throw new Error(`There are ${items.length} values where one belongs. Put { } or [ ] round them.`);
}

function pairs(what: string, items: readonly Form[]): [Form, Form][] {
  if (items.length % 2) throw new Error(`In ${what}, a name has no value. Give each one.`);
  return Array.from({ length: items.length / 2 }, (_, i) => [items[2 * i], items[2 * i + 1]]);
}

function wordValue(word: string, scope?: Scope): unknown {
  for (; scope; scope = scope.outer) if (scope.names.has(word)) return scope.names.get(word);
  const bare = word.replace(/^:/, "");
  const lower = bare.toLowerCase();
  return CONSTANTS.has(lower) ? CONSTANTS.get(lower) : numberIn(bare) ?? bare;
}

function mapValue(items: readonly Form[], scope?: Scope): unknown {
  const entries = new Map<string, unknown>();
  for (const [keyForm, value] of pairs("a { } map", items)) {
    const key = valueOf(keyForm, scope);
    if (typeof key === "object") throw check.invalid("A key", "a word or a number", key);
    if (entries.has(`${key}`)) throw new Error(`${check.show(key)} is given twice. Remove one.`);
    entries.set(`${key}`, valueOf(value, scope));
  }
  return Object.fromEntries(entries);
}

function letValue([bindings, body, ...extra]: readonly Form[], outer?: Scope): unknown {
  if (bindings?.kind !== "[" || !body || extra.length > 0) {
    throw new Error("A let is malformed. Write (let [name value] result).");
  }
  const scope = { names: new Map<string, unknown>(), outer };
  for (const [name, value] of pairs("a let", bindings.items)) {
    if (name.kind !== "word") throw new Error("A let can only name plain words.");
    scope.names.set(name.text, valueOf(value, scope));
  }
  return valueOf(body, scope);
}

function callValue(items: readonly Form[], scope?: Scope): unknown {
  const [head, ...rest] = items;
  const name = head?.kind === "word" ? head.text.toLowerCase() : undefined;
  if (name === "let") return letValue(rest, scope);
  if (name === undefined || numberIn(name.split(",")[0]) !== undefined) {
    return splitAtCommas("[", [...items]).map((item) => valueOf(item, scope)); // Python's tuple.
  }
  const apply = FUNCTIONS.get(name);
  if (!apply) {
    throw new Error(
      `Properties are never run as code, so ${check.show(name)} cannot be called. Use numbers, ` +
        "+ - * /, Math/PI, Vector3f. and let.",
    );
  }
  if (rest.length === 0) throw new Error(`(${name}) has no numbers to work on. Add them.`);
  return apply(
    rest.map((item) => check.finite(`Each number in (${name} …)`, valueOf(item, scope))),
  );
}

function valueOf(form: Form, scope?: Scope): unknown {
  if (!("items" in form)) return form.kind === "word" ? wordValue(form.text, scope) : form.text;
  if (form.kind === "[") return form.items.map((item) => valueOf(item, scope));
  return form.kind === "{" ? mapValue(form.items, scope) : callValue(form.items, scope);
}

/** The data that `text` spells. Keywords and bare words give strings, and maps plain objects. */
export function readNotation(text: string): unknown {
  checkLength(text);
  return valueOf(parse(tokenize(tidy(text))));
}
