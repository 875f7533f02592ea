import type { THREE } from "../../deps.ts";
import {
  add,
  cross,
  dot,
  length,
  normalize,
  perpendicular,
  type Pose,
  rotate,
  scale,
  subtract,
  toOuter,
  type Vec3,
  vectorAt,
} from "../../model/math/vector.ts";
import { boundsOf } from "../../model/scene/mesh.ts";
import { farthest, hullFaces } from "./quickhull.ts";

/** A convex solid: its corners, and the planes that bound it. */
export interface Convex {
  readonly points: Float32Array;
  /** Three corners for each triangle, anticlockwise from outside. */
  readonly indices: Uint32Array;
  /** An outward unit normal and an offset for each face: `n · p ≤ offset` holds inside. */
  readonly planes: Float64Array;
}

/** Engines fail on a hull without volume, so a flat one gets this share of its width. */
const MIN_THICKNESS = 2e-3;
/** The width that a mere point is given, in metres. */
const MIN_WIDTH = 1e-4;

/** The points, spread out along any direction in which they have no extent. */
function thickened(points: Vec3[]): Vec3[] {
  const a = farthest(points, (p) => length(subtract(p, points[0])));
  const span = subtract(farthest(points, (p) => length(subtract(p, a))), a);
  const along: Vec3 = length(span) > 0 ? normalize(span) : [1, 0, 0];
  const offLine = (p: Vec3): Vec3 => cross(along, subtract(p, a));
  const widest = offLine(farthest(points, (p) => length(offLine(p))));
  const normal = length(widest) > 1e-9 ? normalize(widest) : perpendicular(along);
  const least = Math.max(MIN_WIDTH, MIN_THICKNESS * length(span));
  for (const axis of [along, cross(normal, along), normal]) {
    const extent = dot(axis, farthest(points, (p) => dot(axis, p))) -
      dot(axis, farthest(points, (p) => -dot(axis, p)));
    if (extent >= least / 2) continue;
    const offset = scale(axis, least / 2);
    points = points.flatMap((p) => [add(p, offset), subtract(p, offset)]);
  }
  return points;
}

/** A hull keeps no more corners than this, so that a dense mesh is felt as fast as a plain one. */
const MAX_CORNERS = 2048;
/** Points within this share of a hull's size from it are off its faces by rounding alone. */
const ROUNDING = 2e-7;

/** The convex hull of a flat list of points, with the corners that matter most. It has some volume. */
export function convexHull(positions: ArrayLike<number>, maxCorners = MAX_CORNERS): Convex {
  const points = Array.from({ length: positions.length / 3 }, (_, i) => vectorAt(positions, i));
  const { min, max } = boundsOf(positions), tolerance = ROUNDING * length(subtract(max, min));
  const corners = new Map<THREE.Vector3, number>(),
    planes = new Map<string, number[]>(),
    indices = [];
  for (
    const { edge, normal, constant, area } of hullFaces(thickened(points), {
      maxCorners,
      tolerance,
    })
  ) {
    for (const side of [edge, edge.next, edge.prev]) {
      const { point } = side.head();
      if (!corners.has(point)) corners.set(point, corners.size);
      indices.push(corners.get(point)!);
    }
    // The triangles of one flat face share a plane, and it need be tested only once.
    const key = normal.toArray().map((part) => Math.round(part * 1e5)).join();
    if (area > 0) planes.set(key, [normal.x, normal.y, normal.z, constant]);
  }
  return {
    points: Float32Array.from([...corners.keys()].flatMap((corner) => corner.toArray())),
    indices: Uint32Array.from(indices),
    planes: Float64Array.from([...planes.values()].flat()),
  };
}

/** A convex solid given in `frame`, in the space that holds the frame. */
export function movedConvex(convex: Convex, frame: Pose): Convex {
  const points = convex.points.slice(), planes = convex.planes.slice();
  for (let i = 0; i < points.length / 3; i++) {
    points.set(toOuter(frame, vectorAt(points, i)), 3 * i);
  }
  for (let p = 0; p < planes.length; p += 4) {
    const normal = rotate(frame.rotation, [planes[p], planes[p + 1], planes[p + 2]]);
    planes.set([...normal, planes[p + 3] + dot(normal, frame.position)], p);
  }
  return { ...convex, points, planes };
}

const BOX_FACES = [[1, 3, 7, 5], [0, 4, 6, 2], [2, 6, 7, 3], [0, 1, 5, 4], [4, 5, 7, 6], [
  0,
  2,
  3,
  1,
]];
const BOX_TRIANGLES = Uint32Array.from(BOX_FACES.flatMap(([a, b, c, d]) => [a, b, c, a, c, d]));

/** A box of the given full extents, about the origin. */
export function convexBox(size: Vec3): Convex {
  const [x, y, z] = scale(size, 0.5);
  const points = new Float32Array(24);
  for (let i = 0; i < 8; i++) points.set([i & 1 ? x : -x, i & 2 ? y : -y, i & 4 ? z : -z], 3 * i);
  const planes = new Float64Array(24);
  for (let face = 0; face < 6; face++) {
    planes[4 * face + (face >> 1)] = face & 1 ? -1 : 1;
    planes[4 * face + 3] = size[face >> 1] / 2;
  }
  return { points, indices: BOX_TRIANGLES, planes };
}

/**
 * Where a ray (origin, then direction) enters a convex solid: 0 from inside, `Infinity` for a
 * miss. The normal of the face it enters by is written to `normal`.
 */
export function castConvex(planes: Float64Array, ray: Float64Array, normal: Float64Array): number {
  let enter = 0, leave = Infinity, face = -1;
  for (let p = 0; p < planes.length; p += 4) {
    const x = planes[p], y = planes[p + 1], z = planes[p + 2];
    const height = x * ray[0] + y * ray[1] + z * ray[2] - planes[p + 3];
    const climb = x * ray[3] + y * ray[4] + z * ray[5];
    if (climb >= 0) {
      if (height > 0) return Infinity;
      if (climb > 0) leave = Math.min(leave, -height / climb);
    } else if (-height / climb > enter) {
      enter = -height / climb;
      face = p;
    }
  }
  if (enter > leave) return Infinity;
  for (let axis = 0; axis < 3; axis++) {
    normal[axis] = face < 0 ? -ray[3 + axis] : planes[face + axis];
  }
  return enter;
}
