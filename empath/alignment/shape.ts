// What alignment needs to know of a part's mesh: its edges, its extent and its colour.

import type { Part } from "../../model/creature/anatomy.ts";
import {
  add,
  cross,
  dot,
  length,
  normalize,
  scale,
  subtract,
  type Vec3,
  vectorAt,
  ZERO,
} from "../../model/math/vector.ts";
import { toLinear } from "../../model/media/color.ts";
import { memo } from "../../model/memo.ts";
import { boundsOf, type Material, type Mesh } from "../../model/scene/mesh.ts";

/** Vertices are merged on a grid with this many cells along a part, so dense meshes cost little. */
const CELLS = 24;
/** Faces that meet at a sharper angle than this cosine's show a crease. */
const CREASE = Math.cos(0.7);

/** Where two faces meet, in the part's frame. */
export interface Edge {
  readonly from: Vec3;
  readonly to: Vec3;
  /** The unit normals of its faces. At a mesh's rim they are opposite. */
  readonly normals: readonly [Vec3, Vec3];
  readonly isCrease: boolean;
}

/** A part's simplified shape, in its own frame. */
export interface Shape {
  readonly vertices: readonly Vec3[];
  readonly edges: readonly Edge[];
  /** A sphere around it. */
  readonly centre: Vec3;
  readonly radius: number;
  /** Its mean colour, linear. */
  readonly color: Vec3;
}

/** The merged vertices, and which of them each of the mesh's became. */
function weld({ positions }: Mesh, cell: number): { vertices: Vec3[]; merged: number[] } {
  const cells = new Map<string, number>(), groups: Vec3[][] = [], merged: number[] = [];
  for (let i = 0; i < positions.length / 3; i++) {
    const vertex = vectorAt(positions, i), key = vertex.map((x) => Math.round(x / cell)).join();
    if (!cells.has(key)) cells.set(key, groups.push([]) - 1);
    merged.push(cells.get(key)!);
    groups[merged[i]].push(vertex);
  }
  return { vertices: groups.map((group) => scale(group.reduce(add), 1 / group.length)), merged };
}

function edgesOf(vertices: readonly Vec3[], corners: readonly number[]): Edge[] {
  const found = new Map<number, { from: Vec3; to: Vec3; normals: Vec3[] }>();
  for (let at = 0; at < corners.length; at += 3) {
    const triangle = corners.slice(at, at + 3), [a, b, c] = triangle.map((i) => vertices[i]);
    const normal = cross(subtract(b, a), subtract(c, a));
    if (length(normal) === 0) continue;
    triangle.forEach((from, i) => {
      const to = triangle[(i + 1) % 3];
      const key = Math.min(from, to) * vertices.length + Math.max(from, to);
      if (!found.has(key)) found.set(key, { from: vertices[from], to: vertices[to], normals: [] });
      found.get(key)!.normals.push(normalize(normal));
    });
  }
  return [...found.values()].flatMap(({ from, to, normals: [one, other = scale(one, -1)] }) => {
    const cosine = dot(one, other);
    return cosine > 0.9999 ? [] : [{ from, to, normals: [one, other], isCrease: cosine < CREASE }];
  });
}

function meanColor({ color, texture }: Material): Vec3 {
  if (!texture) return color;
  const { data } = texture.image, sums = [0, 0, 0];
  const stride = 4 * Math.ceil(data.length / 4 / 997);
  for (let at = 0; at < data.length; at += stride) {
    for (let i = 0; i < 3; i++) sums[i] += color[i] * toLinear(data[at + i] / 255);
  }
  return scale(vectorAt(sums, 0), 1 / Math.ceil(data.length / stride));
}

/** The shape of a part. */
export const shapeOf: (part: Part) => Shape = memo(({ mesh }: Part) => {
  if (mesh.indices.length === 0) {
    return { vertices: [], edges: [], centre: ZERO, radius: 0, color: ZERO };
  }
  const { min, max } = boundsOf(mesh.positions), radius = length(subtract(max, min)) / 2;
  // A long thin part must keep its thickness.
  const thickness = subtract(max, min).toSorted((a, b) => a - b)[1];
  const { vertices, merged } = weld(mesh, Math.min(2 * radius / CELLS, thickness / 6) || 1);
  const colors = mesh.groups.map(({ material, count }) => scale(meanColor(material), count));
  return {
    vertices,
    edges: edgesOf(vertices, Array.from(mesh.indices, (index) => merged[index])),
    centre: scale(add(min, max), 0.5),
    radius,
    color: scale(colors.reduce(add), 3 / mesh.indices.length),
  };
});
