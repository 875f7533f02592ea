// Blender's materials in our terms: shader nodes, and the fixed settings of older versions.

import * as check from "../../model/check.ts";
import { type Material, PLAIN_MATERIAL } from "../../model/scene/mesh.ts";
import { scale, type Vec3 } from "../../model/math/vector.ts";
import { awaitAt } from "../errors.ts";
import type { LoadContext, Piece } from "../scene.ts";
import type { BlendFile, Block } from "./blocks.ts";
import { isLinked } from "./objects.ts";
import { type Graph, graphOf, kindOf, type Paint } from "./shader_nodes.ts";
import type { Shape } from "./shapes.ts";
import type { Struct } from "./struct.ts";
import { mapped, nodePlacement, type Placement, slotPlacement, textureReader } from "./textures.ts";

/** A material before its images are loaded. */
interface Recipe extends Partial<Material> {
  readonly color: Vec3;
  readonly base?: Placement;
  readonly glow?: Placement;
  readonly isPerVertex?: boolean;
  readonly isApproximate?: boolean;
}

interface Look {
  readonly material: Material;
  readonly layout?: Placement;
  readonly isPerVertex?: boolean;
}

const [SHADELESS, OLD_TRANSPARENCY, VERTEX_PAINT, TRANSPARENCY] = [4, 64, 128, 1 << 16];
const [OPAQUE, CLIP, CULLS_BACK_FACES] = [0, 3, 1 << 2];
const BLACK: Vec3 = [0, 0, 0];

/** What a material's own fields say: all there is until 2.79, and the viewport's colour since. */
function fromFields(source: Struct): Recipe {
  const color: Vec3 = [source.number("r"), source.number("g"), source.number("b")];
  if (source.file.version >= 280) {
    const [roughness, metalness] = [source.number("roughness"), source.number("metallic")];
    return { color, opacity: source.number("a", 1), roughness, metalness };
  }
  const mode = source.number("mode");
  const isClear = mode & (source.file.version < 250 ? OLD_TRANSPARENCY : TRANSPARENCY);
  return {
    color,
    base: slotPlacement(source),
    opacity: isClear ? source.number("alpha") : 1,
    emissive: scale(color, source.number("emit")),
    unlit: (mode & SHADELESS) !== 0,
    isPerVertex: (mode & VERTEX_PAINT) !== 0,
  };
}

function fromNodes(graph: Graph, shader: Struct): Recipe | undefined {
  const kind = kindOf(shader);
  const placed = ({ image }: Paint): Placement | undefined => image && nodePlacement(graph, image);
  const number = (name: string, otherwise: number): number =>
    graph.source(shader, name) ? otherwise : graph.typed(shader, name)[0] ?? otherwise;
  const surface = (paint: Paint): Recipe => {
    const { color, isPerVertex, isApproximate } = paint;
    return { color, base: placed(paint), isPerVertex, isApproximate };
  };
  const glowing = (paint: Paint, strength: number) =>
    strength > 0 && { emissive: scale(paint.color, strength), glow: placed(paint) };
  if (kind === "Emission") {
    return { color: BLACK, ...glowing(graph.paint(shader, "Color"), number("Strength", 1)) };
  }
  if (kind === "Background") return { ...surface(graph.paint(shader, "Color")), unlit: true };
  if (["TexImage", "RGB", "VertexColor"].includes(kind)) {
    return { ...surface(graph.paintOf(shader)), unlit: true };
  }
  const names = ["Base Color", "Color", "BaseColor"];
  if (graph.typed(shader, ...names).length === 0) return undefined;
  const emission = ["Emission Color", "Emission"];
  return {
    ...surface(graph.paint(shader, ...names)),
    ...graph.typed(shader, ...emission).length > 0 &&
      glowing(graph.paint(shader, ...emission), number("Emission Strength", 1)),
    opacity: number("Alpha", 1),
    alphaMode: graph.source(shader, "Alpha") ? "blend" : undefined,
    roughness: number("Roughness", PLAIN_MATERIAL.roughness),
    metalness: number("Metallic", 0),
  };
}

