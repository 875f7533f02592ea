// A recording turns frames inside out: all the values found at one place in the frames make a
// column, and a column of numbers is one array. The layout says how to put them back together.

import type { TypedName } from "./npy.ts";

/** How a column of values is stored. Every `array`, `rows` and `offsets` names an array. */
export type Layout =
  /** One JSON value throughout. Without `value` it is `undefined`. */
  | { readonly is: "constant"; readonly value?: unknown }
  /** Numbers, booleans or texts. */
  | { readonly is: "scalars"; readonly array: string }
  /** One value throughout, stored as a column of one. */
  | { readonly is: "shared"; readonly value: Layout }
  | { readonly is: "typed"; readonly type: TypedName; readonly array: string } & Extent
  | { readonly is: "list"; readonly items: Layout } & Extent
  | { readonly is: "object"; readonly fields: readonly (Subset & { readonly key: string })[] }
  /** Lists of named entries, as the senses give: a column for each name. */
  | { readonly is: "entries"; readonly entries: readonly Subset[] }
  /** Values of several kinds: a column for each kind. */
  | { readonly is: "mixed"; readonly kinds: readonly Subset[] };

/** Sequences are all of one `length`, or lie end to end between consecutive `offsets`. */
export type Extent = { readonly length: number } | { readonly offsets: string };

/** A column that has values in the given `rows` of the column around it; by default in all. */
export interface Subset {
  readonly rows?: string;
  readonly value: Layout;
}

/** The version of the format. */
export const VERSION = 1;
