// Finds the ball, capsule or cylinder that a hull is to the eye. Facets would brake its rolling.

import {
  cross,
  dot,
  length,
  normalize,
  rotate,
  subtract,
  type Vec3,
  vectorAt,
} from "../../model/math/vector.ts";
import type { Convex } from "./convex.ts";
import { farthest } from "./quickhull.ts";
import { polyhedronMass } from "./mass.ts";
import { reachOf, type Round } from "./round.ts";

/**
 * How far inside the round solid a facet may lie, as a share of the radius. That admits a cylinder
 * of 20 sides or more, and Blender's default sphere. Coarser ones are taken at their word.
 */
const MAX_FLATTENING = { sphere: 0.02, capsule: 0.02, cylinder: 0.0125 };
/** No hull with fewer faces is round enough. */
const MIN_FACES = 22;

function largestNormal({ points, indices }: Convex): Vec3 {
  const normals = Array.from({ length: indices.length / 3 }, (_, i) => {
    const [a, b, c] = vectorAt(indices, i).map((corner) => vectorAt(points, corner));
    return cross(subtract(b, a), subtract(c, a));
  });
  // A fine cylinder's end is many small triangles, which lie in one plane.
  const areas = new Map<string, number>();
  const keyOf = (normal: Vec3): string => normalize(normal).map((x) => Math.round(1e3 * x)).join();
  for (const normal of normals) {
    areas.set(keyOf(normal), (areas.get(keyOf(normal)) ?? 0) + length(normal));
  }
  return normalize(farthest(normals, (normal) => areas.get(keyOf(normal))!));
}

/** The least solid of a type, about an axis, that holds the corners. They are measured from `centre`. */
function enclosing(type: Round["type"], centre: Vec3, axis: Vec3, corners: readonly Vec3[]): Round {
  const greatest = (measure: (corner: Vec3) => number): number =>
    measure(farthest(corners, measure));
  if (type === "sphere") return { type, centre, axis, radius: greatest(length), halfLength: 0 };
  const radius = greatest((corner) => length(cross(corner, axis)));
  const halfLength = greatest((corner) => {
    const inCap = Math.sqrt(Math.max(0, radius ** 2 - length(cross(corner, axis)) ** 2));
    return Math.abs(dot(corner, axis)) - (type === "capsule" ? inCap : 0);
  });
  return { type, centre, axis, radius, halfLength: Math.max(0, halfLength) };
}

function fits(round: Round, planes: Float64Array): boolean {
  for (let p = 0; p < planes.length; p += 4) {
    const normal: Vec3 = [planes[p], planes[p + 1], planes[p + 2]];
    const gap = dot(normal, round.centre) + reachOf(round, normal) - planes[p + 3];
    if (gap > MAX_FLATTENING[round.type] * round.radius) return false;
  }
  return true;
}

/** The round solid that a hull is to the eye, if there is one. */
export function fitRound(hull: Convex): Round | undefined {
  const { points, indices, planes } = hull;
  if (planes.length < 4 * MIN_FACES) return undefined;
  const { centre, rotation } = polyhedronMass(points, indices);
  const corners = Array.from(
    { length: points.length / 3 },
    (_, i) => subtract(vectorAt(points, i), centre),
  );
  const principal = ([[0, 1, 0], [1, 0, 0], [0, 0, 1]] as const).map((axis) =>
    rotate(rotation, axis)
  );
  // A cylinder of one proportion has the same inertia about every axis, so its end is tried too.
  const candidates = [
    ["sphere", [0, 1, 0]] as const,
    ...[...principal, largestNormal(hull)].map((axis) => ["cylinder", axis] as const),
    ...principal.map((axis) => ["capsule", axis] as const),
  ];
  return candidates.values().map(([type, axis]) => enclosing(type, centre, axis, corners))
    .find((round) => fits(round, planes));
}
