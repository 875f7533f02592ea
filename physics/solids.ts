// What each part is felt as, and what it collides as.

import type { Part, Primitive, Shape } from "../model/creature/anatomy.ts";
import { shapesOf } from "../model/creature/shapes.ts";
import {
  add,
  compose,
  IDENTITY,
  ORIGIN,
  rotationBetween,
  scale,
  subtract,
  type Vec3,
} from "../model/math/vector.ts";
import { memo } from "../model/memo.ts";
import { boundsOf, type Mesh } from "../model/scene/mesh.ts";
import type { CollisionShape } from "./geometry/collision_shape.ts";
import { type Convex, convexHull } from "./geometry/convex.ts";
import { fitRound } from "./geometry/fit_round.ts";
import type { Round } from "./geometry/round.ts";
import { convexPiece, fromPieces, type Piece, type Solid } from "./geometry/solid.ts";
import { hullOf, pieceOf, placedPiece } from "./geometry/shape_pieces.ts";
import { decompose } from "./rapier/decomposition.ts";

const Y: Vec3 = [0, 1, 0];
/** Farther than anything can be simulated in 32-bit floats. */
const ENDLESS = 1e7;
/** An engine's cost grows with a hull's corners. With so many a smooth one is within 1% of its size. */
const MAX_COLLIDING_CORNERS = 256;

const decompositionOf = memo((mesh: Mesh): Convex[] =>
  decompose(mesh).map((each) => convexHull(each))
);

function piecesOf(shape: Shape): Piece[] {
  if (shape.type !== "decomposition") return [pieceOf(shape)];
  return decompositionOf(shape.mesh).map((convex) => placedPiece(convex, shape));
}

/** What a part is felt as, and what rays meet. */
export const solidOf: (part: Part) => Solid = memo((part: Part): Solid => {
  if (part.collider.type !== "ground") return fromPieces(shapesOf(part).flatMap(piecesOf));
  const box = Float64Array.of(-ENDLESS, -ENDLESS, -ENDLESS, ENDLESS, 0, ENDLESS);
  const { positions: points, indices } = part.mesh;
  return fromPieces([convexPiece({ points, indices, planes: Float64Array.of(0, 1, 0, 0) }, box)]);
});

function roundShape({ type, centre, axis, radius, halfLength }: Round): CollisionShape {
  const primitive: Primitive = type === "sphere"
    ? { type, radius }
    : { type, radius, length: 2 * halfLength };
  return { ...primitive, position: centre, rotation: rotationBetween(Y, axis) };
}

/** The simplest shape that a hull can collide as. */
const simplified = memo((hull: Convex): CollisionShape => {
  const { min, max } = boundsOf(hull.points);
  const isCorner = (value: number, i: number): boolean =>
    value === min[i % 3] || value === max[i % 3];
  if (hull.points.length === 24 && hull.points.every(isCorner)) {
    const position = scale(add(min, max), 0.5);
    return { type: "box", size: subtract(max, min), position, rotation: IDENTITY };
  }
  const round = fitRound(hull);
  if (round) return roundShape(round);
  const isDense = hull.points.length > 3 * MAX_COLLIDING_CORNERS;
  const { points, indices } = isDense ? convexHull(hull.points, MAX_COLLIDING_CORNERS) : hull;
  return { ...ORIGIN, type: "hull", points, indices };
});

function collidingAs(shape: Shape): CollisionShape[] {
  const placed = (hull: Convex): CollisionShape => {
    const simple = simplified(hull);
    return { ...simple, ...compose(shape, simple) };
  };
  switch (shape.type) {
    case "box":
    case "sphere":
    case "capsule":
    case "cylinder":
      return [shape];
    case "hull":
      return [placed(hullOf(shape.mesh))];
    case "decomposition":
      return decompositionOf(shape.mesh).map(placed);
    case "triangles":
      return [{ ...shape, type: "triangles" }];
  }
}

/** What a part collides as, if it is physical. */
export const collisionShapesOf: (part: Part) => readonly CollisionShape[] = memo((part: Part) =>
  part.collider.type === "ground"
    ? [{ ...ORIGIN, type: "halfspace" }]
    : shapesOf(part).flatMap(collidingAs)
);
