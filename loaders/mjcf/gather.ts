// Makes a model whole: one tree of XML, and the files that it names. MuJoCo opens no other.

import { createHash } from "node:crypto";
import { budget, checkLimit, LIMITS } from "../../model/limits.ts";
import { at, awaitAt } from "../errors.ts";
import { findReference, places, plainPath } from "../references.ts";
import { describe, type Location } from "../source.ts";
import { decodeText } from "../text.ts";
import { children, descendants, label, type XmlElement } from "../xml/element.ts";
import { XML_LIMITS } from "../xml/limits.ts";
import { parseXml } from "../xml/parse.ts";

/** A file that has been found. */
export interface Found {
  readonly location: Location;
  readonly bytes: Uint8Array;
}

/** A model with its includes in place. */
export interface Document {
  readonly root: XmlElement;
  /** Finds the file that an attribute of one of its elements names. */
  readonly find: (tag: XmlElement, reference: string) => Promise<Found>;
  /** The other models that it may attach, by their `<model>` elements. */
  readonly models: ReadonlyMap<XmlElement, Document>;
}

/** What all the files of one model share. */
interface Gathering {
  readonly warn: (message: string) => void;
  readonly countInclude: (files: number) => void;
  readonly countElements: (elements: number) => void;
  readonly countBytes: (bytes: number) => void;
}

/** The settings of `<compiler>` that say where files are. */
const PATH_SETTINGS = ["meshdir", "texturedir", "assetdir", "strippath"];

/** The path that MuJoCo makes of a reference, with the compiler's folder for that kind of file. */
function pathOf(tag: XmlElement, reference: string, settings: XmlElement["attributes"]): string {
  if (tag.name === "include" || tag.name === "model") return reference;
  const path = settings.strippath === "true" ? plainPath(reference).split("/").at(-1)! : reference;
  const folder = settings[tag.name === "texture" ? "texturedir" : "meshdir"] ?? settings.assetdir;
  return !folder || /^([\\/]|[a-z]+:)/i.test(path)
    ? path
    : `${folder.replace(/[\\/]$/, "")}/${path}`;
}

async function gatherFile(
  root: XmlElement,
  location: Location,
  above: readonly string[],
  shared: Gathering,
): Promise<Document> {
  const sources = new Map<XmlElement, Location>();
  const settings: XmlElement["attributes"] = {};

  /** MuJoCo looks from the main file, and then from the included one that holds the element. */
  async function find(tag: XmlElement, reference: string): Promise<Found> {
    const path = pathOf(tag, reference, settings), source = sources.get(tag) ?? location;
    const [first, ...others] = places(location, path);
    const fromSource = [places(source, path)[0], places(source, reference)[0]];
    const proper = [first, ...source === location ? [] : fromSource, ...others].filter(Boolean);
    const found = await findReference(location, path, shared.warn, proper);
    shared.countBytes(found.bytes.length);
    return found;
  }

  async function open(tag: XmlElement, chain: readonly string[]): Promise<[XmlElement, Location]> {
    shared.countInclude(1);
    const file = await awaitAt(label(tag), () => find(tag, tag.attributes.file ?? ""));
    const path = describe(file.location);
    if (chain.includes(path)) {
      throw new Error(`${label(tag)} makes ${path} include itself. Remove it.`);
    }
    const opened = at(path, () => parseXml(file.bytes, shared.warn, path));
    shared.countElements(descendants(opened).length);
    return [opened, file.location];
  }

  async function inline(
    parent: XmlElement,
    source: Location,
    chain: readonly string[],
    depth: number,
  ): Promise<void> {
    checkLimit("The nesting of XML elements", depth, XML_LIMITS.depth, "Split the model.");
    const whole: XmlElement[][] = [];
    for (const tag of parent.children) {
      sources.set(tag, source);
      const [holder, from] = tag.name === "include" ? await open(tag, chain) : [tag, source];
      await inline(holder, from, holder === tag ? chain : [...chain, describe(from)], depth + 1);
      whole.push(holder === tag ? [tag] : holder.children);
    }
    parent.children = whole.flat();
  }

  const chain = [...above, describe(location)];
  await inline(root, location, chain, 0);
  for (const { attributes } of children(root, "compiler")) {
    Object.assign(settings, attributes);
    for (const name of PATH_SETTINGS) delete attributes[name];
  }
  const models = new Map<XmlElement, Document>();
  for (const tag of children(root, "asset").flatMap((asset) => children(asset, "model"))) {
    models.set(tag, await gatherFile(...await open(tag, chain), chain, shared));
  }
  return { root, find, models };
}

/** The model whose main file, at `location`, holds `root`. */
export function gather(
  root: XmlElement,
  location: Location,
  warn: (message: string) => void,
): Promise<Document> {
  const remedy = "Split the model.";
  return gatherFile(root, location, [], {
    warn,
    countInclude: budget("The number of includes", XML_LIMITS.includes, remedy),
    countElements: budget("The number of XML elements", XML_LIMITS.elements, remedy),
    countBytes: budget("The size in bytes of the model's files", LIMITS.fileBytes, remedy),
  });
}

/** A model, and all that it may attach. */
export function allDocuments(document: Document): Document[] {
  return [document, ...[...document.models.values()].flatMap(allDocuments)];
}

/** The name that an asset takes from its file, if it has none of its own. */
export function stemOf(reference: string): string {
  return plainPath(reference).split("/").at(-1)!.replace(/\.[^.]*$/, "");
}

/** A file's name in MuJoCo's memory. Models share that, so it follows from the contents. */
export function storedName(bytes: Uint8Array, extension: string): string {
  return `${createHash("sha1").update(bytes).digest("hex")}${extension.toLowerCase()}`;
}

/** Reads the meshes and height fields of a model into `files`, and points their elements there. */
export async function storeAssets(
  { root, find }: Document,
  files: Map<string, Found>,
): Promise<void> {
  for (const tag of descendants(root)) {
    const { attributes } = tag, { file } = attributes;
    if (!file || tag.name === "model") continue;
    const found = await awaitAt(label(tag), () => find(tag, file));
    const extension = /\.\w+$/.exec(file.trim())?.[0] ?? "";
    // MuJoCo reads an OBJ only as UTF-8 with no byte-order mark.
    const isMarked = /obj$/i.test(extension) &&
      found.bytes.subarray(0, 2).some((byte) => !byte || byte > 0x7f);
    const bytes = isMarked
      ? new TextEncoder().encode(decodeText(found.bytes, () => {}))
      : found.bytes;
    attributes.name ??= stemOf(file);
    files.set(attributes.file = storedName(bytes, extension), { ...found, bytes });
  }
}
