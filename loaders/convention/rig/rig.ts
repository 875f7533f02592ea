// Makes jointed bodies of a scene's armatures.

import * as check from "../../../model/check.ts";
import type { JointSpec, MotorSpec, PartSpec } from "../../../model/creature/spec.ts";
import { length, type Pose, subtract } from "../../../model/math/vector.ts";
import type { Mesh } from "../../../model/scene/mesh.ts";
import { at } from "../../errors.ts";
import { sheet } from "../../properties/sheet.ts";
import { asNumber, asText } from "../../properties/values.ts";
import type { LoadContext, Scene, SceneNode } from "../../scene.ts";
import { columns } from "../frame.ts";
import type { Colliders } from "../part_spec.ts";
import { closest } from "../roles.ts";
import { boneJoint, boneMotors, lengthwiseAxis, reachOf } from "./bone_joints.ts";
import { boneParts, type SolidPart } from "./bone_parts.ts";
import { cut, type Patch, surfaceOf } from "./cut.ts";
import { massAsWater } from "./masses.ts";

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

const boneAbove = (node: SceneNode): SceneNode | undefined => closest(node.parent, (it) => it.bone);

/** What the bones of one skeleton have in common: the node that its topmost bones hang from. */
const skeletonOf = (bone: SceneNode): SceneNode | undefined => {
  const above = boneAbove(bone);
  return above ? skeletonOf(above) : bone.parent;
};

/** A mesh that is parented to a bone. It weighs as water does, like the skin, unless it says. */
function rider(part: PartSpec & Pose & { mesh: Mesh }, bone: SceneNode): SolidPart {
  const mass = part.mass ?? sheet(bone.properties).get("mass", asNumber) ?? massAsWater(part.mesh);
  // A part that is not physical would stay behind.
  return { ...part, mass, ...part.physical === false && { physical: true, shapes: [] } };
}

/** For each bone that has a part, the one that it hangs from. A skeleton has one bone with none. */
function parentsOf(
  bones: readonly SceneNode[],
  { warn }: LoadContext,
): Map<SceneNode, SceneNode | undefined> {
  const all = new Set(bones);
  const parents = new Map(bones.map((bone) => [bone, closest(bone.parent, (it) => all.has(it))]));
  const topOf = (bone: SceneNode): SceneNode =>
    parents.get(bone) ? topOf(parents.get(bone)!) : bone;
  for (const members of Map.groupBy(bones, skeletonOf).values()) {
    const trees = [...Map.groupBy(members, topOf)].sort((a, b) => b[1].length - a[1].length);
    const [[, joined], ...others] = trees;
    const guessed = [];
    while (others.length > 0) {
      const head = (bone: SceneNode) => columns(bone.matrix)[3];
      const [best] = others.flatMap(([top], index) =>
        joined.map((bone) => ({ index, top, bone, gap: length(subtract(head(top), head(bone))) }))
      ).sort((a, b) => a.gap - b.gap);
      parents.set(best.top, best.bone);
      joined.push(...others.splice(best.index, 1)[0][1]);
      guessed.push(best.top.name);
    }
    if (guessed.length === 0) continue;
    warn(
      `No bone above ${check.listed(guessed)} deforms the mesh, so each is joined to the nearest ` +
        "bone that does. Parent them to the bones that they should hang from.",
    );
  }
  return parents;
}

function cutSkins({ skins }: Scene, context: LoadContext): Map<SceneNode, Patch[]> {
  return cut(
    [...skins].filter(([node]) => node.pieces?.length).map(([node, skin]) =>
      at(`part ${JSON.stringify(node.name)}`, () => {
        const uvSet = sheet(node.properties).get("uv", asText) ?? "0";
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

/** The rig of a scene. A mesh on a bone is welded to the bone's part, or is that part. */
export async function rigOf(
  scene: Scene,
  meshes: MeshParts,
  colliders: Colliders,
  context: LoadContext,
): Promise<Rig> {
  const patches = cutSkins(scene, context);
  const riders = Map.groupBy(meshes.keys().filter(boneAbove), (mesh) => boneAbove(mesh)!);
  const bones = scene.nodes.filter((node) => patches.has(node) || riders.has(node));
  if (bones.length === 0) {
    context.warn(
      "The option `rig` changes nothing: no bone of this file deforms or carries a mesh.",
    );
  }
  const parents = parentsOf(bones, context);
  const partNames = namesOf([...patches.keys()], meshes.values().map(({ name }) => name));
  const jointNames = namesOf(bones, []);
  const bodyOf = (bone: SceneNode): SceneNode => patches.has(bone) ? bone : riders.get(bone)![0];
  const partOf = (node: SceneNode): string => {
    const bone = closest(node, (it) => parents.has(it)) ??
      bones.find((it) => !parents.get(it) && skeletonOf(it) === skeletonOf(node)) ?? bones[0];
    return partNames.get(bone) ?? bodyOf(bone).name;
  };

  const made = await boneParts(patches, partOf, colliders, context);
  const parts = new Map([...patches.keys()].map((bone, i) => [bone, made[i]]));
  const [joints, motors]: [JointSpec[], MotorSpec[]] = [[], []];
  for (const [bone, own] of riders) {
    for (const mesh of own) {
      const isBody = mesh === bodyOf(bone);
      const part = rider(meshes.get(mesh)!, isBody ? bone : mesh);
      parts.set(mesh, part);
      if (isBody) continue;
      joints.push({
        name: `${part.name}-weld`,
        type: "weld",
        position: part.position,
        parts: [partOf(bone), part.name],
      });
    }
  }

  const below = new Map(bones.map((bone) => [bone, [] as SolidPart[]]));
  for (const [node, part] of parts) {
    for (let bone = closest(node, (it) => parents.has(it)); bone; bone = parents.get(bone)) {
      below.get(bone)!.push(part);
    }
  }
  for (const members of Map.groupBy(bones, skeletonOf).values()) {
    const mass = below.get(members.find((bone) => !parents.get(bone))!)!.reduce(
      (sum, part) => sum + part.mass,
      0,
    );
    const lengthwise = lengthwiseAxis(members);
    for (const bone of members.filter((it) => parents.get(it))) {
      const ends = [parents.get(bone)!, bone];
      if (ends.every((end) => parts.get(bodyOf(end))!.mass === 0)) continue;
      at(`bone ${JSON.stringify(bone.name)}`, () => {
        const joint = boneJoint(
          bone,
          jointNames.get(bone)!,
          [partOf(ends[0]), partOf(bone)],
          lengthwise,
          context,
        );
        const reach = Math.max(...below.get(bone)!.map((part) => reachOf(part, joint.position)));
        joints.push(joint);
        motors.push(...boneMotors(bone, joint, mass, reach, context));
      });
    }
  }

  const carrierOf = (node: SceneNode): string | undefined => {
    const carrier = bones.length > 0 ? closest(node, (it) => it.bone || parts.has(it)) : undefined;
    return carrier && (parts.get(carrier)?.name ?? partOf(carrier));
  };
  return { parts, joints, motors, carrierOf };
}