function recipeOf(source: Struct): Recipe {
  const hasNodes = source.number("use_nodes") || source.file.version >= 500;
  const tree = hasNodes ? source.follow("nodetree") : undefined;
  if (!tree) return fromFields(source);
  const graph = graphOf(tree);
  return (graph.shader && fromNodes(graph, graph.shader)) ??
    { ...fromFields(source), isApproximate: true };
}

/** From 2.80 to 4.1 a setting says whether alpha counts. Before and since, alpha itself does. */
function alphaModeOf(source: Struct, { alphaMode, opacity = 1 }: Recipe): Material["alphaMode"] {
  const [{ version }, method] = [source.file, source.number("blend_method")];
  if (version < 280 || version >= 402) return alphaMode ?? (opacity < 1 ? "blend" : "opaque");
  return method === OPAQUE ? "opaque" : method === CLIP ? "mask" : "blend";
}

/** The material in each slot of an object, which may override its mesh's. */
export function slotsOf(object: Struct, mesh: Struct): (Struct | undefined)[] {
  const count = mesh.count("totcol");
  const own = object.pointers("mat", Math.min(count, object.count("totcol")));
  const flags = object.follow("matbits")?.bytes();
  const isOwn = (i: number) => flags ? flags[i] : i < 16 && object.number("colbits") >> i & 1;
  const shared = mesh.pointers("mat", count);
  return Array.from(
    { length: Math.max(own.length, shared.length) },
    (_, i) => (isOwn(i) ? own : shared)[i],
  );
}

/** A function that gives a shape its material. Only the textures asked for are decoded. */
export function dresser(
  file: BlendFile,
  context: LoadContext,
): (shape: Shape, source?: Struct) => Promise<Piece> {
  const textureOf = textureReader(file, context);
  const looks = new Map<Block, Look>();

  async function lookOf(source: Struct): Promise<Look> {
    if (isLinked(source)) {
      context.warn(`The material "${source.name}" is in a linked library, so it is plain grey.`);
      return { material: PLAIN_MATERIAL };
    }
    const recipe = recipeOf(source);
    const { base, glow, isPerVertex, emissive = BLACK } = recipe;
    if (recipe.isApproximate) {
      context.warn(
        `The nodes of the material "${source.name}" are only approximated. Bake them to an image.`,
      );
    }
    const [texture, emissiveTexture] = [await textureOf(base), await textureOf(glow)];
    const material: Material = {
      // An image in an old material's slot covers its colour.
      color: texture && source.file.version < 280
        ? [1, 1, 1]
        : check.vec3("Its colour", recipe.color),
      opacity: check.finite("Its alpha", recipe.opacity ?? 1),
      alphaMode: alphaModeOf(source, recipe),
      alphaCutoff: check.finite("Its alpha threshold", source.number("alpha_threshold", 0.5)),
      ...texture && { texture },
      emissive: glow && !emissiveTexture ? BLACK : check.vec3("Its emission", emissive),
      ...emissiveTexture && { emissiveTexture },
      unlit: recipe.unlit ?? false,
      doubleSided: !(source.number("blend_flag") & CULLS_BACK_FACES),
      roughness: check.finite("Its roughness", recipe.roughness ?? PLAIN_MATERIAL.roughness),
      metalness: check.finite("Its metalness", recipe.metalness ?? 0),
    };
    return { material, layout: base ?? glow, isPerVertex };
  }

  return async (shape: Shape, source?: Struct): Promise<Piece> => {
    if (!source) return { ...shape, material: PLAIN_MATERIAL };
    if (!looks.has(source.block)) {
      looks.set(source.block, await awaitAt(`material "${source.name}"`, () => lookOf(source)));
    }
    const { material, layout, isPerVertex } = looks.get(source.block)!;
    const uvs = shape.uvSets.find(({ name }) => name === layout?.uvSet)?.uvs ?? shape.uvs;
    const colors = isPerVertex ? shape.colors : undefined;
    return { ...shape, material, colors, uvs: uvs && layout ? mapped(uvs, layout) : uvs };
  };
}
