// What is only seen stays out of the engine, which compiles a model again for each world.

import { children, descendants, prune, type XmlElement } from "../xml/element.ts";
import { compile, type CompiledModel, type Source, sourceOf } from "./compile.ts";
import { allDocuments, type Document, type Found } from "./gather.ts";
import { collides } from "./geoms.ts";
import { GEOM } from "./model_arrays.ts";

const INERTIAL_FIELDS = { body_mass: 1, body_inertia: 3, body_ipos: 3, body_iquat: 4 } as const;

function hasSameInertia(a: CompiledModel, b: CompiledModel, body: number): boolean {
  return Object.entries(INERTIAL_FIELDS).every(([field, size]) => {
    const [first, second] = [a, b].map((model) =>
      model[field as keyof typeof INERTIAL_FIELDS].subarray(size * body, size * (body + 1))
    );
    return first.every((value, i) => value === second[i]);
  });
}

function copyOf(tag: XmlElement): XmlElement {
  return { ...tag, children: tag.children.map(copyOf) };
}

/** The model without the geoms of these names, and the meshes that only they used. */
function without(document: Document, geoms: ReadonlySet<unknown>): Document {
  const root = copyOf(document.root);
  prune(root, ({ name, attributes }) => name === "geom" && geoms.has(attributes.name));
  const used = new Set(descendants(root).map(({ attributes }) => attributes.mesh));
  for (const assets of children(root, "asset")) {
    prune(assets, ({ name, attributes }) => name === "mesh" && !used.has(attributes.name));
  }
  return { ...document, root };
}

/** The model without textures and skins, or meshes that neither collide nor give a body its mass. */
export function physicsOnly(
  document: Document,
  stored: ReadonlyMap<string, Found>,
  whole: CompiledModel,
): Source {
  for (const { root } of allDocuments(document)) {
    prune(root, ({ name }) => ["texture", "layer", "skin"].includes(name));
    for (const { attributes } of descendants(root, "material")) delete attributes.texture;
  }
  const { geom: names } = whole.names;
  const inFluid = descendants(document.root, "geom").some(({ attributes }) =>
    attributes.fluidshape
  );
  let spare = [...names.keys()]
    .filter((geom) => whole.geom_type[geom] === GEOM.mesh && !collides(whole, geom) && !inFluid);
  // Whether a geom counts towards a mass depends on defaults and settings, so MuJoCo is asked.
  for (let attempt = 0; attempt < 2 && spare.length > 0; attempt++) {
    const lean = without(document, new Set(spare.map((geom) => names[geom])));
    let compiled: CompiledModel;
    try {
      compiled = compile(lean, stored);
    } catch {
      // Something names one of the geoms, or a body is left with no mass.
      break;
    }
    const isSame = [...whole.names.body.keys()].map((body) =>
      hasSameInertia(whole, compiled, body)
    );
    if (isSame.every(Boolean)) return sourceOf(lean, stored);
    spare = spare.filter((geom) => isSame[whole.geom_bodyid[geom]]);
  }
  return sourceOf(document, stored);
}
