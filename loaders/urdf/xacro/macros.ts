// Binds the arguments of a macro's call.

import * as check from "../../../model/check.ts";
import type { XmlElement } from "../../xml/element.ts";
import type { Value } from "./python_values.ts";
import { literal, Scope } from "./scope.ts";

/** A name, then maybe `:=`, `^` or `^|` to inherit a property, and a default. */
const PARAMETER =
  /([^\s:=]+)(?:\s*:?=\s*(\^\|?)?(\$\{[^}]*\}(?!\S)|\$\([^)]*\)(?!\S)|(?:'[^']*'|"[^"]*"|[^\s'"])+)?)?/g;

/** The macro that a tag such as `arm.finger` names, and the scope that its body sees. */
export function findMacro(name: string, caller: Scope): { macro: XmlElement; outer: Scope } {
  const path = name.split(".");
  let outer: Scope | undefined = caller;
  for (const step of path.slice(0, -1)) outer = outer?.find((scope) => scope.namespaces.get(step));
  const macro = outer?.find((scope) => scope.macros.get(path.at(-1)!));
  if (macro && outer) return { macro, outer };
  const known = [...caller.outwards()].flatMap((scope) => [...scope.macros.keys()]);
  throw check.unknownName("The file", "macro", name, known);
}

/** One use of a macro. */
export interface MacroCall {
  readonly attributes: XmlElement["attributes"];
  /** The call's children, expanded. */
  readonly blocks: readonly XmlElement[];
  readonly caller: Scope;
  /** Makes the substitutions of text, as the caller sees them. */
  readonly valueOf: (text: string) => Promise<Value>;
}

/** The scope of a macro's body, with each parameter set. */
export async function bindParameters(
  macro: XmlElement,
  outer: Scope,
  { attributes, blocks, caller, valueOf }: MacroCall,
): Promise<Scope> {
  const scope = new Scope(outer);
  const parameters = [...(macro.attributes.params ?? "").matchAll(PARAMETER)];
  const names = parameters.map(([, name]) => name);
  const owner = `The macro "${macro.attributes.name}"`;
  for (const name of Object.keys(attributes)) {
    if (names.includes(name) || name.startsWith("xmlns")) continue;
    throw check.unknownName(owner, "parameter", name, names);
  }
  const unused = [...blocks];
  for (const [, name, inherits, fallback] of parameters) {
    if (name.startsWith("*")) {
      const block = unused.shift();
      if (!block) throw new Error(`${owner} needs a block for "${name}".`);
      scope.blocks.set(name.replace(/^\*+/, ""), name.startsWith("**") ? block.children : [block]);
      continue;
    }
    let value = attributes[name] === undefined ? undefined : await valueOf(attributes[name]);
    if (value === undefined && inherits) value = await caller.lookUp(name);
    if (value === undefined && fallback !== undefined) value = await valueOf(fallback);
    if (value === undefined) throw new Error(`${owner} needs a value for "${name}".`);
    scope.set(name, literal(value));
  }
  if (unused.length > 0) throw new Error(`${owner} has no use for the block <${unused[0].name}>.`);
  return scope;
}
