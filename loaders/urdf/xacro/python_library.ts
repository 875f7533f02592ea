// The functions and methods of Python that Xacro files use.

import {
  arithmetic,
  type Callable,
  checkLength,
  isTrue,
  itemsOf,
  joined,
  order,
  real,
  repr,
  str,
  type Value,
} from "./python_values.ts";

/** The number that `text` spells, as Python's `int` or else its `float` reads it. */
export function parseNumber(text: string): bigint | number | undefined {
  const typed = text.trim();
  if (/^[-+]?\d{1,15}$/.test(typed)) return BigInt(typed);
  if (/^[-+]?inf(inity)?$/i.test(typed)) return typed.startsWith("-") ? -Infinity : Infinity;
  return /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(typed) ? Number(typed) : undefined;
}

function float(value: Value): number {
  return real(typeof value === "string" ? parseNumber(value) ?? value : value);
}

function round([value, digits]: Value[]): Value {
  if (digits !== undefined) return Number(real(value).toFixed(real(digits)));
  const nearest = Math.round(real(value));
  // Python rounds a half to the even side.
  return BigInt(nearest - real(value) === 0.5 && nearest % 2 ? nearest - 1 : nearest);
}

function range(list: Value[]): Value[] {
  const [from, to, step = 1] = (list.length === 1 ? [0, ...list] : list).map(real);
  const length = Math.max(0, Math.ceil((to - from) / step));
  checkLength(length);
  return Array.from({ length }, (_, i) => BigInt(from + i * step));
}

const sorted = (list: Value[]): Value[] => itemsOf(list.length > 1 ? list : list[0]).sort(order);
const pairs = (value: Value): [Value, Value][] =>
  value instanceof Map ? [...value] : itemsOf(value) as [Value, Value][];

const FUNCTIONS: Record<string, Callable> = {
  abs: ([x]) => typeof x === "number" ? Math.abs(x) : BigInt(Math.abs(real(x))),
  all: ([items]) => itemsOf(items).every(isTrue),
  any: ([items]) => itemsOf(items).some(isTrue),
  bool: ([x]) => isTrue(x),
  dict: ([items = []], named) => new Map([...pairs(items), ...named]),
  enumerate: ([items]) => itemsOf(items).map((item, i) => [BigInt(i), item]),
  float: ([x]) => float(x),
  int: ([x]) => BigInt(Math.trunc(float(x))),
  len: ([items]) => BigInt(itemsOf(items).length),
  list: ([items = []]) => itemsOf(items),
  tuple: ([items = []]) => itemsOf(items),
  map: ([apply, items]) =>
    Array.fromAsync(itemsOf(items), (item) => (apply as Callable)([item], new Map())),
  max: (list) => sorted(list).at(-1)!,
  min: (list) => sorted(list)[0],
  range,
  repr: ([x]) => repr(x),
  reversed: ([items]) => itemsOf(items).reverse(),
  round,
  sorted,
  str: ([x]) => str(x),
  sum: ([items]) => itemsOf(items).reduce((a, b) => arithmetic("+", a, b), 0n),
  zip: ([a, b]) => itemsOf(b).slice(0, itemsOf(a).length).map((y, i) => [(a as Value[])[i], y]),
};

const AS_IN_JAVASCRIPT = ("acos acosh asin asinh atan atan2 atanh cos cosh exp hypot log10 log2 " +
  "pow sin sinh sqrt tan tanh").split(" ") as "hypot"[];

const MATH = new Map<Value, Value>([
  ...AS_IN_JAVASCRIPT.map((name): [Value, Callable] => [
    name,
    (list) => Math[name](...list.map(real)),
  ]),
  ...Object.entries<Value>({
    pi: Math.PI,
    tau: 2 * Math.PI,
    e: Math.E,
    inf: Infinity,
    ceil: ([x]) => BigInt(Math.ceil(real(x))),
    floor: ([x]) => BigInt(Math.floor(real(x))),
    trunc: ([x]) => BigInt(Math.trunc(real(x))),
    copysign: ([x, sign]) => Math.abs(real(x)) * (real(sign) < 0 ? -1 : 1),
    degrees: ([x]) => real(x) * (180 / Math.PI),
    radians: ([x]) => real(x) * (Math.PI / 180),
    fabs: ([x]) => Math.abs(real(x)),
    fmod: ([x, y]) => real(x) % real(y),
    log: ([x, base = Math.E]) => Math.log(real(x)) / Math.log(real(base)),
  }),
]);

/** The names that every expression knows. Modules are dictionaries, whose keys follow a dot too. */
export const GLOBALS: ReadonlyMap<Value, Value> = new Map<Value, Value>([
  ...Object.entries(FUNCTIONS),
  ...MATH,
  ["math", MATH],
  ["python", new Map(Object.entries(FUNCTIONS))],
  ["True", true],
  ["False", false],
  ["None", null],
]);

function textMethods(text: string): Record<string, Callable> {
  const split = (separator?: Value): string[] =>
    separator === undefined ? text.match(/\S+/g) ?? [] : text.split(str(separator));
  return {
    endswith: ([end]) => text.endsWith(str(end)),
    find: ([part]) => BigInt(text.indexOf(str(part))),
    format: (list) => joined(split("{}").flatMap((part, i) => i ? [list[i - 1], part] : part), ""),
    join: ([items]) => joined(itemsOf(items), text),
    lower: () => text.toLowerCase(),
    replace: ([old, fresh]) => joined(split(old), str(fresh)),
    split: ([separator]) => split(separator),
    startswith: ([start]) => text.startsWith(str(start)),
    strip: () => text.trim(),
    upper: () => text.toUpperCase(),
  };
}

function listMethods(list: Value[]): Record<string, Callable> {
  return {
    append: ([item]) => {
      list.push(item);
      return null;
    },
    index: ([item]) => BigInt(list.indexOf(item)),
    pop: ([at = -1]) => list.splice(real(at), 1)[0],
  };
}

function dictMethods(dict: Map<Value, Value>): Record<string, Callable> {
  return {
    get: ([key, otherwise = null]) => dict.has(key) ? dict.get(key)! : otherwise,
    items: () => [...dict],
    keys: () => [...dict.keys()],
    values: () => [...dict.values()],
  };
}

/** `target.name`, if there is such a thing. */
export async function attribute(target: Value, name: string): Promise<Value | undefined> {
  if (target instanceof Map && target.has(name)) return target.get(name);
  if (target && typeof target === "object" && "lookUp" in target) return await target.lookUp(name);
  const methods = typeof target === "string"
    ? textMethods(target)
    : Array.isArray(target)
    ? listMethods(target)
    : target instanceof Map
    ? dictMethods(target)
    : {};
  return Object.hasOwn(methods, name) ? methods[name] : undefined;
}
