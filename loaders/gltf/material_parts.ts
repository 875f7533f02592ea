// The parts of a glTF material: those that Cortex draws, and those that it leaves out.

import type { GLTF } from "../../deps.ts";
import { extension } from "./json.ts";

/** KHR_materials_pbrSpecularGlossiness, which older exporters write. */
interface SpecularGlossiness {
  readonly diffuseFactor?: number[];
  readonly diffuseTexture?: GLTF.ITextureInfo;
  readonly specularFactor?: number[];
  readonly glossinessFactor?: number;
  readonly specularGlossinessTexture?: GLTF.ITextureInfo;
}

const SPECULAR_GLOSSINESS = "KHR_materials_pbrSpecularGlossiness";

const READ = [SPECULAR_GLOSSINESS, "KHR_materials_emissive_strength", "KHR_materials_unlit"];

/** Anything but a metal reflects no more than this. */
const MAX_DIELECTRIC_SPECULAR = 0.08;

/** A material's main factors and texture, in whichever of the two models it is written. */
export function surfaceOf(source: GLTF.IMaterial): GLTF.IMaterialPbrMetallicRoughness {
  const old = extension<SpecularGlossiness>(source, SPECULAR_GLOSSINESS);
  if (!old) return source.pbrMetallicRoughness ?? {};
  return {
    baseColorFactor: old.diffuseFactor,
    baseColorTexture: old.diffuseTexture,
    roughnessFactor: 1 - (old.glossinessFactor ?? 1),
    metallicFactor: 0,
  };
}

/** A material's textures, the one that counts most first. */
export function texturesOf(source: GLTF.IMaterial): GLTF.ITextureInfo[] {
  const { baseColorTexture, metallicRoughnessTexture } = surfaceOf(source);
  const { emissiveTexture, normalTexture, occlusionTexture } = source;
  return [
    baseColorTexture,
    emissiveTexture,
    normalTexture,
    occlusionTexture,
    metallicRoughnessTexture,
  ]
    .filter((info) => info !== undefined);
}

/** Whether an extension changes nothing, or only restates the highlights of a default material. */
function isNeutral(name: string, data: Record<string, unknown>): boolean {
  if (Object.keys(data).length === 0) return name.startsWith("KHR_materials_");
  // Blender's default was 1.45 until 4.0.
  return name === "KHR_materials_ior" && [1.45, 1.5].includes(+Number(data.ior).toFixed(3));
}

/** A phrase for each part of a material that is left out. */
export function omissionsOf(material: GLTF.IMaterial): string[] {
  const old = extension<SpecularGlossiness>(material, SPECULAR_GLOSSINESS);
  const specular = old && Math.max(...old.specularFactor ?? [1]) > MAX_DIELECTRIC_SPECULAR;
  const parts = {
    "normal map": material.normalTexture,
    "occlusion map": material.occlusionTexture,
    "metallic-roughness map": !old && material.pbrMetallicRoughness?.metallicRoughnessTexture,
    "specular-glossiness map": old?.specularGlossinessTexture,
    "specular colour": specular,
  };
  const extensions = Object.entries(material.extensions ?? {})
    .filter(([name, data]) => !READ.includes(name) && !isNeutral(name, Object(data)));
  return [...Object.entries(parts).filter(([, part]) => part), ...extensions].map(([name]) => name);
}
