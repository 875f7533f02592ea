// glTF's materials and lights, in our terms.

import { isDeepStrictEqual } from "node:util";
import type { GLTF } from "../../deps.ts";
import * as check from "../../model/check.ts";
import { toSrgb } from "../../model/media/color.ts";
import type { LightSpec } from "../../model/scene/light.ts";
import { type Material, PLAIN_MATERIAL, type Texture, type Wrap } from "../../model/scene/mesh.ts";
import { scale, type Vec3 } from "../../model/math/vector.ts";
import type { PackedImage } from "../model_images.ts";
import { readReference } from "../references.ts";
import type { LoadContext } from "../scene.ts";
import { uriReference } from "./container.ts";
import { type Container, entry, extension } from "./json.ts";
import { omissionsOf, surfaceOf } from "./material_parts.ts";
import { transformOf, type UvTransform } from "./uv_transform.ts";

/** A material, and how its textures are laid out. */
export interface Look {
  readonly material: Material;
  readonly uvSet: number;
  readonly transform?: UvTransform;
}

interface PunctualLight {
  readonly type: "directional" | "point" | "spot";
  readonly color?: Vec3;
  readonly intensity?: number;
  readonly range?: number;
  readonly spot?: { readonly innerConeAngle?: number; readonly outerConeAngle?: number };
}

const WRAPS: Readonly<Record<number, Wrap>> = { 33071: "clamp", 33648: "mirror" };
const NEAREST = 9728;
const ALPHA_MODES = { OPAQUE: "opaque", MASK: "mask", BLEND: "blend" } as const;

/** The reference for each of the file's images. Those stored inside it are packed by name. */
function imageReferences(
  { json, views }: Container,
  context: LoadContext,
): (string | PackedImage)[] {
  return (json.images ?? []).map(({ name, uri, bufferView }, index) => {
    if (uri !== undefined && !uri.startsWith("data:")) return uriReference(uri);
    const packed = {
      names: [name || `image ${index}`],
      bytes: () =>
        uri === undefined
          ? entry("buffer view", views, bufferView!)
          : readReference(context.location, uri, context.warn),
    };
    context.images.pack(packed);
    return packed;
  });
}

/** The UV set of a texture, and how it is moved. */
function layoutOf(info?: GLTF.ITextureInfo): Pick<Look, "uvSet" | "transform"> {
  const { texCoord, ...transform } = transformOf(info) ?? {};
  const isMoved = Object.keys(transform).length > 0;
  return { uvSet: texCoord ?? info?.texCoord ?? 0, transform: isMoved ? transform : undefined };
}

