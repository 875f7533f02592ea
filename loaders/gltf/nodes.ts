// The nodes of a file's scene: where they stand, and what they are called.

import { type GLTF, THREE } from "../../deps.ts";
import { checkLimit, LIMITS } from "../../model/limits.ts";
import { checkNodeDepth } from "../scene.ts";
import { broken, entry } from "./json.ts";

/** A node of the file, and where it stands in the scene. */
export interface Placed {
  readonly parent?: number;
  readonly depth: number;
  readonly matrix: THREE.Matrix4;
}

/** From a node's frame to its parent's. */
export function localMatrix({ matrix, translation, rotation, scale }: GLTF.INode): THREE.Matrix4 {
  if (matrix) return new THREE.Matrix4().fromArray(matrix);
  return new THREE.Matrix4().compose(
    new THREE.Vector3().fromArray(translation ?? [0, 0, 0]),
    new THREE.Quaternion().fromArray(rotation ?? [0, 0, 0, 1]).normalize(),
    new THREE.Vector3().fromArray(scale ?? [1, 1, 1]),
  );
}

function rootsOf({ scenes, scene = 0, nodes = [] }: GLTF.IGLTF): number[] {
  if (scenes?.length) return entry("scene", scenes, scene).nodes ?? [];
  const children = new Set(nodes.flatMap((node) => node.children ?? []));
  return [...nodes.keys()].filter((index) => !children.has(index));
}

/** The nodes of the file's scene by index, parents first. */
export function placeNodes(json: GLTF.IGLTF): Map<number, Placed> {
  checkLimit("The number of nodes", json.nodes?.length ?? 0, LIMITS.nodes, "Join some meshes.");
  const placed = new Map<number, Placed>();
  const place = (index: number, parent?: number): void => {
    if (placed.has(index)) throw broken(`node ${index} has two parents, or is its own ancestor`);
    const [node, above] = [entry("node", json.nodes, index), placed.get(parent!)];
    const depth = checkNodeDepth((above?.depth ?? 0) + 1);
    const matrix = above ? localMatrix(node).premultiply(above.matrix) : localMatrix(node);
    placed.set(index, { parent, depth, matrix });
    for (const child of node.children ?? []) place(child, index);
  };
  for (const root of new Set(rootsOf(json))) place(root);
  return placed;
}

/** A name for each node. glTF lets them be missing, or the same; Cortex finds things by them. */
export function namer(
  json: GLTF.IGLTF,
  warn: (message: string) => void,
): (index: number) => string {
  const typed = new Set(json.nodes?.map((node) => node.name));
  const uses = new Map<string, number>();
  return (index: number): string => {
    const { name, mesh } = json.nodes![index];
    const wanted = String(name || json.meshes?.[mesh!]?.name || `node-${index}`);
    let [unique, count] = [wanted, uses.get(wanted) ?? 0];
    while (uses.has(unique) || unique !== name && typed.has(unique)) {
      unique = `${wanted}.${String(++count).padStart(3, "0")}`;
    }
    uses.set(unique, 0).set(wanted, count);
    if (name && unique !== name && mesh !== undefined) {
      warn(`Two nodes are named "${name}", so one becomes "${unique}".`);
    }
    return unique;
  };
}
