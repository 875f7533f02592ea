// Blender's materials in our terms.

import * as check from "../../model/check.ts";
import { type Material, PLAIN_MATERIAL } from "../../model/scene/mesh.ts";
import { awaitAt } from "../errors.ts";
import type { LoadContext, Piece } from "../scene.ts";
import type { BlendFile, Block } from "./blocks.ts";
import { isLinked } from "./objects.ts";
import { isEqual, type Layer } from "./shading/paint.ts";
import { mapped, type Placement } from "./shading/placement.ts";
import { type Recipe, recipeOf } from "./shading/recipe.ts";
import { lieAlike, MIXED_LAYOUTS, type TextureReader, textureReader } from "./shading/textures.ts";
import type { Shape } from "./shapes.ts";
import type { Struct } from "./struct.ts";

/** A material, and what it takes from a mesh. */
interface Look {
  readonly material: Material;
  readonly placement?: Placement;
  readonly colorLayer?: Layer;
  readonly alphaLayer?: Layer;
}

const [OPAQUE, CLIP, CULLS_BACK_FACES] = [0, 3, 1 << 2];

/** From 2.80 to 4.1 a setting says whether alpha counts. Before and since, alpha itself does. */
function alphaModeOf(source: Struct, { alpha }: Recipe): Material["alphaMode"] {
  const [{ version }, method] = [source.file, source.number("blend_method")];
  if (version < 280 || version >= 402) return isEqual(alpha, 1) ? "opaque" : "blend";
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

async function lookOf(
  source: Struct,
  textures: TextureReader,
  omit: (what: string) => void,
): Promise<Look> {
  const recipe = recipeOf(source, omit);
  const { color, alpha, emission, slot } = recipe;
  const alphaMode = alphaModeOf(source, recipe);
  if (alphaMode === "opaque" && !isEqual(alpha, 1)) {
    omit("its alpha while its Blend Mode is Opaque");
  }
  const base = slot
    ? await textures.fromSlot(slot)
    : await textures.fromPatterns(color.pattern, alphaMode === "opaque" ? null : alpha.pattern);
  const glow = isEqual(emission, 0)
    ? undefined
    : await textures.fromPatterns(emission.pattern, null);
  if (base && glow && !lieAlike(base.placement, glow.placement)) omit(MIXED_LAYOUTS);
  const material: Material = {
    // An image in an old material's slot covers its colour.
    color: slot && base ? [1, 1, 1] : check.vec3("Its colour", color.color),
    opacity: check.finite("Its alpha", alpha.color[0]),
    alphaMode,
    alphaCutoff: check.finite("Its alpha threshold", source.number("alpha_threshold", 0.5)),
    ...base && { texture: base.texture },
    emissive: emission.pattern && !glow ? [0, 0, 0] : check.vec3("Its emission", emission.color),
    ...glow && { emissiveTexture: glow.texture },
    unlit: recipe.isUnlit ?? false,
    doubleSided: !(source.number("blend_flag") & CULLS_BACK_FACES),
    roughness: check.finite("Its roughness", recipe.roughness),
    metalness: check.finite("Its metalness", recipe.metalness),
  };
  const { placement } = base ?? glow ?? {};
  return { material, placement, colorLayer: color.layer, alphaLayer: alpha.layer };
}

/** The colour and alpha that a look takes from a shape's layers. What it does not take is 1. */
function vertexColors(
  { colorSets }: Shape,
  { colorLayer, alphaLayer }: Look,
  onMissing: (what: string) => void,
): Float32Array | undefined {
  const [color, alpha] = [colorLayer, alphaLayer].map((layer) => {
    const set = layer && colorSets.find(({ name }) => !layer.name || name === layer.name);
    if (layer && !set) {
      onMissing(layer.name ? `the colour attribute "${layer.name}"` : "a colour attribute");
    }
    return set?.colors;
  });
  const isFromAlpha = colorLayer?.output === "Alpha";
  return (color ?? alpha)?.map((_, i) =>
    (i % 4 === 3 ? alpha?.[i] : color?.[isFromAlpha ? i | 3 : i]) ?? 1
  );
}

/** A function that gives a shape its material. Only the textures asked for are decoded. */
export function materialAssigner(
  file: BlendFile,
  context: LoadContext,
): (shape: Shape, source?: Struct) => Promise<Piece> {
  const textures = textureReader(file, context);
  const looks = new Map<Block, Look>();

  async function read(source: Struct): Promise<Look> {
    if (isLinked(source)) {
      context.warn(`The material "${source.name}" is in a linked library, so it is plain grey.`);
      return { material: PLAIN_MATERIAL };
    }
    const omissions = new Set<string>();
    const look = await lookOf(source, textures, (what) => omissions.add(what));
    if (omissions.size > 0) {
      context.warn(
        `The material "${source.name}" is only approximated, for Cortex does not draw ` +
          `${[...omissions].join(", ")}. Simplify it, or bake it to an image.`,
      );
    }
    return look;
  }

  return async (shape: Shape, source?: Struct): Promise<Piece> => {
    if (!source) return { ...shape, material: PLAIN_MATERIAL };
    if (!looks.has(source.block)) {
      looks.set(source.block, await awaitAt(`material "${source.name}"`, () => read(source)));
    }
    const look = looks.get(source.block)!;
    const { material, placement } = look;
    const onMissing = (what: string): void =>
      context.warn(`The material "${source.name}" uses ${what}, which one of its meshes lacks.`);
    const named = shape.uvSets.find(({ name }) => name === placement?.uvSet)?.uvs;
    if (placement?.uvSet && !named) onMissing(`the UV map "${placement.uvSet}"`);
    else if (placement && !shape.uvs) onMissing("a UV map");
    const uvs = named ?? shape.uvs;
    const colors = vertexColors(shape, look, onMissing);
    return { ...shape, material, colors, uvs: uvs && placement ? mapped(uvs, placement) : uvs };
  };
}
