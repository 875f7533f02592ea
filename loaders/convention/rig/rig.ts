// Makes jointed bodies of a scene's armatures.

import * as check from "../../../model/check.ts";
import type { JointSpec, MotorSpec, PartSpec } from "../../../model/creature/spec.ts";
import type { Pose } from "../../../model/math/vector.ts";
import type { Mesh } from "../../../model/scene/mesh.ts";
import { at } from "../../errors.ts";
import { propertyReader } from "../../properties/reader.ts";
import { asNumber, asText } from "../../properties/values.ts";
import type { LoadContext, Scene, SceneNode } from "../../scene.ts";
import type { Colliders } from "../part_spec.ts";
import { PROPERTIES } from "../properties.ts";
import { closest } from "../roles.ts";
import { skeletonJoints } from "./bone_joints.ts";
import { boneParts, type SolidPart } from "./bone_parts.ts";
import { cut, type Patch, surfaceOf } from "./cut.ts";
import { massAsWater } from "./masses.ts";
import { boneAbove, parentsOf, skeletonOf } from "./skeleton.ts";

/** The parts of the meshes that no bone deforms. */
export type MeshParts = ReadonlyMap<SceneNode, PartSpec & Pose & { readonly mesh: Mesh }>;

/** What the armatures of a scene become. */
export interface Rig {
  /** By the bone or the mesh that each comes from. Those of meshes replace their plain parts. */
  readonly parts: ReadonlyMap<SceneNode, SolidPart>;
  readonly joints: readonly JointSpec[];
  readonly motors: readonly MotorSpec[];
  /** The name of the part that carries a node, if a bone does. */
  carrierOf(node: SceneNode): string | undefined;
}

/** A mesh that is parented to a bone. It weighs as water does, like the skin, unless it says. */
function attachedPart(part: PartSpec & Pose & { mesh: Mesh }, bone: SceneNode): SolidPart {
  const mass = part.mass ?? propertyReader(bone.properties).get("mass", asNumber) ??
    massAsWater(part.mesh);
  // A part that is not physical would stay behind.
  return { ...part, mass, ...part.physical === false && { physical: true, shapes: [] } };
}

function cutSkins({ skins }: Scene, context: LoadContext): Map<SceneNode, Patch[]> {
  return cut(
    [...skins].filter(([node]) => node.pieces?.length).map(([node, skin]) =>
      at(`part ${JSON.stringify(node.name)}`, () => {
        const uvSet = propertyReader(node.properties).get("uv", asText) ?? "0";
        return surfaceOf(node, skin, uvSet, context);
      })
    ),
  );
}

/** A name for each bone's part and joint: its own, unless a mesh or another bone has that. */
function namesOf(bones: readonly SceneNode[], taken: Iterable<string>): Map<SceneNode, string> {
  const used = new Set(taken);
  return new Map(bones.map((bone) => {
    let name = bone.name;
    for (let copy = 1; used.has(name); copy++) {
      name = `${bone.name}.${String(copy).padStart(3, "0")}`;
    }
    used.add(name);
    return [bone, name];
  }));
}

/** Warns of the properties and colliders of a bone that has no part, or no joint, to take them. */
function warnOfUnused(
  bone: SceneNode,
  usable: readonly string[],
  lacksShapes: boolean,
  { warn }: LoadContext,
): void {
  const own = propertyReader(bone.properties);
  const unused = [...new Set([...PROPERTIES.part, ...PROPERTIES.joint])].filter((key) =>
    own.has(key) && !usable.includes(key)
  );
  const ignored = [...unused, ...lacksShapes ? ["collider"] : []];
  if (ignored.length === 0) return;
  warn(
    `${
      check.listed(ignored)
    } of the bone "${bone.name}" is ignored: only a bone with weights has ` +
      "a part of its own, and only one below another has a joint.",
  );
}

/** The rig of a scene. A mesh on a bone is welded to the bone's part, or is that part. */
export async function rigOf(
  scene: Scene,
  meshes: MeshParts,
  colliders: Colliders,
  context: LoadContext,
): Promise<Rig> {
  const patches = cutSkins(scene, context);
  const attached = Map.groupBy(meshes.keys().filter(boneAbove), (mesh) => boneAbove(mesh)!);
  const bones = scene.nodes.filter((node) => patches.has(node) || attached.has(node));
  if (bones.length === 0) {
    context.warn(
      "The option `rig` changes nothing: no bone of this file deforms or carries a mesh.",
    );
  }
  const parents = parentsOf(bones, context);
  const partNames = namesOf([...patches.keys()], meshes.values().map(({ name }) => name));
  const bodyOf = (bone: SceneNode): SceneNode => patches.has(bone) ? bone : attached.get(bone)![0];
  const partOf = (node: SceneNode): string => {
    const bone = closest(node, (it) => parents.has(it)) ??
      bones.find((it) => !parents.get(it) && skeletonOf(it) === skeletonOf(node)) ?? bones[0];
    return partNames.get(bone) ?? bodyOf(bone).name;
  };

  const made = await boneParts(patches, partOf, colliders, context);
  const parts = new Map([...patches.keys()].map((bone, i) => [bone, made[i]]));
  const welds: JointSpec[] = [];
  for (const [bone, own] of attached) {
    for (const mesh of own) {
      const isBody = mesh === bodyOf(bone);
      const part = attachedPart(meshes.get(mesh)!, isBody ? bone : mesh);
      parts.set(mesh, part);
      if (isBody) continue;
      welds.push({
        name: `${part.name}-weld`,
        type: "weld",
        position: part.position,
        parts: [partOf(bone), part.name],
      });
    }
  }

  const bodies = new Map(bones.map((bone) => [bone, parts.get(bodyOf(bone))!]));
  const { joints, motors } = skeletonJoints(parents, bodies, parts, namesOf(bones, []), context);

  for (const bone of scene.nodes.filter((node) => node.bone && !node.pieces)) {
    const ofPart = patches.has(bone) ? PROPERTIES.part : attached.has(bone) ? ["mass"] : [];
    const usable = [...ofPart, ...parents.get(bone) ? PROPERTIES.joint : []];
    warnOfUnused(bone, usable, colliders.has(bone) && !patches.has(bone), context);
  }
  const names = joints.filter(({ type }) => type !== "weld").map(({ name }) => name);
  for (const name of typeof context.motors === "object" ? Object.keys(context.motors) : []) {
    if (!names.includes(name)) {
      throw check.unknownName('For the option "motors", the rig', "joint", name, names);
    }
  }

  const carrierOf = (node: SceneNode): string | undefined => {
    const carrier = bones.length > 0 ? closest(node, (it) => it.bone || parts.has(it)) : undefined;
    return carrier && (parts.get(carrier)?.name ?? partOf(carrier));
  };
  return { parts, joints: [...joints, ...welds], motors, carrierOf };
}
