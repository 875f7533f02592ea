// Undoes what optimisers do for KHR_mesh_quantization. gltfpack and glTF-Transform store positions
// as integers, which a new child node scales back, so a part's name and properties are left on an
// empty. gltfpack scales UVs back in the material, which a touch map does not go through.

import type { GLTF } from "../../deps.ts";
import { type Accessors, readAccessors } from "./accessors.ts";
import { instancesOf } from "./instances.ts";
import { addAccessor, type Container, entry } from "./json.ts";
import { texturesOf } from "./material_parts.ts";
import { TEXTURE_TRANSFORM, transformed, transformOf, type UvTransform } from "./uv_transform.ts";

const FLOAT = 5126;

/** By default gltfpack uses 12 of a UV's 16 bits. */
const TWELVE_BITS: UvTransform = { scale: [65535 / 4095, 65535 / 4095] };

const isFromGltfpack = ({ asset }: GLTF.IGLTF): boolean => /^gltfpack/.test(asset.generator ?? "");

function addFloats(file: Container, values: Float32Array, size: 2 | 3): number {
  const [bytes, count] = [new Uint8Array(values.buffer), values.length / size];
  return addAccessor(file, { bytes, count, type: `VEC${size}`, componentType: FLOAT });
}

/** Whether a node is only there to scale and shift its mesh. */
function isCarrier(node: GLTF.INode): boolean {
  const [x, y, z] = node.scale ?? [1, 1, 1];
  const isBare = !node.name && !node.extras && !node.children && !node.rotation && !node.matrix;
  return node.mesh !== undefined && isBare && !instancesOf(node) && x > 0 && x === y && x === z;
}

/** A carrier's primitives in the frame of its parent. */
function lifted(file: Container, accessors: Accessors, node: GLTF.INode): GLTF.IMeshPrimitive[] {
  const { primitives } = entry("mesh", file.json.meshes, node.mesh!);
  // A skinned mesh ignores its node's transform.
  if (node.skin !== undefined) return primitives;
  const { translation = [0, 0, 0], scale: [factor] = [1] } = node;
  const moved = (attributes: Record<string, number>, shift: number[]): Record<string, number> => {
    if (attributes.POSITION === undefined) return attributes;
    const stored = accessors.floats(attributes.POSITION, 3);
    const positions = stored.map((value, i) => factor * value + shift[i % 3]);
    return { ...attributes, POSITION: addFloats(file, positions, 3) };
  };
  return primitives.map((primitive) => ({
    ...primitive,
    attributes: moved(primitive.attributes, translation),
    targets: primitive.targets?.map((target) => moved(target, [0, 0, 0])),
  }));
}

/** Gives each named empty the meshes of the carriers below it. */
function restoreMeshes(file: Container, accessors: Accessors): void {
  const { nodes = [], meshes = [], skins = [] } = file.json;
  const bones = new Set(skins.flatMap((skin) => skin.joints));
  // Copies of an object share one mesh, which is converted once.
  const made = new Map<string, number>();
  nodes.forEach((node, index) => {
    if (node.mesh !== undefined || !(node.name || node.extras) || bones.has(index)) return;
    const carriers = (node.children ?? []).map((i) => entry("node", nodes, i)).filter(isCarrier);
    if (carriers.length === 0 || new Set(carriers.map(({ skin }) => skin)).size > 1) return;
    const [{ mesh, skin, weights }, key] = [carriers[0], JSON.stringify(carriers)];
    if (!made.has(key)) {
      const primitives = carriers.flatMap((carrier) => lifted(file, accessors, carrier));
      made.set(key, meshes.push({ ...meshes[mesh!], primitives }) - 1);
    }
    Object.assign(node, { mesh: made.get(key), skin, weights });
    for (const carrier of carriers) Object.assign(carrier, { mesh: undefined, skin: undefined });
  });
}

/** A material whose textures keep only their choice of UV set. */
function withoutTransforms(material: GLTF.IMaterial): GLTF.IMaterial {
  const copy = structuredClone(material);
  for (const info of texturesOf(copy)) {
    info.texCoord = transformOf(info)?.texCoord ?? info.texCoord;
    delete info.extensions?.[TEXTURE_TRANSFORM];
  }
  return copy;
}

/** Gives UVs their true values. It says whether that was a guess for any of them. */
function restoreUvs(file: Container, accessors: Accessors): boolean {
  const { json, json: { meshes = [], materials = [] } } = file;
  const plainMaterials = new Map<number, number>();
  let isGuessed = false;
  for (const primitive of meshes.flatMap((mesh) => mesh.primitives)) {
    const { attributes, material: index = -1 } = primitive;
    const scaled = Object.keys(attributes).filter((name) => {
      const { componentType, normalized } = entry("accessor", json.accessors, attributes[name]);
      const isScaled = componentType !== FLOAT && (isFromGltfpack(json) || !normalized);
      return name.startsWith("TEXCOORD_") && isScaled;
    });
    const stated = transformOf(texturesOf(materials[index] ?? {})[0]);
    if (scaled.length === 0 || !stated && !isFromGltfpack(json)) continue;
    for (const name of scaled) {
      const uvs = transformed(accessors.floats(attributes[name], 2), stated ?? TWELVE_BITS);
      attributes[name] = addFloats(file, uvs, 2);
      // gltfpack merges the author's transform into its own. One that tiles leaves the unit square.
      isGuessed ||= !stated || uvs.some((value) => Math.abs(value - 0.5) > 0.501);
    }
    if (!stated) continue;
    if (!plainMaterials.has(index)) {
      plainMaterials.set(index, materials.push(withoutTransforms(materials[index])) - 1);
    }
    primitive.material = plainMaterials.get(index);
  }
  return isGuessed;
}

/** Puts an optimised file's meshes back on their objects, with the UVs that they had. */
export async function dequantize(file: Container, warn: (message: string) => void): Promise<void> {
  const { json } = file;
  if (!isFromGltfpack(json) && !json.extensionsUsed?.includes("KHR_mesh_quantization")) return;
  const accessors = await readAccessors(file);
  const isGuessed = restoreUvs(file, accessors);
  restoreMeshes(file, accessors);
  if (isGuessed && json.nodes?.some(({ extras }) => /"touch"/i.test(JSON.stringify(extras)))) {
    warn(
      "The UVs are quantised without their own range, so touch maps may be misplaced. Keep them " +
        "as floats: in gltfpack, with -vtf.",
    );
  }
}