/** A function from a material's index to its look. Only the textures asked for are decoded. */
export function lookReader(
  file: Container,
  context: LoadContext,
): (index?: number) => Promise<Look> {
  const { json } = file;
  const references = imageReferences(file, context);
  const looks = new Map<number, Look>();

  async function textureOf(info?: GLTF.ITextureInfo): Promise<Texture | undefined> {
    if (!info) return undefined;
    const texture = entry("texture", json.textures, info.index);
    const { sampler, extensions = {} } = texture;
    // A texture's own source is the fallback for one in another format.
    const sources = [extension<GLTF.ITexture>(texture, "EXT_texture_webp")?.source, texture.source]
      .filter((source) => source !== undefined);
    if (sources.length === 0) {
      const format = Object.keys(extensions).join(", ") || "no image";
      context.warn(
        `Texture ${info.index} (${format}) is left out. Export it as PNG, JPEG or WebP.`,
      );
    }
    let image;
    for (const source of sources) {
      image ??= await context.images.texture(entry("image", references, source));
    }
    const { wrapS = 0, wrapT = 0, magFilter } = json.samplers?.[sampler!] ?? {};
    const wrap = [WRAPS[wrapS] ?? "repeat", WRAPS[wrapT] ?? "repeat"] as const;
    return image && { image, wrap, nearest: magFilter === NEAREST };
  }

  async function lookOf(source: GLTF.IMaterial, index: number): Promise<Look> {
    const [pbr, { emissiveFactor = [0, 0, 0] }] = [surfaceOf(source), source];
    const [red, green, blue, alpha = 1] = pbr.baseColorFactor ?? [1, 1, 1];
    const glow = extension<{ emissiveStrength?: number }>(
      source,
      "KHR_materials_emissive_strength",
    );
    const texture = await textureOf(pbr.baseColorTexture);
    const emissiveTexture = await textureOf(source.emissiveTexture);
    const layout = layoutOf(pbr.baseColorTexture ?? source.emissiveTexture);
    const omissions = omissionsOf(source);
    if (emissiveTexture && !isDeepStrictEqual(layout, layoutOf(source.emissiveTexture))) {
      omissions.push("the emissive map's own UVs");
    }
    if (omissions.length > 0) {
      const name = source.name ? `"${source.name}"` : index;
      context.warn(`The material ${name} is drawn without: ${omissions.join(", ")}.`);
    }
    const emissive = check.vec3("A material's emissive colour", emissiveFactor);
    const material: Material = {
      color: check.vec3("A material's base colour", [red, green, blue]),
      opacity: check.finite("A material's alpha", alpha),
      alphaMode: ALPHA_MODES[source.alphaMode ?? "OPAQUE"] ?? "opaque",
      alphaCutoff: check.finite("A material's alpha cutoff", source.alphaCutoff ?? 0.5),
      ...texture && { texture },
      // Without its texture, an emissive factor of white would light up the whole surface.
      emissive: scale(
        emissive,
        source.emissiveTexture && !emissiveTexture
          ? 0
          : check.finite("A material's emissive strength", glow?.emissiveStrength ?? 1),
      ),
      ...emissiveTexture && { emissiveTexture },
      unlit: extension(source, "KHR_materials_unlit") !== undefined,
      doubleSided: source.doubleSided === true,
      roughness: check.finite("A material's roughness", pbr.roughnessFactor ?? 1),
      metalness: check.finite("A material's metalness", pbr.metallicFactor ?? 1),
    };
    return { material, ...layout };
  }

  return async (index?: number): Promise<Look> => {
    if (index === undefined) return { material: PLAIN_MATERIAL, uvSet: 0 };
    if (!looks.has(index)) {
      looks.set(index, await lookOf(entry("material", json.materials, index), index));
    }
    return looks.get(index)!;
  };
}

/**
 * How many of the file's units make our intensity 1, at which a white surface looks white. glTF
 * sets no exposure. Viewers show π lux as white; Blender's exporter has written 683 lumens for
 * each of its watts since 3.4, and the watts themselves before.
 */
function unitOfLight({ asset }: GLTF.IGLTF, type: string): number {
  const version = /^Khronos glTF Blender I\/O v(\d+)\.(\d+)/.exec(asset.generator ?? "");
  if (!version) return Math.PI;
  if (100 * Number(version[1]) + Number(version[2]) >= 304) return 683 * Math.PI;
  return type === "directional" ? Math.PI : 4 * Math.PI ** 2;
}

/** The light on a node, if it has one. */
export function lightOn(json: GLTF.IGLTF, node: GLTF.INode): LightSpec | undefined {
  const index = extension<{ light: number }>(node, "KHR_lights_punctual")?.light;
  if (index === undefined) return undefined;
  const { lights } = extension<{ lights: PunctualLight[] }>(json, "KHR_lights_punctual") ?? {};
  const { type, color = [1, 1, 1], intensity = 1, range, spot } = entry("light", lights, index);
  const { innerConeAngle: inner = 0, outerConeAngle: outer = Math.PI / 4 } = spot ?? {};
  // Blender writes channels above 1 for a lamp with a colour temperature.
  const excess = Math.max(1, ...color);
  const [r, g, b] = color.map((linear) => Math.min(1, toSrgb(linear / excess)));
  return {
    type,
    color: [r, g, b],
    intensity: excess * intensity / unitOfLight(json, type),
    direction: [0, 0, -1],
    range: range || undefined,
    ...type === "spot" && { angle: Math.min(outer, Math.PI / 2), penumbra: 1 - inner / outer },
  };
}
