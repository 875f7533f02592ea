// Expands Xacro as ROS does, in order. npm's xacro-parser lacks inherited parameters, namespaces,
// YAML and most of Python, which makers' files use, and nothing bounds its expansion.

import { budget, checkLimit, LimitError } from "../../../model/limits.ts";
import { at, located } from "../../errors.ts";
import { describe } from "../../source.ts";
import { element, label, type XmlElement } from "../../xml/element.ts";
import { XML_LIMITS } from "../../xml/limits.ts";
import { parseXml } from "../../xml/parse.ts";
import type { Context, XacroOptions } from "./context.ts";
import { bindParameters, findMacro } from "./macros.ts";
import { isTrue, repr, str, type Value } from "./python_values.ts";
import { literal, Scope } from "./scope.ts";
import { substitute } from "./substitute.ts";
import { xacroModule } from "./xacro_module.ts";

const REMEDY = "Does a macro call itself, or a file include itself?";

/** Errors that already say their line. */
const placed = new WeakSet<Error>();

function valueOf(text: string, context: Context): Promise<Value> {
  async function lookUp(name: string): Promise<Value | undefined> {
    const own = await context.scope.lookUp(name);
    if (own !== undefined) return own;
    // Older files call `load_yaml` without its module.
    if (name === "load_yaml") return xacroModule(context).get(name);
    return name === "xacro" ? xacroModule(context) : undefined;
  }
  return substitute(text, { lookUp }, context);
}

async function required(tag: XmlElement, name: string, context: Context): Promise<string> {
  const text = tag.attributes[name];
  if (text === undefined) throw new Error(`It needs the attribute "${name}".`);
  return str(await valueOf(text, context));
}

async function condition(text: string, context: Context): Promise<boolean> {
  const value = literal(await valueOf(text, context));
  if (typeof value !== "string") return isTrue(value);
  throw new Error(`The condition ${text} gives ${repr(value)}, which is neither true nor false.`);
}

async function defineProperty(tag: XmlElement, context: Context): Promise<void> {
  const { scope } = context;
  const name = await required(tag, "name", context);
  const { value, default: fallback, scope: where, lazy_eval = "true", remove } = tag.attributes;
  if (remove && await condition(remove, context)) {
    for (const each of scope.outwards()) each.properties.delete(name);
    return;
  }
  if (fallback !== undefined && scope.find((each) => each.properties.get(name))) return;
  const around = [...scope.outwards()];
  const parent = around.slice(1).find((each) => scope.isNamespace || !each.isNamespace);
  const target = where === "global" ? around.at(-1)! : where === "parent" && parent || scope;
  const text = value ?? fallback;
  if (text === undefined) return void target.blocks.set(name, tag.children);
  const typed = literal(text);
  if (typeof typed !== "string") return target.set(name, typed);
  if (where === undefined && await condition(lazy_eval, context)) {
    return target.setLazily(name, () => valueOf(typed, context));
  }
  target.set(name, literal(await valueOf(text, context)));
}

async function include(tag: XmlElement, into: XmlElement, context: Context): Promise<void> {
  const reference = await required(tag, "filename", context);
  context.countInclude(1);
  let file;
  try {
    file = await context.find(context.location, reference);
  } catch (error) {
    const isMissing = error instanceof Deno.errors.NotFound;
    if (isMissing && await condition(tag.attributes.optional ?? "false", context)) return;
    throw error;
  }
  let { scope } = context;
  if (tag.attributes.ns) {
    const name = await required(tag, "ns", context);
    scope = new Scope(scope, true);
    context.scope.namespaces.set(name, scope);
    context.scope.set(name, scope);
  }
  context.spend(file.bytes.length >> 6);
  const path = describe(file.location);
  const root = at(path, () => parseXml(file.bytes, context.warn, path));
  const inner = { ...context, scope, location: file.location };
  await expandAll(root.children, into, inner);
}

async function callMacro(
  name: string,
  tag: XmlElement,
  into: XmlElement,
  context: Context,
): Promise<void> {
  const { macro, outer } = findMacro(name, context.scope);
  const blocks = element("blocks");
  await expandAll(tag.children, blocks, context);
  const scope = await bindParameters(macro, outer, {
    attributes: tag.attributes,
    blocks: blocks.children,
    caller: context.scope,
    valueOf: (text) => valueOf(text, context),
  });
  await expandAll(macro.children, into, { ...context, scope });
}

async function copy(name: string, tag: XmlElement, context: Context): Promise<XmlElement> {
  context.countElement(1);
  const result = element(name, {}, [], tag.place);
  for (const [key, text] of Object.entries(tag.attributes)) {
    if (!key.startsWith("xacro:")) result.attributes[key] = str(await valueOf(text!, context));
  }
  result.text = str(await valueOf(tag.text.trim(), context));
  await expandAll(tag.children, result, context);
  return result;
}

/** Adds what one tag stands for to the children of `into`. */
async function expand(tag: XmlElement, into: XmlElement, context: Context): Promise<unknown> {
  const { scope, args } = context;
  const get = (name: string): Promise<string> => required(tag, name, context);
  if (!tag.name.startsWith("xacro:")) return into.children.push(await copy(tag.name, tag, context));
  const verb = tag.name.slice("xacro:".length);
  switch (verb) {
    case "property":
      return defineProperty(tag, context);
    case "macro":
      return scope.macros.set((await get("name")).replace(/^xacro:/, ""), tag);
    case "arg": {
      const name = await get("name");
      return args.has(name) || !("default" in tag.attributes) ||
        args.set(name, await get("default"));
    }
    case "include":
      return include(tag, into, context);
    case "if":
    case "unless": {
      const holds = await condition(tag.attributes.value ?? await get("value"), context);
      return holds === (verb === "if") && expandAll(tag.children, into, context);
    }
    case "insert_block": {
      const name = await get("name");
      const block = scope.find((each) => each.blocks.get(name));
      if (!block) throw new Error(`There is no block "${name}".`);
      return expandAll(block, into, context);
    }
    case "element":
      return into.children.push(await copy(await get("xacro:name"), tag, context));
    case "attribute":
      return into.attributes[await get("name")] = await get("value");
    case "call": {
      const { macro: _, ...attributes } = tag.attributes;
      return callMacro(await get("macro"), element("", attributes, tag.children), into, context);
    }
    default:
      return callMacro(verb, tag, into, context);
  }
}

async function expandAll(
  tags: readonly XmlElement[],
  into: XmlElement,
  outer: Context,
): Promise<void> {
  const context = { ...outer, depth: outer.depth + 1 };
  checkLimit("The nesting of tags, macros and includes", context.depth, XML_LIMITS.depth, REMEDY);
  for (const tag of tags) {
    try {
      context.spend(1 + (context.depth >> 4));
      await expand(tag, into, context);
    } catch (error) {
      if (error instanceof LimitError || placed.has(error as Error)) throw error;
      const said = located(label(tag), error);
      placed.add(said);
      throw said;
    }
  }
}

/** The plain XML that a Xacro document stands for. */
export function expandXacro(root: XmlElement, options: XacroOptions): Promise<XmlElement> {
  const context: Context = {
    ...options,
    scope: new Scope(),
    depth: 0,
    spend: budget("The number of Xacro's steps", XML_LIMITS.xacroSteps, REMEDY),
    countInclude: budget("The number of includes", XML_LIMITS.includes, REMEDY),
    countElement: budget("The number of XML elements", XML_LIMITS.elements, REMEDY),
  };
  return copy(root.name, root, context);
}
