// The properties, blocks and macros that are visible at one place of a Xacro file.

import type { XmlElement } from "../../xml/element.ts";
import { parseNumber } from "./python_library.ts";
import type { Namespace, Value } from "./python_values.ts";

/** What a property's text stands for: a number, a truth value or itself. */
export function literal(value: Value): Value {
  if (typeof value !== "string") return value;
  if (/^'.*'$/s.test(value)) return value.slice(1, -1);
  if (/^([Tt]rue|[Ff]alse)$/.test(value)) return value.length === 4;
  return parseNumber(value) ?? value;
}

/** A macro's call, an include with a namespace, or the whole file. */
export class Scope implements Namespace {
  /** Each gives its value, which is worked out on first use. */
  readonly properties: Map<string, () => Promise<Value>> = new Map();
  /** What `insert_block` inserts, by name. */
  readonly blocks: Map<string, readonly XmlElement[]> = new Map();
  readonly macros: Map<string, XmlElement> = new Map();
  readonly namespaces: Map<string, Scope> = new Map();

  constructor(readonly parent?: Scope, readonly isNamespace = false) {}

  /** This scope and those around it, innermost first. */
  *outwards(): Generator<Scope> {
    yield this;
    for (let scope = this.parent; scope; scope = scope.parent) yield scope;
  }

  /** The first thing that `pick` finds, going outwards. */
  find<Found>(pick: (scope: Scope) => Found | undefined): Found | undefined {
    for (const scope of this.outwards()) {
      const found = pick(scope);
      if (found !== undefined) return found;
    }
  }

  async lookUp(name: string): Promise<Value | undefined> {
    return await this.find((scope) => scope.properties.get(name))?.();
  }

  set(name: string, value: Value): void {
    this.properties.set(name, () => Promise.resolve(value));
  }

  /** Sets a property that may use others which are defined after it. */
  setLazily(name: string, compute: () => Promise<Value>): void {
    let isComputing = false;
    this.properties.set(name, async () => {
      if (isComputing) throw new Error(`The property "${name}" is defined by itself.`);
      isComputing = true;
      // Waiting first keeps a long chain of properties off the call stack.
      const value = literal(await Promise.resolve().then(compute));
      this.set(name, value);
      return value;
    });
  }
}
