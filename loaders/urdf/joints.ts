// A URDF's joints as ours.

import * as check from "../../model/check.ts";
import type { Range } from "../../model/creature/anatomy.ts";
import type { JointSpec } from "../../model/creature/spec.ts";
import { cross, length, normalize, type Vec3 } from "../../model/math/vector.ts";
import { fromZUp } from "../meshes/z_up.ts";
import type { LoadContext } from "../scene.ts";
import { child, children, label, type XmlElement } from "../xml/element.ts";
import type { Link } from "./tree.ts";
import { number, text, triple } from "./values.ts";

const TYPES = ["revolute", "continuous", "prismatic", "fixed", "floating", "planar", "spherical"];
const SCALAR_TYPES = TYPES.slice(0, 3);

function axisOf(joint: XmlElement): Vec3 {
  const axis = triple(child(joint, "axis"), "xyz") ?? [1, 0, 0];
  if (length(axis) > 0) return normalize(axis);
  throw new Error(`The axis of ${label(joint)} is 0 0 0. Give it a direction.`);
}

function limitOf(joint: XmlElement, unit: number, warn: LoadContext["warn"]): Range | undefined {
  const [low, high] = ["lower", "upper"].map((end) => number(child(joint, "limit"), end));
  // CAD exporters write zeros for all that their user has not filled in.
  const isBlank = !low && !high && (low === undefined || !number(child(joint, "limit"), "effort"));
  if (isBlank || (low ?? 0) > (high ?? 0)) {
    warn(`${label(joint)} has no lower limit below an upper one, so it moves without limit.`);
    return undefined;
  }
  if (low === high) warn(`${label(joint)} has equal limits, so it cannot move.`);
  // Some write the largest number that there is, for no limit.
  const bounded = (end = 0): number => unit * Math.min(Math.max(end, -1e9), 1e9);
  return Math.min(-bounded(low), bounded(high)) >= 1e6 ? undefined : [bounded(low), bounded(high)];
}

/** Lengths are multiplied by the option `scale`, and angles are not. */
function unitOf(joint: XmlElement, { scale }: LoadContext): number {
  return joint.attributes.type === "prismatic" ? scale : 1;
}

function mimicOf(joint: XmlElement, robot: XmlElement, context: LoadContext): JointSpec["mimic"] {
  const mimic = child(joint, "mimic");
  if (!mimic) return undefined;
  const name = text(mimic, "joint");
  const leader = children(robot, "joint").find((each) => text(each, "name") === name);
  if (!leader || leader === joint || !SCALAR_TYPES.includes(text(leader, "type"))) {
    context.warn(
      `${label(joint)} mimics "${name}", which is no other moving joint, so it is free.`,
    );
    return undefined;
  }
  const unit = unitOf(joint, context);
  return {
    joint: name,
    multiplier: (number(mimic, "multiplier") ?? 1) * unit / unitOf(leader, context),
    offset: (number(mimic, "offset") ?? 0) * unit,
  };
}

/** Two sliders and a hinge, through two frames that are named after the sliders. */
function planarJoints(common: JointSpec, normal: Vec3): JointSpec[] {
  const { name, parts } = common;
  // The plane's first axis is the file's X, or its Y where X is the normal.
  const side = cross(normal, Math.abs(normal[0]) < 0.999 ? [1, 0, 0] : [0, 1, 0]);
  const second = normalize(side);
  const [x, y] = [`${name}-x`, `${name}-y`];
  return [
    {
      ...common,
      name: x,
      type: "slider",
      axis: fromZUp(cross(second, normal)),
      parts: [parts![0], x],
    },
    { ...common, name: y, type: "slider", axis: fromZUp(second), parts: [x, y] },
    { ...common, type: "hinge", axis: fromZUp(normal), parts: [y, parts![1]] },
  ];
}

/** The joints that hold a link to its parent: none if it floats, and three if it is planar. */
export function jointsOf(link: Link, robot: XmlElement, context: LoadContext): JointSpec[] {
  const { joint, parent } = link;
  if (!joint || !parent) return [];
  const parts = [parent.name, link.name] as const;
  const weld = {
    name: text(joint, "name"),
    type: "weld",
    ...link.pose,
    parts,
    collide: false,
  } as const;
  const [damping, friction] = ["damping", "friction"]
    .map((name) => number(child(joint, "dynamics"), name) ?? 0);
  const moving = { ...weld, damping, friction };
  const type = text(joint, "type");
  switch (type) {
    case "fixed":
      return [weld];
    case "floating":
      return [];
    case "planar":
      return planarJoints(moving, axisOf(joint));
    case "spherical":
    case "ball":
      return [{ ...moving, type: "point" }];
    case "revolute":
    case "continuous":
    case "prismatic":
      return [{
        ...moving,
        type: type === "prismatic" ? "slider" : "hinge",
        axis: fromZUp(axisOf(joint)),
        limit: type === "continuous"
          ? undefined
          : limitOf(joint, unitOf(joint, context), context.warn),
        mimic: mimicOf(joint, robot, context),
      }];
    default:
      throw check.unknownName(label(joint), "type", type, TYPES);
  }
}
