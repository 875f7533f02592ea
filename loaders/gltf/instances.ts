// EXT_mesh_gpu_instancing. Each instance becomes a node of its own, and so a part.

import type { GLTF } from "../../deps.ts";
import { checkLimit, LIMITS } from "../../model/limits.ts";
import { type Accessors, readAccessors } from "./accessors.ts";
import { broken, type Container, entry, extension } from "./json.ts";

type Attributes = Readonly<Record<string, number>>;

const TRANSFORMS = ["TRANSLATION", "ROTATION", "SCALE"];

/** The accessors of a node's instances, by attribute, if it has any. */
export function instancesOf(node: GLTF.INode): Attributes | undefined {
  const { attributes = {} } =
    extension<{ attributes?: Attributes }>(node, "EXT_mesh_gpu_instancing") ?? {};
  return node.mesh !== undefined && Object.keys(attributes).length > 0 ? attributes : undefined;
}

/** A node for each instance, with only its transform. */
function placements(json: GLTF.IGLTF, accessors: Accessors, attributes: Attributes): GLTF.INode[] {
  const counts = Object.values(attributes).map((i) => entry("accessor", json.accessors, i).count);
  if (new Set(counts).size > 1) throw broken("the attributes of some instances differ in length");
  const total = json.nodes!.length + counts[0];
  checkLimit("The number of nodes and instances", total, LIMITS.nodes, "Join some meshes.");
  const [translation, rotation, scale] = TRANSFORMS.map((name) => {
    const size = name === "ROTATION" ? 4 : 3;
    const values = name in attributes ? accessors.floats(attributes[name], size) : undefined;
    return (i: number) => values && [...values.subarray(size * i, size * i + size)];
  });
  return Array.from(
    { length: counts[0] },
    (_, i) => ({ translation: translation(i), rotation: rotation(i), scale: scale(i) }),
  );
}

/** `name`, then `name.001` and so on, as Blender names copies, but for names that are taken. */
function* copyNames(name: string, taken: Set<string | undefined>): Generator<string, never> {
  yield name;
  for (let count = 1;; count++) {
    const next = `${name}.${String(count).padStart(3, "0")}`;
    if (taken.has(next)) continue;
    taken.add(next);
    yield next;
  }
}

/** Moves each instanced node's mesh, name and properties to a new child for each instance. */
export async function expandInstances(
  file: Container,
  warn: (message: string) => void,
): Promise<void> {
  const { json, json: { nodes = [] } } = file;
  const instanced = nodes.filter(instancesOf);
  if (instanced.length === 0) return;
  const accessors = await readAccessors(file);
  const taken = new Set(nodes.map((node) => node.name));
  for (const node of instanced) {
    const [attributes, { name, mesh, skin, weights, extras }] = [instancesOf(node)!, node];
    for (const key of Object.keys(attributes).filter((key) => !TRANSFORMS.includes(key))) {
      warn(`The attribute ${key} of instances is ignored.`);
    }
    const names = name ? copyNames(name, taken) : undefined;
    const children = placements(json, accessors, attributes).map((placement) =>
      nodes.push({ ...placement, name: names?.next().value, mesh, skin, weights, extras }) - 1
    );
    Object.assign(node, {
      name: name && `${name} (instances)`,
      children: [...children, ...node.children ?? []],
      mesh: undefined,
      skin: undefined,
      extras: undefined,
    });
  }
}
