// Blender exports a custom property that points to a datablock as `{ name, type }`.

import type { GLTF } from "../../deps.ts";
import { checkNesting } from "../properties/notation.ts";

const DATABLOCKS = ["Image", "Object", "Mesh", "Material", "Collection", "Armature", "Action"];

function withNames(value: unknown, depth: number): unknown {
  if (typeof value !== "object" || value === null) return value;
  checkNesting(depth);
  if (Array.isArray(value)) return value.map((item) => withNames(item, depth + 1));
  const fields = Object.entries(value);
  const { name, type } = value as Record<string, string>;
  if (depth > 0 && fields.length === 2 && name && DATABLOCKS.includes(type)) return name;
  return Object.fromEntries(fields.map(([key, item]) => [key, withNames(item, depth + 1)]));
}

/** Replaces each pointer in the properties of nodes and meshes by its name, as in a .blend. */
export function namePointers({ nodes = [], meshes = [] }: GLTF.IGLTF): void {
  for (const owner of [...nodes, ...meshes]) {
    owner.extras &&= withNames(owner.extras, 0) as Record<string, unknown>;
  }
}
