// Reads the numbers and names in a URDF's attributes.

import { axisAngle, multiply, type Pose, scale, type Vec3 } from "../../model/math/vector.ts";
import { fromZUp, rotationFromZUp } from "../meshes/z_up.ts";
import { child, label, type XmlElement } from "../xml/element.ts";

const NUMBER = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;

/** An attribute that must be there. */
export function text(tag: XmlElement, name: string): string {
  const value = tag.attributes[name]?.trim();
  if (!value) throw new Error(`${label(tag)} needs the attribute "${name}".`);
  return value;
}

/** A child that must be there. */
export function requiredChild(tag: XmlElement, name: string): XmlElement {
  const found = child(tag, name);
  if (!found) throw new Error(`${label(tag)} needs a <${name}>.`);
  return found;
}

/** An attribute's numbers, if it is there. There must be as many as one of `counts`. */
export function numbers(
  tag: XmlElement | undefined,
  name: string,
  ...counts: number[]
): number[] | undefined {
  const typed = tag?.attributes[name]?.trim();
  if (!typed) return undefined;
  // A comma between digits could be a decimal one, so only a comma before a space separates.
  const words = typed.split(/,?\s+/);
  const values = words.map((word) => NUMBER.test(word) ? Number(word) : NaN);
  if (counts.includes(values.length) && values.every(Number.isFinite)) return values;
  const wanted = counts[0] === 1 ? "a number" : `${counts[0]} numbers with spaces between them`;
  const remedy = typed.includes(",") ? " Write decimals with a point." : "";
  throw new Error(
    `${label(tag!)}: "${name}" must be ${wanted}, but is "${typed.slice(0, 100)}".${remedy}`,
  );
}

/** An attribute's one number, if it is there. */
export function number(tag: XmlElement | undefined, name: string): number | undefined {
  return numbers(tag, name, 1)?.[0];
}

/** An attribute's three numbers, in the file's axes, if it is there. */
export function triple(tag: XmlElement | undefined, name: string): Vec3 | undefined {
  return numbers(tag, name, 3) as Vec3 | undefined;
}

/** The `<origin>` of a tag, in our axes, with its lengths multiplied by `unit`. */
export function originOf(tag: XmlElement | undefined, unit: number): Pose {
  const origin = child(tag, "origin");
  const [roll, pitch, yaw] = triple(origin, "rpy") ?? [0, 0, 0];
  const tilt = multiply(axisAngle([0, 1, 0], pitch), axisAngle([1, 0, 0], roll));
  const [x, y, z, w] = numbers(origin, "quat_xyzw", 4) ?? multiply(axisAngle([0, 0, 1], yaw), tilt);
  const size = Math.hypot(x, y, z, w);
  return {
    position: scale(fromZUp(triple(origin, "xyz") ?? [0, 0, 0]), unit),
    rotation: rotationFromZUp([x / size, y / size, z / size, w / size]),
  };
}
