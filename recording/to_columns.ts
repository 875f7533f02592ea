// Splits plain data into columns as it comes, and keeps none of it but what has never changed.

import { Buffer } from "node:buffer";
import { isDeepStrictEqual } from "node:util";
import { arrayReader } from "./array_reader.ts";
import {
  booleanColumn,
  type Column,
  Indices,
  Lengths,
  numberColumn,
  type Place,
  store,
  textColumn,
  typedColumn,
} from "./column.ts";
import { fromColumns } from "./from_columns.ts";
import type { Layout, Subset } from "./layout.ts";
import { bytesOf, type TypedName } from "./npy.ts";
import { entryPath, escaped, inside } from "./paths.ts";
import { kindOf } from "./plain.ts";
import type { Spool } from "./spool.ts";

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

type Fields = Record<string, unknown>;

/** Columns by key, in the order first seen. Each may have values in only some of the rows. */
class Subsets {
  /** The row that is being added. */
  row = -1;
  readonly #byKey = new Map<string, { rows: Indices; column: Column }>();

  constructor(readonly spool: Spool, readonly create: (key: string) => Column) {}

  add(key: string, value: unknown): void {
    let found = this.#byKey.get(key);
    if (!found) {
      found = { rows: new Indices(this.spool), column: this.create(key) };
      this.#byKey.set(key, found);
    }
    found.rows.add(this.row);
    found.column.add(value);
  }

  finish(placeOf: (key: string, keyCount: number) => Place): [key: string, Subset][] {
    return [...this.#byKey].map(([key, { rows, column }]) => {
      const place = placeOf(key, this.#byKey.size);
      if (rows.count === this.row + 1) return [key, { value: column.finish(place) }];
      const name = store(rows.array(), place, "@rows");
      return [key, { rows: name, value: column.finish({ ...place, shape: [rows.count] }) }];
    });
  }
}

/** A column for any plain data. Its arrays are named by their paths in that data. */
export function anyColumn(spool: Spool): Column {
  const kinds = new Subsets(spool, (kind) => columnOfKind(spool, kind));
  return {
    add(value): void {
      kinds.row++;
      kinds.add(kindOf(value)!, value);
    },
    finish(place): Layout {
      const subsets = kinds.finish((kind, kindCount) =>
        kindCount === 1 ? place : { ...place, path: `${place.path}@${kind}` }
      ).map(([, subset]) => subset);
      if (subsets.length > 1) return { is: "mixed", kinds: subsets };
      return subsets[0]?.value ?? { is: "constant" };
    },
  };
}

function columnOfKind(spool: Spool, kind: string): Column {
  switch (kind) {
    case "null":
      return { add() {}, finish: () => ({ is: "constant", value: null }) };
    case "undefined":
      return { add() {}, finish: () => ({ is: "constant" }) };
    case "number":
      return numberColumn(spool);
    case "string":
      return textColumn(spool);
    case "boolean":
      return booleanColumn(spool);
    case "object":
      return objectColumn(spool, () => anyColumn(spool));
    case "list":
      return entriesColumn(spool);
    default:
      return typedColumn(spool, kind as TypedName);
  }
}

function objectColumn(spool: Spool, fieldColumn: (key: string) => Column): Column<Fields> {
  const fields = new Subsets(spool, fieldColumn);
  return {
    add(value): void {
      fields.row++;
      for (const key of Object.keys(value)) fields.add(key, value[key]);
    },
    finish(place): Layout {
      const subsets = fields.finish((key) => inside(place, escaped(key)));
      return { is: "object", fields: subsets.map(([key, subset]) => ({ key, ...subset })) };
    },
  };
}

function listColumn(spool: Spool): Column<readonly unknown[]> {
  const lengths = new Lengths(spool), items = anyColumn(spool);
  return {
    add(list): void {
      lengths.add(list.length);
      for (const item of list) items.add(item);
    },
    finish(place): Layout {
      const [extent, shape] = lengths.finish(place);
      return { is: "list", ...extent, items: items.finish({ ...place, shape }) };
    },
  };
}

/**
 * Lists of named entries, with a column for each name. If an item comes that has no name of its
 * own, or is out of order, the lists so far are read back and all are stored as plain lists.
 */
function entriesColumn(spool: Spool): Column<readonly unknown[]> {
  const entries = new Subsets(spool, () => objectColumn(spool, (key) => entryField(spool, key)));
  const ranks = new Map<string, number>();
  let plain: Column<readonly unknown[]> | undefined;

  function isInOrder(paths: (string | undefined)[]): paths is string[] {
    let previous = -1;
    for (const path of paths) {
      if (path === undefined) return false;
      if (!ranks.has(path)) ranks.set(path, ranks.size);
      if (ranks.get(path)! <= previous) return false;
      previous = ranks.get(path)!;
    }
    return true;
  }

  function entriesLayout(place: Place): Layout {
    const subsets = entries.finish((path) => inside(place, path));
    return { is: "entries", entries: subsets.map(([, subset]) => subset) };
  }

  function asPlainLists(): Column<readonly unknown[]> {
    const count = entries.row + 1;
    const place: Place = { arrays: new Map(), path: "", shape: [count] };
    const next = fromColumns(entriesLayout(place), count, (name) => {
      const array = place.arrays.get(name)!;
      return arrayReader(array, array.data.reader());
    });
    const lists = listColumn(spool);
    for (let row = 0; row < count; row++) lists.add(next() as unknown[]);
    return lists;
  }

  return {
    add(list): void {
      if (plain) return plain.add(list);
      const paths = Array.from(list, entryPath);
      if (!isInOrder(paths)) {
        plain = asPlainLists();
        return plain.add(list);
      }
      entries.row++;
      paths.forEach((path, i) => entries.add(path, list[i]));
    },
    finish: (place) => plain?.finish(place) ?? entriesLayout(place),
  };
}

function isSame(a: unknown, b: unknown): boolean {
  if (!ArrayBuffer.isView(a) || !ArrayBuffer.isView(b)) return isDeepStrictEqual(a, b);
  return kindOf(a) === kindOf(b) && Buffer.compare(bytesOf(a), bytesOf(b)) === 0;
}

/** The column of an entry's field. Its name and its sensors' layout are stored once if they can be. */
function entryField(spool: Spool, key: string): Column {
  const isName = key === "name" || key === "channel";
  if (!isName && !SENSOR_LAYOUT.includes(key)) return anyColumn(spool);
  let first: unknown, repeats = 0, changing: Column | undefined;

  function repeated(count: number): Column {
    const column = anyColumn(spool);
    for (let i = 0; i < count; i++) column.add(first);
    return column;
  }

  return {
    add(value): void {
      // A copy, since a sense may fill the same array again.
      if (repeats === 0) first = structuredClone(value);
      if (!changing && (repeats === 0 || isSame(value, first))) repeats++;
      else (changing ??= repeated(repeats)).add(value);
    },
    finish(place): Layout {
      if (changing) return changing.finish(place);
      if (!isName) return { is: "shared", value: repeated(1).finish({ ...place, shape: [] }) };
      if (typeof first === "string") return { is: "constant", value: first };
      return repeated(repeats).finish(place);
    },
  };
}
