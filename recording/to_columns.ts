import { isDeepStrictEqual } from "node:util";
import type { Extent, Layout, Subset } from "./layout.ts";
import {
  bytesOf,
  indexArray,
  type NdArray,
  numberArray,
  textArray,
  TYPED_ARRAYS,
  type TypedArray,
  type TypedName,
} from "./npy.ts";
import { kindOf } from "./plain.ts";

/** The fields of a named entry that describe its sensors. While unchanged they are stored once. */
const SENSOR_LAYOUT = [
  "width",
  "height",
  "pixels",
  "topology",
  "length",
  "frequencies",
  "rate",
  "labels",
];

/** Where a column goes: the name and the leading dimensions of its arrays. */
interface Place {
  readonly arrays: Map<string, NdArray>;
  readonly path: string;
  readonly shape: readonly number[];
}

/** The values that some rows of a column hold. */
interface Group {
  readonly rows: number[];
  readonly values: unknown[];
}

type Fields = Record<string, unknown>;

/** Splits plain data, one value a frame, into arrays named by their paths. */
export function toColumns(
  frames: readonly unknown[],
): { layout: Layout; arrays: Map<string, NdArray> } {
  const arrays = new Map<string, NdArray>();
  return { layout: column(frames, { arrays, path: "", shape: [frames.length] }), arrays };
}

function column(values: readonly unknown[], place: Place): Layout {
  const kinds = grouped(values, (value) => [[kindOf(value)!, value]]);
  if (kinds.size > 1) return mixed(kinds, values.length, place);
  const [kind = "undefined"] = kinds.keys();
  const scalars = (array: NdArray): Layout => ({ is: "scalars", array: store(array, place) });
  switch (kind) {
    case "null":
    case "undefined":
      return { is: "constant", value: values[0] };
    case "number":
      return scalars(numberArray(values as number[], place.shape));
    case "string":
      return scalars(textArray(values as string[], place.shape));
    case "boolean":
      return scalars({ dtype: "|b1", shape: place.shape, bytes: Uint8Array.from(values, Number) });
    case "object":
      return objects(values as Fields[], place);
    case "list":
      return entries(values as unknown[][], place) ?? lists(values as unknown[][], place);
    default:
      return typed(values as TypedArray[], kind as TypedName, place);
  }
}

function mixed(kinds: Map<string, Group>, total: number, place: Place): Layout {
  const layouts = [...kinds].map(([kind, group]) =>
    subset(group, total, { ...place, path: `${place.path}@${kind}` }, column)
  );
  return { is: "mixed", kinds: layouts };
}

function objects(values: readonly Fields[], place: Place, isEntry = false): Layout {
  const fields = [...grouped(values, Object.entries)].map(([key, group]) => {
    const [first] = group.values;
    const isOneValue = () =>
      group.values.every((each) => each === first || isDeepStrictEqual(each, first));
    const encode = (all: readonly unknown[], inner: Place): Layout => {
      if (isEntry && (key === "name" || key === "channel") && typeof first === "string") {
        if (isOneValue()) return { is: "constant", value: first };
      } else if (isEntry && SENSOR_LAYOUT.includes(key) && isOneValue()) {
        return { is: "shared", value: column([first], { ...inner, shape: [] }) };
      }
      return column(all, inner);
    };
    return { key, ...subset(group, values.length, inside(place, escaped(key)), encode) };
  });
  return { is: "object", fields };
}

/** Gives `undefined` unless every item has a name of its own and the lists agree on their order. */
function entries(values: readonly unknown[][], place: Place): Layout | undefined {
  const isNamed = (item: unknown) =>
    kindOf(item) === "object" && typeof (item as Fields).name === "string";
  if (!values.every((list) => list.findIndex((item) => !isNamed(item)) < 0)) return undefined;
  const named = values as Fields[][];
  const groups = grouped(named, (list) => list.map((entry) => [entryPath(entry), entry]));
  const ranks = new Map([...groups.keys()].map((path, rank) => [path, rank]));
  const rankOf = (entry: Fields) => ranks.get(entryPath(entry))!;
  const isOrdered = (list: Fields[]) =>
    list.every((entry, i) => i === 0 || rankOf(list[i - 1]) < rankOf(entry));
  if (!named.every(isOrdered)) return undefined;
  const encode = (all: readonly unknown[], inner: Place) => objects(all as Fields[], inner, true);
  return {
    is: "entries",
    entries: [...groups].map(([path, group]) =>
      subset(group, values.length, inside(place, path), encode)
    ),
  };
}

function entryPath({ name, channel }: Fields): string {
  return escaped(name as string) + (typeof channel === "string" ? `:${escaped(channel)}` : "");
}

function lists(values: readonly unknown[][], place: Place): Layout {
  const [extent, shape] = measure(values, place);
  const items = values.flatMap((list) => Array.from(list));
  return { is: "list", ...extent, items: column(items, { ...place, shape }) };
}

function typed(values: readonly TypedArray[], type: TypedName, place: Place): Layout {
  const [extent, shape] = measure(values, place);
  const bytes = new Uint8Array(values.reduce((sum, each) => sum + each.byteLength, 0));
  let end = 0;
  for (const each of values) {
    bytes.set(bytesOf(each), end);
    end += each.byteLength;
  }
  const array = store({ dtype: TYPED_ARRAYS[type][1], shape, bytes }, place);
  return { is: "typed", type, array, ...extent };
}

/** How long some sequences are, and the shape of the column of their elements. */
function measure(values: readonly ArrayLike<unknown>[], place: Place): [Extent, number[]] {
  const { length } = values[0];
  if (values.every((each) => each.length === length)) return [{ length }, [...place.shape, length]];
  let total = 0;
  const offsets = [0, ...values.map((each) => total += each.length)];
  return [{ offsets: store(indexArray(offsets), place, "@offsets") }, [total]];
}

function subset(
  { rows, values }: Group,
  total: number,
  place: Place,
  encode: typeof column,
): Subset {
  if (rows.length === total) return { value: encode(values, place) };
  return {
    rows: store(indexArray(rows), place, "@rows"),
    value: encode(values, { ...place, shape: [rows.length] }),
  };
}

/** Sorts the pieces of each value into groups by their keys, in the order first seen. */
function grouped<Value>(
  values: readonly Value[],
  pieces: (value: Value) => [key: string, piece: unknown][],
): Map<string, Group> {
  const groups = new Map<string, Group>();
  values.forEach((value, row) => {
    for (const [key, piece] of pieces(value)) {
      if (!groups.has(key)) groups.set(key, { rows: [], values: [] });
      groups.get(key)!.rows.push(row);
      groups.get(key)!.values.push(piece);
    }
  });
  return groups;
}

function store(array: NdArray, { arrays, path }: Place, suffix = ""): string {
  // Ragged lists inside ragged lists share a path, and each needs offsets of its own.
  let name = path + suffix;
  for (let depth = 2; arrays.has(name); depth++) name = `${path}${suffix}@${depth}`;
  arrays.set(name, array);
  return name;
}

function inside(place: Place, key: string): Place {
  return { ...place, path: place.path === "" ? key : `${place.path}/${key}` };
}

/** A name without what has a meaning in our paths or in an archive's, written as in a URL. */
function escaped(name: string): string {
  const hex = (letter: string) => `%${letter.charCodeAt(0).toString(16).padStart(2, "0")}`;
  return name.replace(/[%/\\:@\p{Cc}\p{Cs}]|^[.\s]|\s$/gu, hex) || "%";
}
