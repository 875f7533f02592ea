// Python's values and operators. An `int` is a bigint, since 2 and 2.0 make different names.

import { checkLimit } from "../../../model/limits.ts";

/** A function that an expression may call. */
export type Callable = (list: Value[], named: Map<Value, Value>) => Value | Promise<Value>;

/** Names whose values are worked out on first use: a module, or an include's properties. */
export interface Namespace {
  lookUp(name: string): Promise<Value | undefined>;
}

/** Whatever an expression gives. Tuples are lists. */
export type Value =
  | null
  | boolean
  | bigint
  | number
  | string
  | Value[]
  | Map<Value, Value>
  | Callable
  | Namespace;

const MAX_LENGTH = 1_000_000;

/** Refuses text or a list of this length. Call it before making one. */
export function checkLength(length: number): void {
  checkLimit("The length of a Xacro value", length, MAX_LENGTH, "Shorten it.");
}

/** Joins the text of each item, stopping as soon as there is too much. */
export function joined(items: Value[], separator: string, text = str): string {
  let length = 0;
  return items.map((item) => {
    const each = text(item);
    checkLength(length += each.length + separator.length);
    return each;
  }).join(separator);
}

function floatText(value: number): string {
  if (!Number.isFinite(value)) return String(value).toLowerCase().replace("infinity", "inf");
  const size = Math.abs(value);
  if (size >= 1e16 || size > 0 && size < 1e-4) {
    return value.toExponential().replace(/e([-+])(\d)$/, "e$10$2");
  }
  return Number.isInteger(value) ? `${Object.is(value, -0) ? "-" : ""}${value}.0` : `${value}`;
}

/** Python's `repr`. */
export function repr(value: Value): string {
  return typeof value === "string" ? `'${value}'` : str(value);
}

/** Python's `str`. */
export function str(value: Value): string {
  if (value === null) return "None";
  if (typeof value === "boolean") return value ? "True" : "False";
  if (typeof value === "number") return floatText(value);
  if (typeof value === "bigint" || typeof value === "string") return String(value);
  if (Array.isArray(value)) return `[${joined(value, ", ", repr)}]`;
  if (!(value instanceof Map)) return "<object>";
  return `{${joined([...value.keys()], ", ", (key) => `${repr(key)}: ${repr(value.get(key)!)}`)}}`;
}

/** Python's `bool`. */
export function isTrue(value: Value): boolean {
  if (value instanceof Map) return value.size > 0;
  return Array.isArray(value) ? value.length > 0 : Boolean(value);
}

const isInteger = (value: Value): value is bigint | boolean =>
  typeof value === "bigint" || typeof value === "boolean";
const isNumeric = (value: Value): boolean => typeof value === "number" || isInteger(value);

/** A number of any kind as a float. */
export function real(value: Value): number {
  if (isNumeric(value)) return Number(value);
  throw new Error(`${repr(value ?? null).slice(0, 80)} is not a number.`);
}

/** What a loop over `value` goes through. */
export function itemsOf(value: Value): Value[] {
  if (value instanceof Map) return [...value.keys()];
  if (typeof value === "string" || Array.isArray(value)) return [...value];
  throw new Error(`${repr(value ?? null)} is not a list.`);
}

/** The `%` operator on text. */
function formatted(template: string, values: Value[]): string {
  let next = 0;
  return template.replace(
    /%(0?)(\d{0,2})(?:\.(\d\d?))?([sdif%])/g,
    (_, zero, width, digits, as) => {
      if (as === "%") return "%";
      const value = values[next++];
      const text = as === "s"
        ? str(value)
        : as === "f"
        ? real(value).toFixed(Number(digits ?? 6))
        : String(Math.trunc(real(value)));
      checkLength(next * text.length);
      return text.padStart(Number(width), zero || " ");
    },
  );
}

const ARITHMETIC: Record<string, (a: number, b: number) => number> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "//": (a, b) => Math.floor(a / b),
  "%": (a, b) => a % b !== 0 && a < 0 !== b < 0 ? a % b + b : a % b,
  "**": (a, b) => a ** b,
};

/** An arithmetic operator, on numbers, text or lists. */
export function arithmetic(operator: string, a: Value, b: Value): Value {
  if (typeof a === "string" || Array.isArray(a)) {
    if (operator === "%" && typeof a === "string") return formatted(a, Array.isArray(b) ? b : [b]);
    if (operator === "+" && (typeof a === "string" ? typeof b === "string" : Array.isArray(b))) {
      checkLength(a.length + (b as string | Value[]).length);
      return typeof a === "string" ? a + b : a.concat(b);
    }
    if (operator === "*" && isInteger(b)) {
      const times = Math.max(0, Number(b));
      checkLength(Math.max(1, a.length) * times);
      return typeof a === "string" ? a.repeat(times) : Array(times).fill(a).flat();
    }
  }
  const [x, y] = [real(a), real(b)];
  if (y === 0 && ["/", "//", "%"].includes(operator)) throw new Error("It divides by zero.");
  const result = ARITHMETIC[operator](x, y);
  const isWhole = isInteger(a) && isInteger(b) && operator !== "/" && Number.isSafeInteger(result);
  return isWhole ? BigInt(result) : result;
}

/** Python's `==`. */
export function areEqual(a: Value, b: Value): boolean {
  if (isNumeric(a) && isNumeric(b)) return real(a) === real(b);
  if (typeof a !== "object" || typeof b !== "object") return a === b;
  // Text that is equal but for ".0" comes from equal numbers.
  const plain = (value: Value): string => str(value).replace(/\.0\b/g, "");
  return plain(a) === plain(b);
}

/** Below 0 if `a` sorts before `b`, and above 0 if after. */
export function order(a: Value, b: Value): number {
  if (typeof a === "string" && typeof b === "string") return a < b ? -1 : Number(a > b);
  return real(a) === real(b) ? 0 : real(a) - real(b);
}

/** A comparison, or a test of membership. */
export function compare(operator: string, a: Value, b: Value): boolean {
  if (operator === "==" || operator === "is") return areEqual(a, b);
  if (operator === "!=" || operator === "is not") return !areEqual(a, b);
  if (operator === "not in") return !compare("in", a, b);
  if (operator === "in") {
    return typeof b === "string" ? b.includes(str(a)) : itemsOf(b).some((c) => areEqual(a, c));
  }
  const sign = order(a, b);
  return sign === 0 ? operator.endsWith("=") : operator.startsWith("<") ? sign < 0 : sign > 0;
}

/** `target[key]`. */
export function index(target: Value, key: Value): Value {
  const found = target instanceof Map ? target.get(key) : itemsOf(target).at(real(key));
  if (found === undefined) throw new Error(`There is no item ${repr(key)}.`);
  return found;
}
