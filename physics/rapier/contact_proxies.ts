// Rapier lets a face touch with only its first four corners. On a cylinder's end those lie side by
// side, so it tips and sinks through the floor. Each such face therefore gets proxies: pyramids
// inside the hull, whose four corners are spread around the face.

import { ConvexHull, THREE } from "../../deps.ts";
import { memo } from "../../model/memo.ts";
import {
  add,
  cross,
  dot,
  perpendicular,
  scale,
  type Vec3,
  vectorAt,
  ZERO,
} from "../../model/math/vector.ts";
import { type Convex, convexHull } from "../geometry/convex.ts";
import { farthest } from "../geometry/quickhull.ts";

/** Rapier takes triangles whose normals' dot product is above this for one face. */
const COPLANAR = 1 - 3.5e-4;
/** A face with less than this share of the hull's area cannot sink far. */
const MIN_SHARE = 0.03;
/** Three proxies reach twelve points of a rim. */
const TURNS = [0, Math.PI / 6, Math.PI / 3];

function proxiesUnder(corners: readonly Vec3[], normal: Vec3, apex: Vec3): Convex[] {
  const across = perpendicular(normal), along = cross(normal, across);
  const reached = new Set<Vec3>();
  return TURNS.flatMap((turn) => {
    const known = reached.size;
    const base = [0, 1, 2, 3].map((quarter) => {
      const angle = turn + quarter * Math.PI / 2;
      const way = add(scale(across, Math.cos(angle)), scale(along, Math.sin(angle)));
      return farthest(corners, (corner) => dot(corner, way));
    });
    for (const corner of base) reached.add(corner);
    return reached.size > known ? [convexHull([...base, apex].flat())] : [];
  });
}

/** The proxies that a hull needs. */
export const contactProxiesOf: (points: Float32Array) => Convex[] = memo((points: Float32Array) => {
  const corners = Array.from({ length: points.length / 3 }, (_, i) => vectorAt(points, i));
  const middle = scale(corners.reduce(add, ZERO), 1 / corners.length);
  const { faces } = new ConvexHull().setFromPoints(corners.map((at) => new THREE.Vector3(...at)));
  const total = faces.reduce((sum, { area }) => sum + area, 0), proxies: Convex[] = [];
  let left = faces.toSorted((a, b) => b.area - a.area);
  // The faces that matter hold some of the largest triangles.
  for (let tries = 0; tries < 64 && left.length > 0; tries++) {
    const { normal } = left[0];
    const face = new Set(left.filter((other, i) => i === 0 || other.normal.dot(normal) > COPLANAR));
    left = left.filter((other) => !face.has(other));
    const rim = new Set(
      [...face].flatMap(({ edge }) =>
        [edge, edge.next, edge.prev].map((side) => side.head().point)
      ),
    );
    const area = [...face].reduce((sum, { area }) => sum + area, 0);
    if (rim.size <= 4 || area < MIN_SHARE * total) continue;
    proxies.push(
      ...proxiesUnder([...rim].map((point) => point.toArray()), normal.toArray(), middle),
    );
  }
  return proxies;
});
