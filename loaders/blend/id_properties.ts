// Blender's custom properties as plain data.

import { checkNesting } from "../properties/notation.ts";
import type { Struct } from "./struct.ts";

const [STRING, INT, FLOAT, ARRAY, GROUP, DATABLOCK, DOUBLE, LIST, BOOLEAN] = [
  0,
  1,
  2,
  5,
  6,
  7,
  8,
  9,
  10,
];

const ELEMENTS: Readonly<Record<number, string>> = {
  [INT]: "int",
  [FLOAT]: "float",
  [DOUBLE]: "double",
  [BOOLEAN]: "char",
};

/** Add-ons keep whole meshes in properties. No list that Cortex reads is near so long. */
const MAX_LIST_LENGTH = 1024;

function valueOf(property: Struct, depth: number): unknown {
  checkNesting(depth);
  const data = property.inner("data");
  const [type, length] = [
    property.number("type"),
    Math.min(property.count("len"), MAX_LIST_LENGTH),
  ];
  if (!data) return null;
  if (type === STRING) return data.text("pointer");
  if (type === GROUP) return groupOf(property, depth);
  if (type === BOOLEAN) return data.number("val") !== 0;
  if (ELEMENTS[type]) return data.punned("val", ELEMENTS[type]);
  if (type === LIST) return data.array("pointer", length).map((item) => valueOf(item, depth + 1));
  const target = data.follow("pointer");
  if (type === DATABLOCK && target) {
    const isOnDisk = target.block.code === "IM" && !target.follow("packedfile");
    return isOnDisk && target.text("name") || target.name;
  }
  const element = ELEMENTS[property.number("subtype")];
  if (type !== ARRAY || !element) return null;
  property.file.spend(length);
  return Array.from(target?.raw(element, length) ?? []);
}

/** The members of a group of properties. A pointer gives an object's name, or an image's path. */
export function groupOf(group: Struct | undefined, depth = 0): Record<string, unknown> {
  const members = (group?.inner("data")?.list("group") ?? [])
    .filter((member) => member.text("name") !== "_RNA_UI");
  return Object.fromEntries(members.map((each) => [each.text("name"), valueOf(each, depth + 1)]));
}

/** The custom properties of an object or a mesh. */
export function propertiesOf(datablock: Struct | undefined): Record<string, unknown> {
  return groupOf(datablock?.inner("id")?.follow("properties"));
}
