// What a link looks like, and what it collides as.

import type { Primitive } from "../../model/creature/anatomy.ts";
import { movedMesh, primitiveMesh } from "../../model/creature/shapes.ts";
import type { ShapeSpec } from "../../model/creature/spec.ts";
import { LimitError } from "../../model/limits.ts";
import { scale } from "../../model/math/vector.ts";
import { type Material, type Mesh, PLAIN_MATERIAL } from "../../model/scene/mesh.ts";
import { awaitAt, messageOf } from "../errors.ts";
import { bareShape, joinMeshes, placedMesh } from "../meshes/join.ts";
import type { MeshNode } from "../meshes/mesh_file.ts";
import { primitiveSpec } from "../meshes/primitive_spec.ts";
import { readMesh } from "../meshes/read_mesh.ts";
import { meshPlacement } from "../meshes/z_up.ts";
import { type LoadContext, triangleBudget } from "../scene.ts";
import { describe } from "../source.ts";
import { label, type XmlElement } from "../xml/element.ts";
import type { FileFinder } from "./packages.ts";
import { numbers, originOf, requiredChild, text } from "./values.ts";

/** Reads the `<visual>` and `<collision>` tags of one robot. */
export interface GeometryReader {
  /** Nothing, with a warning, if its mesh cannot be read. */
  visual(tag: XmlElement, material: Material): Promise<Mesh | undefined>;
  collision(tag: XmlElement): Promise<ShapeSpec[]>;
}

function shapeTag(tag: XmlElement): XmlElement {
  const geometry = requiredChild(tag, "geometry");
  if (geometry.children.length > 0) return geometry.children[0];
  throw new Error(`${label(geometry)} is empty. Give it a box, cylinder, sphere or mesh.`);
}

/** Nothing, if it has no volume: people mark frames with spheres of radius 0. */
function primitiveOf(shape: XmlElement, unit: number): Primitive | undefined {
  const lengths = (name: string, count: number): number[] => {
    text(shape, name);
    return numbers(shape, name, count)!.map((length) => unit * length);
  };
  const size = (name: string): number => lengths(name, 1)[0];
  // Drake's own tags have a prefix.
  const type = shape.name.replace(/^drake:/, "");
  switch (type) {
    case "box": {
      const [x, y, z] = lengths("size", 3);
      return Math.min(x, y, z) > 0 ? { type, size: [x, z, y] } : undefined;
    }
    case "sphere":
      return size("radius") > 0 ? { type, radius: size("radius") } : undefined;
    case "capsule":
    case "cylinder": {
      const [radius, length] = [size("radius"), size("length")];
      const isSolid = radius > 0 && (length > 0 || length === 0 && type === "capsule");
      return isSolid ? { type, radius, length } : undefined;
    }
    default:
      throw new Error(`${label(shape)} is no shape. Use a box, capsule, cylinder, sphere or mesh.`);
  }
}

/** By Euler's formula: whether it is one closed surface with no handles. */
function isClosed({ positions, indices }: Pick<Mesh, "positions" | "indices">): boolean {
  return positions.length / 3 - indices.length / 6 === 2;
}

/** The reader for one robot. It reads each mesh file once. */
export function geometryReader(context: LoadContext, find: FileFinder): GeometryReader {
  const { scale: unit, warn } = context;
  const [seen, unseen] = [0, 1].map(() => new Map<string, Promise<MeshNode[]>>());
  const spend = triangleBudget();

  async function load(reference: string, isSeen: boolean): Promise<MeshNode[]> {
    const file = await find(context.location, reference);
    const nodes = await awaitAt(describe(file.location), () => readMesh(file, context, isSeen));
    if (nodes.length === 0) throw new Error(`${describe(file.location)} has no triangles.`);
    return nodes;
  }

  /** A mesh for each object of the file, in the link's frame. */
  async function meshes(tag: XmlElement, shape: XmlElement, isSeen: boolean): Promise<Mesh[]> {
    const reference = text(shape, "filename");
    const [x, y = x, z = x] = numbers(shape, "scale", 3, 1) ?? [1];
    const placement = meshPlacement(originOf(tag, unit), scale([x, y, z], unit));
    const cache = isSeen || seen.has(reference) ? seen : unseen;
    if (!cache.has(reference)) cache.set(reference, load(reference, isSeen));
    return (await cache.get(reference)!).map((node) => {
      for (const { indices } of node.pieces) spend(indices.length / 3);
      return placedMesh(node, placement);
    });
  }

  async function visual(tag: XmlElement, material: Material): Promise<Mesh | undefined> {
    try {
      const shape = shapeTag(tag);
      if (shape.name !== "mesh") {
        const primitive = primitiveOf(shape, unit);
        const mesh = primitive && primitiveMesh(primitive, material);
        spend((mesh?.indices.length ?? 0) / 3);
        return mesh && movedMesh(mesh, originOf(tag, unit));
      }
      const mesh = joinMeshes(await meshes(tag, shape, true));
      // As in RViz, a mesh's own materials come before the link's.
      const groups = mesh.groups.map((group) =>
        group.material === PLAIN_MATERIAL ? { ...group, material } : group
      );
      return { ...mesh, groups };
    } catch (error) {
      if (error instanceof LimitError || error instanceof Deno.errors.NotCapable) throw error;
      warn(`${label(tag)} is left out. ${messageOf(error)}`);
      return undefined;
    }
  }

  async function collision(tag: XmlElement): Promise<ShapeSpec[]> {
    const shape = shapeTag(tag);
    if (shape.name !== "mesh") {
      const primitive = primitiveOf(shape, unit);
      if (!primitive) warn(`${label(shape)} has no volume, so nothing collides with it.`);
      return primitive ? [{ ...primitiveSpec(primitive), ...originOf(tag, unit) }] : [];
    }
    const objects = await awaitAt(label(tag), () => meshes(tag, shape, false));
    // A file of several closed objects is a shape that its author has cut into convex pieces.
    const pieces = objects.map(bareShape);
    if (pieces.every(isClosed) && pieces.length > 1) return pieces.map((mesh) => ({ mesh }));
    const concave = /^(yes|true|1)$/.test(tag.attributes.concave ?? "");
    return [{ mesh: bareShape(joinMeshes(objects)), concave }];
  }

  return { visual, collision };
}
