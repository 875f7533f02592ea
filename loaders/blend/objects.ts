// The objects of a file's active scene, and where they stand.

import { THREE } from "../../deps.ts";
import { checkLimit, LIMITS } from "../../model/limits.ts";
import { memo } from "../../model/memo.ts";
import { checkNodeDepth } from "../scene.ts";
import type { BlendFile, Block } from "./blocks.ts";
import { propertiesOf } from "./id_properties.ts";
import { broken } from "./sdna.ts";
import { datablocks, Struct } from "./struct.ts";
import {
  basisOf,
  type Bone,
  bonesOf,
  isPosed,
  matrixIn,
  STORED,
  type Values,
} from "./transforms.ts";

/** An object of the file. */
export interface Placed {
  readonly object: Struct;
  readonly name: string;
  readonly parent?: Placed;
  /** To the scene, in Blender's axes. */
  readonly matrix: THREE.Matrix4;
  /** False for a parent that is in no collection of the scene, and only carries its children. */
  readonly isInScene: boolean;
  readonly depth: number;
}

/** What a scene holds. */
export interface Contents {
  /** Parents first. */
  readonly objects: readonly Placed[];
  /** The names of objects and collections that another file holds. */
  readonly linked: readonly string[];
}

/** Values of an object's `type`. */
export const TYPES = { empty: 0, mesh: 1, curve: 2, light: 10, armature: 25 };

/** Values of an object's `partype`. */
export const PARENTING = { object: 0, armature: 4, bone: 7 };

/** How an object follows its parent. */
export const parentingOf = (object: Struct): number => object.number("partype") & 15;

/** Whether a datablock is only a name for one in a library. */
export const isLinked = (datablock?: Struct): boolean => datablock?.block.code === "ID";

function onceForEach<Result>(work: (object: Struct) => Result): (object: Struct) => Result {
  const byBlock = memo((block: Block) => memo((file: BlendFile) => work(new Struct(file, block))));
  return (object) => byBlock(object.block)(object.file);
}

/** Gives the bones of an armature object. */
export type Skeletons = (object: Struct) => Map<string, Bone>;

/** The bones of an armature object, as Blender shows them. */
export const bones: Skeletons = onceForEach((object) =>
  bonesOf(object, isPosed(object) ? STORED : undefined)
);

/** The bones of an armature object, at rest. */
export const restingBones: Skeletons = onceForEach((object) => bonesOf(object));

/** The name of the bone that an object is parented to, if it is. */
export function parentBone(object: Struct): string | undefined {
  return parentingOf(object) === PARENTING.bone ? object.text("parsubstr") : undefined;
}

/** The scene that was open when the file was saved. */
export function activeScene(file: BlendFile): Struct {
  const open = datablocks(file, "GLOB")[0]?.as("FileGlobal")?.follow("curscene");
  const scene = open?.block.code === "SC" ? open : datablocks(file, "SC")[0];
  if (!scene) throw new Error("This .blend has no scene. Open it in Blender, and save it again.");
  return scene;
}

/** A scene's objects: listed in itself until 2.79, and in nested collections since. */
function membersOf(scene: Struct): Struct[] {
  const master = scene.follow("master_collection");
  if (!master) return scene.list("base").flatMap((base) => base.follow("object") ?? []);
  const collections = new Map([[master.block, master]]);
  const members = [];
  for (const collection of collections.values()) {
    if (isLinked(collection)) members.push(collection);
    for (const item of collection.list("gobject")) members.push(item.follow("ob"));
    for (const item of collection.list("children")) {
      const child = item.follow("collection");
      if (child && !collections.has(child.block)) collections.set(child.block, child);
    }
  }
  return members.filter((member) => member !== undefined);
}

/** Where an object stands, when its parent stands at `parent.matrix`. */
export function matrixOf(
  object: Struct,
  parent: Pick<Placed, "object" | "matrix"> | undefined,
  skeletons: Skeletons,
  values: Values = STORED,
): THREE.Matrix4 {
  if (!parent) return basisOf(object, values);
  const [matrix, name] = [parent.matrix.clone(), parentBone(object)];
  const bone = name !== undefined && skeletons(parent.object).get(name);
  if (bone) matrix.multiply(bone.end(object.number("parent_bone_head_tail_factor", 1)));
  return matrix.multiply(matrixIn(object, "parentinv")).multiply(basisOf(object, values));
}

function checkCount(objects: number): void {
  checkLimit("The number of nodes", objects, LIMITS.nodes, "Join some meshes.");
}

function placeAll(
  members: readonly Struct[],
  locate: (object: Struct, parent?: Placed) => THREE.Matrix4,
  nameOf: (object: Struct) => string,
): Contents {
  const inScene = new Set(members.map(({ block }) => block));
  checkCount(inScene.size);
  const placed = new Map<Block, Placed>();
  const linked = new Set<string>();

  function place(object: Struct | undefined, below: Set<Block>): Placed | undefined {
    if (!object || placed.has(object.block)) return object && placed.get(object.block);
    if (isLinked(object)) return void linked.add(object.name);
    if (object.block.code !== "OB") throw broken("its scene holds something that is no object");
    if (below.has(object.block)) throw broken("an object is its own ancestor");
    checkNodeDepth(below.add(object.block).size);
    const parent = place(object.follow("parent"), below);
    const made = {
      object,
      name: nameOf(object),
      parent,
      matrix: locate(object, parent),
      isInScene: inScene.has(object.block),
      depth: checkNodeDepth((parent?.depth ?? 0) + 1),
    };
    checkCount(placed.set(object.block, made).size);
    return made;
  }

  for (const member of members) place(member, new Set());
  return { objects: [...placed.values()], linked: [...linked] };
}

/** What a scene holds, as stored. A rig is read with its bones at rest. */
export function contentsOf(scene: Struct, isRig: boolean): Contents {
  const skeletons = isRig ? restingBones : bones;
  const locate = (object: Struct, parent?: Placed) => matrixOf(object, parent, skeletons);
  return placeAll(membersOf(scene), locate, (object) => object.name);
}

/** What `evaluate.py` wrote: objects that each hold their name and matrix in a property. */
export function evaluatedContents(file: BlendFile): Contents {
  const noteOn = (object: Struct) =>
    propertiesOf(object)["cortex evaluated"] as { name: string; matrix: number[] };
  return placeAll(
    datablocks(file, "OB").filter(noteOn),
    (object) => new THREE.Matrix4().fromArray(noteOn(object).matrix),
    (object) => noteOn(object).name,
  );
}
