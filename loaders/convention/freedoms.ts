// The joint that allows given ways to move, and no others.

import type { JointAxis } from "../../model/creature/anatomy.ts";
import type { JointSpec } from "../../model/creature/spec.ts";
import { invert, type Pose, rotate, type Vec3 } from "../../model/math/vector.ts";
import { type Freedom, LOCKED, type Range, type SceneNode } from "../scene.ts";
import { alongArrows } from "./frame.ts";

/** What a joint has whatever its type. */
export type JointPlace = Pose & Pick<JointSpec, "name" | "parts" | "collide">;

/** The angles of a cone about its X, Y and Z. */
const ANGLES: readonly JointAxis[] = ["roll", "heading", "pitch"];

/** The same range, counted the other way. */
export const reversed = ([low, high]: Range): Range => [0 - high, 0 - low];

/** The angle of a cone that turns most nearly about `axis`, and how nearly: from −1 to 1. */
export function angleAbout(axis: Vec3): { angle: JointAxis; alignment: number } {
  const sizes = axis.map(Math.abs);
  const index = sizes.indexOf(Math.max(...sizes));
  return { angle: ANGLES[index], alignment: axis[index] };
}

function springOf(freedoms: readonly Freedom[], name: string, warn: (text: string) => void) {
  const springs = freedoms.map(({ spring }) => spring ?? { stiffness: 0, damping: 0 });
  const mean = (field: "stiffness" | "damping"): number => {
    const values = springs.map((spring) => spring[field]);
    if (values.some((value) => value !== values[0])) {
      warn(`The springs of "${name}" differ between its axes. Each axis gets their mean.`);
    }
    return values.reduce((a, b) => a + b) / values.length;
  };
  return { stiffness: mean("stiffness"), damping: mean("damping") };
}

/** The joint for no freedom, for one slide, or for up to three turns about a node's own axes. */
export function jointAllowing(
  node: SceneNode,
  place: JointPlace,
  freedoms: readonly Freedom[],
  warn: (message: string) => void,
): JointSpec {
  if (freedoms.length === 0) return { ...place, type: "weld" };
  const axisOf = ({ axis }: Freedom): Vec3 =>
    rotate(invert(place.rotation), alongArrows(node.matrix, axis));
  const isLimited = ({ range }: Freedom): boolean => range.every(Number.isFinite);
  const common = { ...place, ...springOf(freedoms, node.name, warn) };
  if (freedoms.length === 1) {
    const [only] = freedoms;
    const type = only.kind === "slide" ? "slider" : "hinge";
    return { ...common, type, axis: axisOf(only), limit: isLimited(only) ? only.range : undefined };
  }
  if (freedoms.length === 3 && !freedoms.some(isLimited)) return { ...common, type: "point" };
  const ranges: Partial<Record<JointAxis, Range>> = {
    heading: LOCKED,
    pitch: LOCKED,
    roll: LOCKED,
  };
  for (const freedom of freedoms) {
    const { angle, alignment } = angleAbout(axisOf(freedom));
    if (isLimited(freedom)) ranges[angle] = alignment > 0 ? freedom.range : reversed(freedom.range);
    else delete ranges[angle];
  }
  return { ...common, type: "cone", ranges };
}
