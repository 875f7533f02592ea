// Turns a property as typed into the kind of value that is wanted. Each throws if it cannot.

import * as check from "../../model/check.ts";
import { readNotation } from "./notation.ts";
import { tidy } from "./tokens.ts";

/** Blender's own lists and groups are data already; text has to be read. */
function asData(typed: unknown): unknown {
  return typeof typed === "string" ? readNotation(typed) : typed;
}

/** A finite number. */
export function asNumber(typed: unknown): number {
  const isPhrase = typeof typed === "string" && !typed.includes("(");
  // Spaces may stand in `- pi / 4`, but must not make one number of `1 5`.
  const joined = isPhrase ? typed.split(/(?<=[-+*/−])|(?=[*/])/).map((s) => s.trim()).join("") : "";
  if (isPhrase && /^$|\s(?!deg|rad|°)\S/i.test(joined)) {
    throw check.invalid("It", "a number", typed);
  }
  return check.finite("It", asData(isPhrase ? joined : typed));
}

/** A name or a path, without any quotation marks round it. */
export function asText(typed: unknown): string {
  if (typeof typed === "number") return String(typed);
  if (typeof typed !== "string") throw check.invalid("It", "some text", typed);
  const isQuoted = /^(["']).*\1$/s.test(tidy(typed));
  const text = typed.replace(/[\u200b\u2060\ufeff]/g, "").trim();
  return check.name("It", isQuoted ? text.slice(1, -1).trim() : text);
}

/** True or false. Blender before 3.5 has only 1 and 0 for them. */
export function asFlag(typed: unknown): boolean {
  const word = typeof typed === "object" ? "" : asText(String(typed)).toLowerCase();
  if (/^(true|yes|on|1(\.0)?)$/.test(word)) return true;
  if (/^(false|no|off|0(\.0)?)$/.test(word)) return false;
  throw check.invalid("It", "true or false", typed);
}

function asList(typed: unknown): unknown[] {
  const isBare = typeof typed === "string" && !/^[([]|^vector3f/i.test(tidy(typed));
  const list = asData(isBare ? `[${typed}]` : typed);
  if (!Array.isArray(list)) throw check.invalid("It", "a list in [ ]", typed);
  return list;
}

/** A list of finite numbers. */
export function asNumbers(typed: unknown): number[] {
  return asList(typed).map(asNumber);
}

/** A list of names: in brackets, or with commas between them, or else with spaces. */
export function asNames(typed: unknown): string[] {
  if (typeof typed !== "string" || /^[(["']/.test(tidy(typed))) return asList(typed).map(asText);
  return typed.split(typed.includes(",") ? "," : /\s/).filter((name) => name.trim()).map(asText);
}

/** A map. Text without brackets is the value of `key`, so that `hinge` is `{:type :hinge}`. */
export function asMap(typed: unknown, key: string): Record<string, unknown> {
  const text = typeof typed === "string" ? asText(typed) : undefined;
  if (text !== undefined && !/^[{(;]|^:\S+\s/.test(text)) return { [key]: text };
  const map = asData(text?.startsWith(":") ? `{${text}}` : text ?? typed);
  if (typeof map !== "object" || map === null || Array.isArray(map)) {
    throw check.invalid("It", "a map in { }", typed);
  }
  return map as Record<string, unknown>;
}
