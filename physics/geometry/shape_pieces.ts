// A model's shapes as the pieces of a solid.

import type { Shape } from "../../model/creature/anatomy.ts";
import { movedMesh } from "../../model/creature/shapes.ts";
import { IDENTITY, type Pose, rotate } from "../../model/math/vector.ts";
import { memo } from "../../model/memo.ts";
import type { Mesh } from "../../model/scene/mesh.ts";
import { type Convex, convexBox, convexHull, movedConvex } from "./convex.ts";
import { convexPiece, type Piece } from "./solid.ts";

/** The hull of a mesh. */
export const hullOf: (mesh: Mesh) => Convex = memo((mesh: Mesh) => convexHull(mesh.positions));

function isAtOrigin({ position, rotation }: Pose): boolean {
  return position.every((x) => x === 0) && rotation.every((x, i) => x === IDENTITY[i]);
}

/** A convex solid that is given in `frame`, as a piece. */
export function placedPiece(convex: Convex, frame: Pose): Piece {
  return convexPiece(isAtOrigin(frame) ? convex : movedConvex(convex, frame));
}

/** A shape as one piece. A concave one stays a mesh. */
export function pieceOf(shape: Shape): Piece {
  switch (shape.type) {
    case "box":
      return placedPiece(convexBox(shape.size), shape);
    case "sphere":
    case "capsule":
    case "cylinder": {
      const { type, radius, position: centre } = shape;
      const halfLength = shape.type === "sphere" ? 0 : shape.length / 2;
      return { type, centre, axis: rotate(shape.rotation, [0, 1, 0]), radius, halfLength };
    }
    case "hull":
      return placedPiece(hullOf(shape.mesh), shape);
    case "decomposition":
    case "triangles":
      return { type: "mesh", mesh: isAtOrigin(shape) ? shape.mesh : movedMesh(shape.mesh, shape) };
  }
}
