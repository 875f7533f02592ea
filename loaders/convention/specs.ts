// What the properties of each kind of node mean.

import * as check from "../../model/check.ts";
import type { Image } from "../../model/media/media.ts";
import { canonicalChannel } from "../../model/creature/retina.ts";
import type {
  EarSpec,
  EyeSpec,
  JointSpec,
  MuscleSpec,
  PartSpec,
} from "../../model/creature/spec.ts";
import { invert, rotate } from "../../model/math/vector.ts";
import { at, awaitAt } from "../errors.ts";
import { nearMiss, plainKey, type Sheet, sheet } from "../properties/sheet.ts";
import { asFlag, asMap, asNames, asNumber, asNumbers, asText } from "../properties/values.ts";
import type { LoadContext, SceneNode } from "../scene.ts";
import { bake } from "./bake.ts";
import { alongArrows, fromBlender, poseOf } from "./frame.ts";

const OF_ANY_JOINT = ["type", "parts", "collide", "stiffness", "damping"];
const OF_JOINT_TYPE = new Map([
  ["hinge", ["axis", "limit"]],
  ["cone", ["limit-xy", "limit-xz", "twist"]],
]);

/** The properties that each kind of node may have. */
export const PROPERTIES = {
  part: ["mass", "touch", "scale", "uv", "friction", "restitution", "physical", "tags", "concave"],
  joint: ["joint", ...OF_ANY_JOINT, ...[...OF_JOINT_TYPE.values()].flat()],
  muscle: ["muscle", "strength", "part", "against"],
  eye: ["eye", "fov", "part"],
  ear: ["part"],
};

async function imageOf(
  own: Sheet,
  key: string,
  { images }: LoadContext,
): Promise<Image | undefined> {
  const reference = own.get(key, asText);
  if (reference === undefined) return undefined;
  return await awaitAt(`property "${key}"`, () => images.load(reference));
}

/** A mesh object as a part. */
export async function partSpec(
  node: SceneNode,
  own: Sheet,
  context: LoadContext,
): Promise<PartSpec> {
  const pose = poseOf(node.matrix);
  const touch = await imageOf(own, "touch", context);
  return {
    name: node.name,
    ...pose,
    ...bake(node, pose.rotation, touch && (own.get("uv", asText) ?? "0")),
    mass: own.get("mass", asNumber),
    friction: own.get("friction", asNumber),
    restitution: own.get("restitution", asNumber),
    physical: own.get("physical", asFlag),
    concave: own.get("concave", asFlag),
    tags: own.get("tags", asNames),
    touch,
    scale: touch && context.scale * (own.get("scale", asNumber) ?? 0.1),
  };
}

/** The map in property `key`. Its settings may also be properties of their own, beside it. */
function settings(own: Sheet, key: string, shorthand: string) {
  const map = own.get(key, (typed) => asMap(typed, shorthand))!;
  const inner = sheet(map);
  const get: Sheet["get"] = (name, convert) =>
    at(`property "${key}"`, () => inner.get(name, convert)) ?? own.get(name, convert);
  return { map, get, others: inner.others };
}

/** A child of `joints`. */
export function jointSpec(node: SceneNode, own: Sheet, { warn }: LoadContext): JointSpec {
  const { get, others } = settings(own, "joint", "type");
  const type = get("type", (typed) => plainKey(asText(typed)));
  if (type === undefined) throw new Error("The joint has no :type. Add :point, :hinge or :cone.");
  const known = [...OF_ANY_JOINT, ...OF_JOINT_TYPE.get(type) ?? []];
  for (const key of others(known)) {
    const meant = nearMiss(key, known);
    const remedy = meant ? `Did you mean :${meant}?` : `It has :${known.join(", :")}.`;
    warn(`The ${type} joint "${node.name}" has no setting :${key}, which is ignored. ${remedy}`);
  }
  const pose = poseOf(node.matrix);
  const axis = (typed: unknown) => {
    const inScene = alongArrows(node.matrix, fromBlender(check.direction("It", asNumbers(typed))));
    return rotate(invert(pose.rotation), inScene);
  };
  return {
    name: node.name,
    type,
    ...pose,
    parts: get("parts", asNames),
    collide: get("collide", asFlag),
    stiffness: get("stiffness", asNumber),
    damping: get("damping", asNumber),
    ...type === "hinge" && { axis: get("axis", axis), limit: get("limit", asNumbers) },
    ...type === "cone" && {
      limitXY: get("limit-xy", asNumber),
      limitXZ: get("limit-xz", asNumber),
      twist: get("twist", asNumber),
    },
  } as JointSpec; // `creature` checks the type and the lengths of the lists.
}

/** A child of `ears`. */
export function earSpec(node: SceneNode, own: Sheet): EarSpec {
  return { name: node.name, position: poseOf(node.matrix).position, part: own.get("part", asText) };
}

/** A child of `muscles`. */
export async function muscleSpec(
  node: SceneNode,
  own: Sheet,
  context: LoadContext,
): Promise<MuscleSpec> {
  return {
    ...earSpec(node, own),
    axis: alongArrows(node.matrix, fromBlender([0, 0, 1])),
    against: own.get("against", asText),
    strength: own.get("strength", asNumber),
    pool: await imageOf(own, "muscle", context),
  };
}

/** A child of `eyes`. */
export async function eyeSpec(
  node: SceneNode,
  own: Sheet,
  { images }: LoadContext,
): Promise<EyeSpec> {
  const { map, get, others } = settings(own, "eye", "all");
  const retinas: Record<string, Image> = {};
  for (const key of others(PROPERTIES.eye)) {
    await awaitAt('property "eye"', async () => {
      const channel = canonicalChannel("An eye", plainKey(key).replace("#", "0x"));
      if (retinas[channel]) throw new Error(`The ${channel} retina is given twice. Remove one.`);
      retinas[channel] = await images.load(at(channel, () => asText(map[key])));
    });
  }
  const [part, fov] = [get("part", asText), get("fov", asNumber)];
  return { name: node.name, ...poseOf(node.matrix), part, fov, retinas };
}
