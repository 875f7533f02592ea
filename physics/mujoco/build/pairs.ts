// Which of a body's own links collide. MuJoCo never collides a parent with its child, so those
// geoms are listed as pairs.

import {
  add,
  cross,
  dot,
  normalize,
  relativeTo,
  rotate,
  scale,
  subtract,
  toOuter,
  type Vec3,
  vectorAt,
} from "../../../model/math/vector.ts";
import type { BodyModel } from "../../engine.ts";
import { convexBox } from "../../geometry/convex.ts";
import type { GeomLayout } from "./geoms.ts";
import type { JointLayout } from "./joints.ts";
import { type Node, nodesByLink } from "./link_tree.ts";
import { element, HARD, PREFIX } from "./xml.ts";

/** A box or hull as corners and triangles, in its node's frame. */
function polyhedronOf(
  { shape }: GeomLayout,
): { corners: Vec3[]; indices: Uint32Array } | undefined {
  if (shape.type !== "box" && shape.type !== "hull") return undefined;
  const { points, indices } = shape.type === "box" ? convexBox(shape.size) : shape;
  const corner = (_: unknown, i: number): Vec3 => toOuter(shape, vectorAt(points, i));
  return { corners: Array.from({ length: points.length / 3 }, corner), indices };
}

/** The least of `a·cos(angle) + b·sin(angle)` between two angles. */
function leastOfWave(a: number, b: number, low: number, high: number): number {
  const trough = Math.atan2(-b, -a), turns = Math.ceil((low - trough) / (2 * Math.PI));
  if (trough + 2 * Math.PI * turns <= high) return -Math.hypot(a, b);
  return Math.min(...[low, high].map((angle) => a * Math.cos(angle) + b * Math.sin(angle)));
}

/** Whether one face of `parent` keeps `child` off it over the whole range of the hinge between. */
function staysClear(
  nodes: readonly Node[],
  { joint, node, frame, axis }: JointLayout,
  parent: GeomLayout,
  child: GeomLayout,
): boolean {
  const [fixed, swung] = [parent, child].map(polyhedronOf);
  if (joint.type !== "hinge" || !joint.limit || !fixed || !swung) return false;
  const [low, high] = joint.limit, inChild = relativeTo(nodes[node].rest, nodes[parent.node].rest);
  return Array.from({ length: fixed.indices.length / 3 }).some((_, face) => {
    const [a, b, c] = vectorAt(fixed.indices, face).map((i) => fixed.corners[i]);
    const normal = rotate(inChild.rotation, normalize(cross(subtract(b, a), subtract(c, a))));
    const origin = toOuter(inChild, a);
    return swung.corners.every((corner) => {
      const arm = subtract(corner, frame.position), along = scale(axis, dot(axis, arm));
      const middle = dot(normal, subtract(add(frame.position, along), origin));
      const [cos, sin] = [subtract(arm, along), cross(axis, arm)].map((way) => dot(normal, way));
      return middle + leastOfWave(cos, sin, low, high) > 0;
    });
  });
}

/** The contents of the `contact` element for a body. */
export function pairsXml(
  { excluded, links }: BodyModel,
  nodes: readonly Node[],
  joints: readonly JointLayout[],
  geoms: readonly GeomLayout[],
): string {
  const byLink = nodesByLink(nodes), byNode = Map.groupBy(geoms, ({ node }) => node);
  const nameOf = (geom: GeomLayout): string => `${PREFIX}geom${geoms.indexOf(geom)}`;
  const exclusion = (pair: readonly number[]): string => {
    const [body1, body2] = pair.toSorted((a, b) => a - b).map((node) => `${PREFIX}${node}`);
    return element("exclude", { body1, body2 });
  };
  const elements = new Set(excluded.map((pair) => exclusion(pair.map((link) => byLink[link]))));
  for (const layout of joints) {
    const { parent, isCopy, link } = nodes[layout.node], both = exclusion([parent, layout.node]);
    if (isCopy || links[link].isFixed || elements.has(both)) continue;
    elements.add(both);
    for (const first of byNode.get(parent) ?? []) {
      for (const second of byNode.get(layout.node) ?? []) {
        if (first.mesh || staysClear(nodes, layout, first, second)) continue;
        elements.add(
          element("pair", { geom1: nameOf(first), geom2: nameOf(second), solimp: HARD }),
        );
      }
    }
  }
  return [...elements].join("");
}
