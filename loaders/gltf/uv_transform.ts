// KHR_texture_transform.

import type { GLTF } from "../../deps.ts";
import { extension } from "./json.ts";

/** The extension's name. */
export const TEXTURE_TRANSFORM = "KHR_texture_transform";

/** Its data. */
export interface UvTransform {
  readonly offset?: readonly number[];
  readonly rotation?: number;
  readonly scale?: readonly number[];
  readonly texCoord?: number;
}

/** The transform of a material's texture, if it has one. */
export function transformOf(info?: GLTF.ITextureInfo): UvTransform | undefined {
  return extension<UvTransform>(info, TEXTURE_TRANSFORM);
}

/** UVs after a transform. */
export function transformed(uvs: Float32Array, transform: UvTransform): Float32Array {
  const { offset = [0, 0], rotation = 0, scale = [1, 1] } = transform;
  const [cos, sin] = [Math.cos(rotation), Math.sin(rotation)];
  return uvs.map((_, i) => {
    const [u, v] = [uvs[i & ~1] * scale[0], uvs[i | 1] * scale[1]];
    return i % 2 ? offset[1] - sin * u + cos * v : offset[0] + cos * u + sin * v;
  });
}
