// A body's collision shapes as MuJoCo's geoms.

import type { Creature } from "../../../model/creature/anatomy.ts";
import {
  compose,
  IDENTITY,
  length,
  type Pose,
  scale,
  subtract,
  vectorAt,
} from "../../../model/math/vector.ts";
import { memo } from "../../../model/memo.ts";
import { boundsOf, type Mesh } from "../../../model/scene/mesh.ts";
import type { BodyModel } from "../../engine.ts";
import type { CollisionShape } from "../../geometry/collision_shape.ts";
import { toZUp } from "../axes.ts";
import type { Node } from "./link_tree.ts";
import { type Attributes, digest, element, HARD, poseAttributes, PREFIX } from "./xml.ts";

/** One collision shape of a body. */
export interface GeomLayout {
  readonly part: number;
  readonly node: number;
  /** Placed in the node's frame. */
  readonly shape: CollisionShape;
  /** Its triangles, if we collide it ourselves. */
  readonly mesh: Mesh | undefined;
  /** Its least width, and the radius of a ball about its origin that holds it. */
  readonly thickness: number;
  readonly radius: number;
}

/** MuJoCo's planes cannot move, so a floor that does is a box of this side, in metres. */
const MOVING_FLOOR = 1000;

function measure(shape: CollisionShape): Pick<GeomLayout, "thickness" | "radius"> {
  switch (shape.type) {
    case "box":
      return { thickness: Math.min(...shape.size), radius: length(shape.size) / 2 };
    case "sphere":
      return { thickness: 2 * shape.radius, radius: shape.radius };
    case "capsule":
      return { thickness: 2 * shape.radius, radius: shape.radius + shape.length / 2 };
    case "cylinder": {
      const radius = Math.hypot(shape.radius, shape.length / 2);
      return { thickness: Math.min(2 * shape.radius, shape.length), radius };
    }
    case "hull":
    case "triangles": {
      const { min, max } = boundsOf(shape.type === "hull" ? shape.points : shape.mesh.positions);
      const thickness = shape.type === "hull" ? Math.min(...subtract(max, min)) : Infinity;
      return { thickness, radius: Math.hypot(...max.map((x, i) => Math.max(x, -min[i]))) };
    }
    case "halfspace":
      return { thickness: Infinity, radius: Infinity };
  }
}

function movable(shape: CollisionShape): CollisionShape {
  if (shape.type !== "halfspace") return shape;
  const below: Pose = { position: [0, -MOVING_FLOOR / 2, 0], rotation: IDENTITY };
  return {
    type: "box",
    size: [MOVING_FLOOR, MOVING_FLOOR, MOVING_FLOOR],
    ...compose(shape, below),
  };
}

/** Where the `i`th part of a node's link lies in the node. */
export function partInNode({ links }: BodyModel, { link, origin }: Node, i: number): Pose {
  const { position, rotation } = links[link].offsets[i];
  return { position: subtract(position, origin), rotation };
}

/** A body's geoms, in MuJoCo's order. */
export function geomsOf(model: BodyModel, nodes: readonly Node[], isMoved: boolean): GeomLayout[] {
  return nodes.flatMap((each, node) =>
    each.isCopy
      ? []
      : model.links[each.link].parts.flatMap((part, i) =>
        model.parts[part].shapes.map((given) => {
          const own = isMoved ? movable(given) : given;
          const shape = { ...own, ...compose(partInNode(model, each, i), own) };
          const mesh = shape.type === "triangles" ? shape.mesh : undefined;
          return { part, node, shape, mesh, ...measure(shape) };
        })
      )
  );
}

/** The mesh asset for a hull. Equal hulls share a name. */
export const hullAssetOf: (points: Float32Array) => { name: string; xml: string } = memo(
  (points: Float32Array) => {
    const corners = Array.from({ length: points.length / 3 }, (_, i) => toZUp(vectorAt(points, i)));
    const vertex = corners.flat().map((x) => x.toPrecision(9)).join(" "), name = digest(vertex);
    return { name, xml: element("mesh", { name, vertex, inertia: "convex" }) };
  },
);

function shapeAttributes(shape: CollisionShape): Attributes {
  switch (shape.type) {
    case "box":
      return { type: "box", size: toZUp(scale(shape.size, 0.5)).map(Math.abs) };
    case "sphere":
      return { type: "sphere", size: shape.radius };
    case "capsule":
    case "cylinder":
      if (shape.length === 0) return { type: "sphere", size: shape.radius };
      return { type: shape.type, size: [shape.radius, shape.length / 2] };
    case "hull":
      return { type: "mesh", mesh: hullAssetOf(shape.points).name };
    case "halfspace":
      return { type: "plane", size: [0, 0, 1] };
    case "triangles":
      // It only holds the place of the mesh.
      return { type: "sphere", size: 1, contype: 0, conaffinity: 0 };
  }
}

/** Collision bits that meet those of any MJCF geom that collides at all. */
const ALL_BITS = 0x7fffffff;

/** The element for a body's `index`th geom. */
export function geomXml({ parts }: Creature, { shape, part }: GeomLayout, index: number): string {
  return element("geom", {
    name: `${PREFIX}geom${index}`,
    contype: ALL_BITS,
    conaffinity: ALL_BITS,
    // Against an MJCF geom, the softness that its author chose holds.
    priority: -1,
    friction: parts[part].friction,
    solimp: HARD,
    ...poseAttributes(shape),
    ...shapeAttributes(shape),
  });
}
