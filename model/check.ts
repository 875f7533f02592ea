// Checks on what callers pass in. Each names the value, says what it must be and shows what it was.

import type { Quat, Vec3 } from "./math/vector.ts";

/** Physics runs in 32-bit floats, where the square of a larger number overflows. */
const MAX_MAGNITUDE = 1e15;

/** A short rendering of any value, for an error message. */
export function show(value: unknown): string {
  const shown = Deno.inspect(value, { depth: 1, iterableLimit: 6, breakLength: Infinity });
  return shown.length > 100 ? `${shown.slice(0, 99)}…` : shown;
}

/** The error for a value that is not what it must be. */
export function invalid(what: string, required: string, value: unknown): TypeError {
  return new TypeError(`${what} must be ${required}, but is ${show(value)}.`);
}

function isUsable(value: unknown): value is number {
  return typeof value === "number" && Math.abs(value) <= MAX_MAGNITUDE;
}

/** `value`, if it is a finite number. */
export function finite(what: string, value: unknown): number {
  if (!isUsable(value)) throw invalid(what, "a finite number (within ±1e15)", value);
  return value;
}

/** `value`, if it is a finite number above 0. */
export function positive(what: string, value: unknown): number {
  if (!isUsable(value) || value <= 0) throw invalid(what, "a finite number above 0", value);
  return value;
}

/** `value`, if it is a finite number that is 0 or more. */
export function nonNegative(what: string, value: unknown): number {
  if (!isUsable(value) || value < 0) throw invalid(what, "a finite number, 0 or more", value);
  return value;
}

/** `value`, if it is a number from `low` to `high`. */
export function between(what: string, value: unknown, low: number, high: number): number {
  if (typeof value !== "number" || !(value >= low && value <= high)) {
    throw invalid(what, `a number from ${low} to ${high}`, value);
  }
  return value;
}

/** `value`, if it is a whole number from `low` to `high`. */
export function whole(what: string, value: unknown, low: number, high = Infinity): number {
  if (typeof value !== "number" || !Number.isInteger(value) || value < low || value > high) {
    const range = high === Infinity ? `, ${low} or more` : ` from ${low} to ${high}`;
    throw invalid(what, `a whole number${range}`, value);
  }
  return value;
}

function numbers(what: string, value: unknown, count: number, form: string): number[] {
  const isList = Array.isArray(value) || ArrayBuffer.isView(value);
  const list = isList ? Array.from(value as ArrayLike<unknown>) : [];
  if (list.length !== count || !list.every(isUsable)) {
    throw invalid(what, `${form}, all finite numbers (within ±1e15)`, value);
  }
  return list;
}

/** A copy of `value`, if it is three finite numbers. */
export function vec3(what: string, value: unknown): Vec3 {
  const [x, y, z] = numbers(what, value, 3, "[x, y, z]");
  return [x, y, z];
}

/** `value` at length 1, if it is three finite numbers that are not all 0. */
export function direction(what: string, value: unknown): Vec3 {
  const [x, y, z] = vec3(what, value);
  const size = Math.hypot(x, y, z);
  if (size === 0) throw invalid(what, "a direction, not all zeros", value);
  return [x / size, y / size, z / size];
}

/** `value` at length 1, if it is a quaternion. */
export function quat(what: string, value: unknown): Quat {
  const [x, y, z, w] = numbers(what, value, 4, "a quaternion [x, y, z, w]");
  const size = Math.hypot(x, y, z, w);
  if (size === 0) throw invalid(what, "a rotation, such as [0, 0, 0, 1]", value);
  return [x / size, y / size, z / size, w / size];
}

/** `value`, if it is text that is not empty. */
export function name(what: string, value: unknown): string {
  if (typeof value !== "string" || value === "") throw invalid(what, "some text", value);
  return value;
}

/** Names in quotes for an error message, the first 40 of them. */
export function listed(names: readonly string[]): string {
  const shown = names.slice(0, 40).map((each) => JSON.stringify(each)).join(", ");
  return names.length > 40 ? `${shown} and ${names.length - 40} more` : shown;
}

/** The error for a name that `owner` does not have. It lists the right ones. */
export function unknownName(
  owner: string,
  kind: string,
  found: unknown,
  valid: readonly string[],
): RangeError {
  const remedy = valid.length > 0 ? `Choose from ${listed(valid)}.` : "It has none.";
  return new RangeError(`${owner} has no ${kind} ${show(found)}. ${remedy}`);
}

/** Refuses misspelt options, which would otherwise be ignored in silence. */
export function knownOptions(owner: string, options: unknown, valid: readonly string[]): void {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw invalid(`The options of ${owner}`, "an object", options);
  }
  for (const key in options) {
    if (!valid.includes(key)) throw unknownName(owner, "option", key, valid);
  }
}

/** `value`, if it is true or false. */
export function flag(what: string, value: unknown): boolean {
  if (typeof value !== "boolean") throw invalid(what, "true or false", value);
  return value;
}

/** A copy of `value`, if it is two finite numbers, the lower first. */
export function range(what: string, value: unknown): [number, number] {
  const [low, high] = numbers(what, value, 2, "[low, high]");
  if (low > high) throw invalid(what, "[low, high], the lower first", value);
  return [low, high];
}

/** `value`, if it is one of `choices`. */
export function oneOf<Choice>(what: string, value: unknown, choices: readonly Choice[]): Choice {
  if (choices.includes(value as Choice)) return value as Choice;
  throw invalid(what, `one of ${choices.map(show).join(", ")}`, value);
}
