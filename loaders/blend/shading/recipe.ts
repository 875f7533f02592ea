// What a material's nodes, or the fixed settings of older versions, say before images are loaded.

import { scale, type Vec3 } from "../../../model/math/vector.ts";
import { PLAIN_MATERIAL } from "../../../model/scene/mesh.ts";
import type { Struct } from "../struct.ts";
import { inputOf, inputsOf, outputNode, sourceOf } from "./graph.ts";
import { constant, isEqual } from "./paint.ts";
import { type Placement, slotPlacement } from "./placement.ts";
import { type Surface, surfaceIn } from "./shaders.ts";

/** A surface as Cortex's materials have it: one that is unlit shows its `color`. */
export interface Recipe extends Surface {
  /** Before 2.80, an image that covers its colour. */
  readonly slot?: Placement;
}

const [SHADELESS, OLD_TRANSPARENCY, VERTEX_PAINT, TRANSPARENCY] = [4, 64, 128, 1 << 16];

/** What a material's own fields say: all there is until 2.79, and the viewport's colour since. */
function fromFields(source: Struct, omit: (what: string) => void): Recipe {
  const color: Vec3 = [source.number("r"), source.number("g"), source.number("b")];
  if (source.file.version >= 280) {
    return {
      color: { color },
      alpha: constant(source.number("a", 1)),
      emission: constant(0),
      roughness: source.number("roughness"),
      metalness: source.number("metallic"),
    };
  }
  const mode = source.number("mode");
  const isClear = mode & (source.file.version < 250 ? OLD_TRANSPARENCY : TRANSPARENCY);
  return {
    color: { color, layer: mode & VERTEX_PAINT ? { name: "", output: "Color" } : undefined },
    alpha: constant(isClear ? source.number("alpha") : 1),
    emission: { color: scale(color, source.number("emit")) },
    roughness: PLAIN_MATERIAL.roughness,
    metalness: 0,
    isUnlit: (mode & SHADELESS) !== 0,
    slot: slotPlacement(source, omit),
  };
}

/** The node tree of a material or lamp, if it is in use. Since 5.0 it always is. */
export function treeOf(source: Struct): Struct | undefined {
  const hasNodes = source.number("use_nodes") || source.file.version >= 500;
  return hasNodes ? source.follow("nodetree") : undefined;
}

/** What a material shows. `omit` hears of each part of it that is left out or approximated. */
export function recipeOf(source: Struct, omit: (what: string) => void): Recipe {
  const tree = treeOf(source);
  if (!tree) return fromFields(source, omit);
  const output = outputNode(tree, omit);
  const surface = output && surfaceIn(inputOf(output, "Surface"));
  if (!surface) {
    omit("its nodes, which give no surface that Cortex knows");
    return fromFields(source, omit);
  }
  for (const input of inputsOf(output)) {
    if (input.name !== "Surface" && sourceOf(input).isOutput) omit(`the output ${input.name}`);
  }
  const { color, emission, isUnlit } = surface;
  // Colour layers multiply only a material's colour, so one that only glows by them is unlit.
  if (isUnlit || emission.layer && isEqual(color, 0)) {
    return { ...surface, color: emission, emission: constant(0), isUnlit: true };
  }
  if (!emission.layer) return surface;
  if (!isEqual(emission, 0)) omit("emission from a colour attribute");
  return { ...surface, emission: constant(0) };
}
