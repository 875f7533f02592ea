// Cuts faces into triangles, concave ones too.

import { THREE } from "../../deps.ts";
import { checkLimit, LIMITS } from "../../model/limits.ts";
import {
  cross,
  dot,
  length,
  perpendicular,
  subtract,
  type Vec3,
  vectorAt,
} from "../../model/math/vector.ts";
import type { Polygons } from "./polygons.ts";

/** Blender cuts a quad from its first corner to its third, unless that would fold it. */
function quad([a, b, c, d]: Vec3[]): number[] {
  const diagonal = subtract(c, a);
  const folds = dot(cross(subtract(b, a), diagonal), cross(subtract(d, a), diagonal)) > 0;
  return folds ? [0, 1, 3, 1, 2, 3] : [0, 1, 2, 0, 2, 3];
}

function ngon(points: Vec3[], normal: Vec3): number[] {
  checkLimit("A face's count of corners", points.length, LIMITS.faceCorners, "Triangulate it.");
  const across = perpendicular(normal);
  const up = cross(normal, across);
  const outline = points.map((point) => new THREE.Vector2(dot(point, across), dot(point, up)));
  // In rising order, the corners of any triangle of a polygon wind as the polygon does.
  const triangles = THREE.ShapeUtils.triangulateShape(outline, [])
    .flatMap((triangle) => triangle.sort((a, b) => a - b));
  // Earcut passes over corners that lie in line. Slivers keep them joined to the next face.
  const used = [...new Set(triangles)].sort((a, b) => a - b);
  used.forEach((from, i) => {
    const to = used[i + 1] ?? used[0] + points.length;
    for (let skipped = from + 1; skipped < to; skipped++) {
      triangles.push(from, skipped % points.length, (skipped + 1) % points.length);
    }
  });
  return triangles;
}

/** Whether a face is an n-gon so far from flat that how it is cut changes its shape. */
export function isWarped(
  { positions, corners, starts }: Polygons,
  face: number,
  normal: Vec3,
): boolean {
  if (starts[face + 1] - starts[face] <= 4) return false;
  const first = vectorAt(positions, corners[starts[face]]);
  let [height, width] = [0, 0];
  for (let i = starts[face]; i < starts[face + 1]; i++) {
    const offset = subtract(vectorAt(positions, corners[i]), first);
    height = Math.max(height, Math.abs(dot(offset, normal)));
    width = Math.max(width, length(offset));
  }
  return height > width / 100;
}

/** Three corners for each triangle of a face, counted from the face's first. */
export function triangulate(polygons: Polygons, face: number, normal: Vec3): number[] {
  const { positions, corners, starts } = polygons;
  const size = starts[face + 1] - starts[face];
  if (size <= 3) return size === 3 ? [0, 1, 2] : [];
  const points = [];
  for (let i = starts[face]; i < starts[face + 1]; i++) {
    points.push(vectorAt(positions, corners[i]));
  }
  return size === 4 ? quad(points) : ngon(points, normal);
}
