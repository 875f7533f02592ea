// Lays a cube texture on a surface as OpenGL does: by the direction from the geom's centre.

import { type Vec3, vectorAt } from "../../model/math/vector.ts";
import { weld } from "../meshes/weld.ts";
import type { Surface } from "./geoms.ts";

/** A position, and then a normal. */
type Corner = number[];

/** For each face, as signed axes counted from 1: where it lies, and where its image's u and v run. */
const FACES = [[1, -3, -2], [-1, 3, -2], [2, 1, 3], [-2, 1, -3], [3, 1, -2], [-3, -1, -2]];

/** The part of a polygon where `side`, a linear function, is not negative. */
function clipped(polygon: Corner[], side: (corner: Corner) => number): Corner[] {
  return polygon.flatMap((corner, i) => {
    const next = polygon[(i + 1) % polygon.length], [here, there] = [side(corner), side(next)];
    const kept = here >= 0 ? [corner] : [];
    if (here * there >= 0) return kept;
    return [...kept, corner.map((value, k) => value + (next[k] - value) * here / (here - there))];
  });
}

/** The part of a surface that shows one face of the cube, whose half extents are `extents`. */
export function cubeFace(surface: Surface, face: number, extents: Vec3): Surface {
  const [depth, across, down] = FACES[face].map((signed) => {
    const axis = Math.abs(signed) - 1;
    return (corner: Corner): number => Math.sign(signed) * corner[axis] / extents[axis];
  });
  const borders = [across, down].flatMap((along) =>
    [1, -1].map((sign) => (corner: Corner): number => {
      const distance = depth(corner) + sign * along(corner);
      // Rounding must not leave slivers of the faces next to a box's own.
      return Math.abs(distance) < 1e-6 * Math.abs(depth(corner)) ? 0 : distance;
    })
  );
  const vertices = Array.from(
    { length: surface.positions.length / 3 },
    (_, i): Corner => [...vectorAt(surface.positions, i), ...vectorAt(surface.normals!, i)],
  );
  const corners: Corner[] = [];
  for (let i = 0; i < surface.indices.length; i += 3) {
    const triangle = [0, 1, 2].map((k) => vertices[surface.indices[i + k]]);
    if (borders.some((side) => triangle.every((corner) => side(corner) <= 0))) continue;
    const polygon = borders.reduce(clipped, triangle);
    for (let k = 2; k < polygon.length; k++) corners.push(polygon[0], polygon[k - 1], polygon[k]);
  }
  const uvOf = (corner: Corner): number[] =>
    [across, down].map((along) => (along(corner) / (depth(corner) || 1) + 1) / 2);
  const { attributes: [positions, normals, uvs], indices } = weld([
    [Float32Array.from(corners.flatMap((corner) => corner.slice(0, 3))), 3],
    [Float32Array.from(corners.flatMap((corner) => corner.slice(3))), 3],
    [Float32Array.from(corners.flatMap(uvOf)), 2],
  ]);
  return { positions, normals, uvs, indices };
}
