// What the properties of muscles, eyes and ears mean.

import { canonicalChannel } from "../../model/creature/retina.ts";
import type { EarSpec, EyeSpec, MuscleSpec } from "../../model/creature/spec.ts";
import type { Image } from "../../model/media/media.ts";
import { at, awaitAt } from "../errors.ts";
import { plainKey, type PropertyReader } from "../properties/reader.ts";
import { asNumber, asNumbers, asText } from "../properties/values.ts";
import type { LoadContext, SceneNode } from "../scene.ts";
import { alongArrows, fromBlender, poseOf } from "./frame.ts";
import { imageOf, PROPERTIES, settings } from "./properties.ts";

/** An ear. */
export function earSpec(node: SceneNode, own: PropertyReader): EarSpec {
  return { name: node.name, position: poseOf(node.matrix).position, part: own.get("part", asText) };
}

/** The count or the weights of a muscle's neurons, unless the property names an image. */
function neuronsIn(typed: unknown): number | number[] | undefined {
  const text = typeof typed === "string" ? asText(typed) : undefined;
  if (Array.isArray(typed) || text?.startsWith("[") && text.endsWith("]")) return asNumbers(typed);
  return typeof typed === "number" || /^\d+$/.test(text ?? "") ? asNumber(typed) : undefined;
}

/** A muscle. */
export async function muscleSpec(
  node: SceneNode,
  own: PropertyReader,
  context: LoadContext,
): Promise<MuscleSpec> {
  return {
    ...earSpec(node, own),
    axis: alongArrows(node.matrix, fromBlender([0, 0, 1])),
    against: own.get("against", asText),
    strength: own.get("strength", asNumber),
    pool: own.get("muscle", neuronsIn) ?? await imageOf(own, "muscle", context),
  };
}

/** An eye. */
export async function eyeSpec(
  node: SceneNode,
  own: PropertyReader,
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
