// A URDF's links as a tree, each with its pose when every joint is at 0.

import * as check from "../../model/check.ts";
import { checkLimit, LIMITS } from "../../model/limits.ts";
import { compose, ORIGIN, type Pose } from "../../model/math/vector.ts";
import { checkNodeDepth } from "../scene.ts";
import { children, label, type XmlElement } from "../xml/element.ts";
import { originOf, requiredChild, text } from "./values.ts";

/** A link in its place. */
export interface Link {
  readonly name: string;
  readonly tag: XmlElement;
  readonly pose: Pose;
  readonly depth: number;
  /** The root has neither. */
  readonly parent?: Link;
  readonly joint?: XmlElement;
}

function byName(robot: XmlElement, kind: "link" | "joint"): Map<string, XmlElement> {
  const named = new Map<string, XmlElement>();
  for (const tag of children(robot, kind)) {
    const name = text(tag, "name");
    if (named.has(name)) throw new Error(`${label(tag)} has another ${kind}'s name. Rename one.`);
    named.set(name, tag);
  }
  checkLimit(`The number of ${kind}s`, named.size, LIMITS.nodes, "Split the model.");
  return named;
}

/** The robot's links, each after its parent. */
export function linkTree(robot: XmlElement, unit: number): Link[] {
  const tags = byName(robot, "link");
  if (tags.size === 0) {
    throw new Error(
      "The robot has no links. If this file only defines macros, load one that uses them.",
    );
  }
  const endOf = (joint: XmlElement, end: "parent" | "child"): string => {
    const name = text(requiredChild(joint, end), "link");
    if (tags.has(name)) return name;
    throw check.unknownName(`For ${label(joint)}, the robot`, "link", name, [...tags.keys()]);
  };
  const joints = [...byName(robot, "joint").values()];
  const below = Map.groupBy(joints, (joint) => endOf(joint, "parent"));
  const above = Map.groupBy(joints, (joint) => endOf(joint, "child"));
  for (const [name, [first, second]] of above) {
    if (!second) continue;
    throw new Error(
      `The link "${name}" is the child of both ${label(first)} and ${label(second)}. ` +
        "A URDF is a tree: remove one.",
    );
  }
  const roots = [...tags.keys()].filter((name) => !above.has(name));
  if (roots.length > 1) {
    throw new Error(`The links ${check.listed(roots)} have no parent. Join all but one by joints.`);
  }
  const links = roots.map((name): Link => ({ name, tag: tags.get(name)!, pose: ORIGIN, depth: 0 }));
  for (const parent of links) {
    for (const joint of below.get(parent.name) ?? []) {
      const name = endOf(joint, "child"), depth = checkNodeDepth(parent.depth + 1);
      const pose = compose(parent.pose, originOf(joint, unit));
      links.push({ name, tag: tags.get(name)!, pose, depth, parent, joint });
    }
  }
  for (const { name } of links) tags.delete(name);
  if (tags.size === 0) return links;
  throw new Error(`The joints of ${check.listed([...tags.keys()])} form a loop. Remove one.`);
}
