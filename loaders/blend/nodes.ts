// A scene's objects and bones as nodes.

import { awaitAt } from "../errors.ts";
import {
  type LoadContext,
  type Piece,
  type SceneNode,
  type Skin,
  triangleBudget,
} from "../scene.ts";
import type { Source } from "./animations.ts";
import { boneNodes, deformerOf, skinOf } from "./armatures.ts";
import type { BlendFile, Block } from "./blocks.ts";
import { autoSmoothAngle } from "./causes.ts";
import { propertiesOf } from "./id_properties.ts";
import { lightOf } from "./lights.ts";
import { materialAssigner, slotsOf } from "./materials.ts";
import { type Contents, parentBone, type Placed, TYPES } from "./objects.ts";
import { weightOf } from "./polygons.ts";
import { constraintOf, rigidBodyOf } from "./rigid_bodies.ts";
import { broken } from "./sdna.ts";
import { readShapes, type Shape } from "./shapes.ts";
import type { Struct } from "./struct.ts";
import { withYUp } from "./transforms.ts";

/** The nodes of a scene, parents first. */
interface Nodes {
  readonly nodes: SceneNode[];
  readonly skins: Map<SceneNode, Skin>;
  /** What each node follows in the stored scene. */
  readonly sources: Map<SceneNode, Source>;
}

/** An object's own mesh (`"ME"`) or lamp (`"LA"`), if it has one in this file. */
export function dataOf({ object, name, isInScene }: Placed, code: string): Struct | undefined {
  const data = isInScene ? object.follow("data") : undefined;
  const isMesh = isInScene && object.number("type") === TYPES.mesh;
  if (isMesh && !["ME", "ID"].includes(data?.block.code!)) throw broken(`"${name}" has no mesh`);
  return data?.block.code === code ? data : undefined;
}

/** A function that gives the shapes of an object's mesh. Objects that share a mesh share them. */
function shapeReader({ warn }: LoadContext): (placed: Placed, mesh: Struct) => Shape[] {
  const known = new Map<Block, { crease?: number; shapes: Shape[] }>();
  return ({ object, name }, mesh) => {
    const crease = autoSmoothAngle(object);
    if (!known.has(mesh.block) || known.get(mesh.block)!.crease !== crease) {
      const warning = `"${name}" has an n-gon that is not flat, which Blender may cut into other ` +
        "triangles. Triangulate it to fix its shape.";
      known.set(mesh.block, { crease, shapes: readShapes(mesh, crease, () => warn(warning)) });
    }
    return known.get(mesh.block)!.shapes;
  };
}

/**
 * The nodes of `shown`, which is `stored` itself or what Blender made of it. Bones, rigid bodies
 * and keyframes always come from `stored`.
 */
export async function nodesOf(
  file: BlendFile,
  shown: Contents,
  stored: Contents,
  context: LoadContext,
): Promise<Nodes> {
  const spend = triangleBudget();
  for (const mesh of shown.objects.map((it) => dataOf(it, "ME"))) if (mesh) spend(weightOf(mesh));
  const [withMaterial, shapesOf] = [materialAssigner(file, context), shapeReader(context)];
  const originals = new Map(stored.objects.map((placed) => [placed.name, placed]));
  const made: Nodes = { nodes: [], skins: new Map(), sources: new Map() };
  const byObject = new Map<Placed | undefined, SceneNode>();
  const skeletons = new Map<Block | undefined, Map<string, SceneNode>>();

  async function piecesOf(placed: Placed, mesh: Struct): Promise<Piece[]> {
    const [slots, pieces] = [slotsOf(placed.object, mesh), [] as Piece[]];
    for (const shape of shapesOf(placed, mesh)) {
      pieces.push(await withMaterial(shape, slots[shape.slot]));
    }
    return pieces;
  }

  async function nodeOf(placed: Placed, original: Placed | undefined): Promise<SceneNode> {
    const { object, name, matrix, isInScene } = placed;
    const [mesh, lamp] = [dataOf(placed, "ME"), dataOf(placed, "LA")];
    const bones = skeletons.get(original?.parent?.object.block);
    const settings = isInScene ? original?.object : undefined;
    return {
      name,
      parent: bones?.get(parentBone(original!.object)!) ?? byObject.get(placed.parent),
      matrix: withYUp(matrix),
      properties: isInScene ? { ...propertiesOf(mesh), ...propertiesOf(object) } : {},
      pieces: mesh && await piecesOf(placed, mesh),
      light: lamp && lightOf(lamp, placed, context.warn),
      rigidBody: settings && rigidBodyOf(settings),
      constraint: settings && constraintOf(settings, context.warn),
    };
  }

  function add(node: SceneNode, source: Source | undefined): void {
    made.nodes.push(node);
    if (source) made.sources.set(node, source);
  }

  for (const placed of shown.objects) {
    const original = originals.get(placed.name);
    const node = await awaitAt(`object "${placed.name}"`, () => nodeOf(placed, original));
    byObject.set(placed, node);
    // An instance has no original, and moves with what makes it.
    add(node, original ? { placed: original } : made.sources.get(node.parent!));
    if (!context.rig || original?.object.number("type") !== TYPES.armature) continue;
    const bones = boneNodes(original.object, placed.matrix, node, context);
    skeletons.set(original.object.block, bones);
    for (const [bone, boneNode] of bones) add(boneNode, { placed: original, bone });
  }

  for (const placed of context.rig ? shown.objects : []) {
    const [object, mesh] = [originals.get(placed.name)?.object, dataOf(placed, "ME")];
    const deformer = object && deformerOf(object);
    if (!mesh || !deformer) continue;
    const bones = skeletons.get(deformer.block);
    if (bones?.size) {
      made.skins.set(
        byObject.get(placed)!,
        skinOf(object, mesh, shapesOf(placed, mesh), bones, context),
      );
    } else {
      context.warn(
        `"${placed.name}" is one rigid part: its armature "${deformer.name}" is empty, linked or ` +
          "not in the scene. Make it local, or export a .glb.",
      );
    }
  }
  return made;
}
