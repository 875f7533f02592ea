// An armature's bones as nodes, and the weights by which they deform a mesh.

import type { THREE } from "../../deps.ts";
import {
  FREE,
  type LoadContext,
  type SceneNode,
  type Skin,
  strongestInfluences,
} from "../scene.ts";
import { sizeOf } from "./attributes.ts";
import { isLimit, isLocal, liveConstraints, rangesOf } from "./bone_limits.ts";
import { kindOf, liveModifiers } from "./causes.ts";
import { groupOf } from "./id_properties.ts";
import { type Contents, isLinked, PARENTING, parentingOf, restingBones, TYPES } from "./objects.ts";
import type { Shape } from "./shapes.ts";
import type { Struct } from "./struct.ts";
import { channelsOf, intoYUp } from "./transforms.ts";

const NO_DEFORM = 1 << 12;
const BY_VERTEX_GROUPS = 1;
const WEIGHTS_LAYER = 2;

const armatureModifiers = (object: Struct): Struct[] =>
  liveModifiers(object).filter((each) => kindOf(each) === "Armature" && each.follow("object"));

/** The armature object that deforms a mesh object, if one does. */
export function deformerOf(object: Struct): Struct | undefined {
  if (object.number("type") !== TYPES.mesh) return undefined;
  const parent = parentingOf(object) === PARENTING.armature ? object.follow("parent") : undefined;
  const deformer = armatureModifiers(object)[0]?.follow("object") ?? parent;
  return isLinked(deformer) || deformer?.number("type") === TYPES.armature ? deformer : undefined;
}

/** The names of the objects that only draw bones in the viewport. */
export function boneShapesIn({ objects }: Contents): Set<string> {
  const channels = objects.flatMap(({ object }) => [...channelsOf(object).values()]);
  return new Set(channels.flatMap((channel) => channel.follow("custom")?.name ?? []));
}

function warnOfConstraints(name: string, channels: Map<string, Struct>, { warn }: LoadContext) {
  const others = new Set<string>();
  for (const [bone, channel] of channels) {
    for (const constraint of liveConstraints(channel)) {
      if (!isLimit(constraint)) others.add(`"${constraint.text("name").replace(/\.\d+$/, "")}"`);
      else if (!isLocal(constraint)) {
        warn(
          `The Limit Rotation of the bone "${bone}" is read as if its Owner were Local Space, ` +
            "since a joint turns from its rest pose. Set it so.",
        );
      }
    }
  }
  if (others.size === 0) return;
  warn(
    `Bones of "${name}" have the constraints ${[...others].slice(0, 8).join(", ")}, which are ` +
      "ignored, in clips too. Bake the actions (Pose > Animation > Bake Action), or export a .glb.",
  );
}

/**
 * A node for each bone of an armature, at rest and parents first. `matrix` is the armature's, in
 * Blender's axes. A bone keeps Blender's own axes, with Y along it, as it does in an exported glTF.
 */
export function boneNodes(
  object: Struct,
  matrix: THREE.Matrix4,
  armature: SceneNode,
  context: LoadContext,
): Map<string, SceneNode> {
  const [channels, nodes] = [channelsOf(object), new Map<string, SceneNode>()];
  warnOfConstraints(armature.name, channels, context);
  for (const [name, bone] of restingBones(object)) {
    const channel = channels.get(name);
    const above = restingBones(object).get(bone.parent!)?.data;
    const isUnderControl = Boolean(above && above.number("flag") & NO_DEFORM);
    nodes.set(name, {
      name,
      parent: nodes.get(bone.parent!) ?? armature,
      matrix: intoYUp(matrix).multiply(bone.end(0)),
      properties: { ...groupOf(bone.data.follow("prop")), ...groupOf(channel?.follow("prop")) },
      bone: {
        ranges: channel ? rangesOf(channel, isUnderControl) : [FREE, FREE, FREE],
        length: bone.data.number("length"),
      },
    });
  }
  return nodes;
}

function weightsIn(mesh: Struct): Struct[] {
  const custom = mesh.inner("vdata");
  const layer = custom?.array("layers", custom.count("totlayer"))
    .find((each) => each.number("type") === WEIGHTS_LAYER);
  const count = sizeOf(mesh, "vertex");
  return layer ? layer.array("data", count) : mesh.array("dvert", count);
}

/** How `bones`, the nodes of the armature that deforms `object`, move the shapes of its mesh. */
export function skinOf(
  object: Struct,
  mesh: Struct,
  shapes: readonly Shape[],
  bones: ReadonlyMap<string, SceneNode>,
  { warn }: LoadContext,
): Skin {
  const modifiers = armatureModifiers(object);
  if (modifiers.length > 1) {
    warn(`"${object.name}" has several Armature modifiers. Only the first counts.`);
  }
  const deforming = [...restingBones(deformerOf(object)!)]
    .filter(([, { data }]) => !(data.number("flag") & NO_DEFORM)).map(([name]) => name);
  // The names of the groups moved from the object to the mesh in Blender 3.0.
  const groups = [mesh.list("vertex_group_names"), object.list("defbase")]
    .find((list) => list.length > 0) ?? [];
  const boneOfGroup = groups.map((group) => deforming.indexOf(group.text("name")));
  const usesGroups = (modifiers[0]?.number("deformflag") ?? BY_VERTEX_GROUPS) & BY_VERTEX_GROUPS;
  const stored = usesGroups ? weightsIn(mesh) : [];
  const weightsOf = (vertex: Struct | undefined): [number, number][] =>
    (vertex?.array("dw", vertex.count("totweight")) ?? [])
      .map((each): [number, number] => [boneOfGroup[each.number("def_nr")], each.number("weight")])
      .filter(([bone]) => bone >= 0);
  const byVertex: [number, number][][] = [];
  return {
    bones: deforming.map((name) => bones.get(name)!),
    influences: shapes.map(({ vertices }) =>
      strongestInfluences(
        vertices.length,
        (i) => byVertex[vertices[i]] ??= weightsOf(stored[vertices[i]]),
      )
    ),
  };
}
