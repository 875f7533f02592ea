// Has MuJoCo compile a model, and says its errors in terms of the user's own files.

import type { Mjcf } from "../../model/creature/mjcf.ts";
import { type CompiledModel, compiledModel } from "../../physics/mujoco/describe/compiled_model.ts";
import { messageOf } from "../errors.ts";
import { describe } from "../source.ts";
import { descendants, serialize, type XmlElement } from "../xml/element.ts";
import { type Document, type Found, storedName } from "./gather.ts";

export type { CompiledModel };

/** A model as MuJoCo reads it. */
export type Source = Pick<Mjcf, "xml" | "files">;

/** The XML of a model as it now stands, and just those files that it names. */
export function sourceOf({ root, models }: Document, stored: ReadonlyMap<string, Found>): Source {
  const files: Record<string, Uint8Array> = {};
  for (const [tag, model] of models) {
    const inner = sourceOf(model, stored), bytes = new TextEncoder().encode(inner.xml);
    Object.assign(files, inner.files, { [tag.attributes.file = storedName(bytes, ".xml")]: bytes });
  }
  for (const { attributes: { file = "" } } of descendants(root)) {
    if (stored.has(file)) files[file] = stored.get(file)!.bytes;
  }
  return { xml: serialize(root), files };
}

/** Where each line of an element's XML comes from. */
function linePlaces({ place, children }: XmlElement): string[] {
  return children.length === 0 ? [place] : [place, ...children.flatMap(linePlaces), place];
}

/** Compiles a model as it now stands. */
export function compile(document: Document, stored: ReadonlyMap<string, Found>): CompiledModel {
  const { xml, files } = sourceOf(document, stored);
  try {
    return compiledModel(xml, files);
  } catch (error) {
    const places = linePlaces(document.root);
    // A line's number may be one of an attached model's.
    const placeOf = (line: number): string => document.models.size === 0 && places[line - 1] || "";
    const said = messageOf(error)
      .replace(/line (\d+)/g, (_, line) => placeOf(Number(line)))
      .replace(/[0-9a-f]{40}\.\w+/g, (name) => describe(stored.get(name)?.location ?? name))
      .replace(/[,. ]*$/, ".");
    throw new Error(`MuJoCo refuses the model: ${said}`);
  }
}
