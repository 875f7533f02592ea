// Which of glTF's extensions are read, which are left out with a warning, and which are refused.

import type { GLTF } from "../../deps.ts";

/** The extension for compressed meshes. */
export const DRACO = "KHR_draco_mesh_compression";

/** Read, warned of by their own readers, or only metadata. */
const KNOWN = new Set([
  "EXT_mesh_gpu_instancing",
  "EXT_meshopt_compression",
  "KHR_animation_pointer",
  "KHR_collision_shapes",
  DRACO,
  "KHR_implicit_shapes",
  "KHR_lights_punctual",
  "KHR_mesh_quantization",
  "KHR_meshopt_compression",
  "KHR_physics_rigid_bodies",
  "KHR_texture_transform",
  "KHR_xmp",
  "KHR_xmp_json_ld",
  "MSFT_rigid_bodies",
  "OMI_collider",
]);

const PHYSICS = /^OMI_physics_/;

/** These change only a look. The material or texture that uses one says what is left out. */
const LOOKS = /^KHR_materials_(?!variants)|^(KHR|EXT|MSFT)_texture_(basisu|webp|avif|astc|dds)$/;

/** Refuses a file that needs an unknown extension, and warns of one that it only offers. */
export function checkExtensions(json: GLTF.IGLTF, warn: (message: string) => void): void {
  const { extensionsRequired = [], extensionsUsed = [] } = json;
  for (const name of new Set([...extensionsRequired, ...extensionsUsed])) {
    if (KNOWN.has(name) || PHYSICS.test(name)) continue;
    const isLook = /^KHR_(materials|texture|lights)_|^EXT_texture_/.test(name);
    if (extensionsRequired.includes(name) && !isLook) {
      throw new Error(
        `This file needs the extension ${name}, which Cortex does not read. Export it without.`,
      );
    }
    if (!LOOKS.test(name)) warn(`The extension ${name} is ignored, since Cortex does not read it.`);
  }
}
