// The solid of each part.

import type { Part } from "../model/creature/anatomy.ts";
import { memo } from "../model/memo.ts";
import type { Mesh } from "../model/scene/mesh.ts";
import { type Convex, convexBox, convexHull } from "./geometry/convex.ts";
import { boxOf, fromPieces, type Solid } from "./geometry/solid.ts";
import { decompose } from "./rapier/decomposition.ts";

/** The hull of a mesh. */
export const hullOf: (mesh: Mesh) => Convex = memo((mesh: Mesh) => convexHull(mesh.positions));

const decompositionOf = memo((mesh: Mesh): Convex[] => decompose(mesh).map(convexHull));

/** Farther than anything can be simulated in 32-bit floats. */
const ENDLESS = 1e7;

/** The solid of a part. */
export const solidOf: (part: Part) => Solid = memo(({ collider, mesh }: Part): Solid => {
  switch (collider.type) {
    case "box":
      return fromPieces([convexBox(collider.size)]);
    case "ground": {
      const box = Float64Array.of(-ENDLESS, -ENDLESS, -ENDLESS, ENDLESS, 0, ENDLESS);
      const pieces = [{ points: mesh.positions, planes: Float64Array.of(0, 1, 0, 0) }];
      return { box, radius: 0, pieces, mesh: undefined };
    }
    case "hull":
      return fromPieces([hullOf(mesh)]);
    case "decomposition":
      return fromPieces(decompositionOf(mesh));
    case "sphere": {
      const r = collider.radius;
      return { box: Float64Array.of(-r, -r, -r, r, r, r), radius: r, pieces: [], mesh: undefined };
    }
    case "triangles":
      return { box: boxOf(mesh), radius: 0, pieces: [], mesh };
  }
});
