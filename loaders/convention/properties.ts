// The properties that each kind of node may have, and ways to read them that all kinds share.

import type { Image } from "../../model/media/media.ts";
import { at, awaitAt } from "../errors.ts";
import { type PropertyReader, propertyReader } from "../properties/reader.ts";
import { asMap, asText } from "../properties/values.ts";
import type { LoadContext } from "../scene.ts";

const OF_ANY_JOINT = ["type", "parts", "collide"];
const OF_MOVING_JOINT = [...OF_ANY_JOINT, "stiffness", "damping", "friction", "motor"];
const OF_HINGE = [...OF_MOVING_JOINT, "axis", "limit", "mimic"];

/** The settings of each type of joint. */
export const JOINT_SETTINGS: ReadonlyMap<string, readonly string[]> = new Map([
  ["point", OF_MOVING_JOINT],
  ["hinge", OF_HINGE],
  ["cone", [...OF_MOVING_JOINT, "limit-xy", "limit-xz", "twist", "heading", "pitch", "roll"]],
  ["slider", OF_HINGE],
  ["weld", OF_ANY_JOINT],
]);

/** By the node's role. */
export const PROPERTIES = {
  part: ("mass touch scale uv friction restitution physical tags concave shape inertia root " +
    "centre-of-mass center-of-mass").split(" "),
  collider: ["collider"],
  joint: ["joint", ...new Set([...JOINT_SETTINGS.values()].flat())],
  muscle: ["muscle", "strength", "part", "against"],
  eye: ["eye", "fov", "part"],
  ear: ["ear", "part"],
};

/** The image that a property names, if it is there. */
export async function imageOf(
  own: PropertyReader,
  key: string,
  { images }: LoadContext,
): Promise<Image | undefined> {
  const reference = own.get(key, asText);
  if (reference === undefined) return undefined;
  return await awaitAt(`property "${key}"`, () => images.load(reference));
}

/** The map in property `key`. Its settings may also be properties of their own, beside it. */
export function settings(
  own: PropertyReader,
  key: string,
  shorthand: string,
): PropertyReader & { readonly map: Record<string, unknown> } {
  const map = own.get(key, (typed) => asMap(typed, shorthand)) ?? {};
  const inner = propertyReader(map);
  const get: PropertyReader["get"] = (name, convert) =>
    at(`property "${key}"`, () => inner.get(name, convert)) ?? own.get(name, convert);
  return { map, get, has: (name) => inner.has(name) || own.has(name), others: inner.others };
}

/** `object` without its undefined fields, so that spreading it overrides only what was given. */
export function given<Fields extends object>(object: Fields): Partial<Fields> {
  const entries = Object.entries(object).filter(([, value]) => value !== undefined);
  return Object.fromEntries(entries) as Partial<Fields>;
}
