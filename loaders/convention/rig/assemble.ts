// Joins the patches of one bone into its part's mesh.

import { movedMesh } from "../../../model/creature/shapes.ts";
import { ORIGIN, type Pose, relativeTo, vectorAt } from "../../../model/math/vector.ts";
import type { MaterialGroup, Mesh, Skinning } from "../../../model/scene/mesh.ts";
import type { SceneNode } from "../../scene.ts";
import type { Patch, Surface } from "./cut.ts";

type Vertex = readonly [Surface, number];

/** `size` values for each vertex, if any surface has them. The other surfaces get `blank`. */
function gathered(
  vertices: readonly Vertex[],
  size: number,
  pick: (surface: Surface) => Float32Array | undefined,
  blank = 0,
): Float32Array | undefined {
  if (!vertices.some(([surface]) => pick(surface))) return undefined;
  const values = new Float32Array(size * vertices.length).fill(blank);
  vertices.forEach(([surface, vertex], i) =>
    values.set(pick(surface)?.subarray(size * vertex, size * (vertex + 1)) ?? [], size * i)
  );
  return values;
}

function skinningOf(vertices: readonly Vertex[], partOf: (bone: SceneNode) => string): Skinning {
  const weights = gathered(vertices, 4, ({ influences }) => influences.weights)!;
  const parts = new Map<string, number>();
  const indices = new Uint16Array(weights.length).map((_, i) => {
    if (weights[i] === 0) return 0;
    const [{ bones, influences }, vertex] = vertices[i >> 2];
    const part = partOf(bones[influences.bones[4 * vertex + i % 4]]);
    if (!parts.has(part)) parts.set(part, parts.size);
    return parts.get(part)!;
  });
  return { parts: [...parts.keys()], indices, weights };
}

function groupsOf(patches: readonly Patch[]): MaterialGroup[] {
  let next = 0;
  return patches.flatMap(({ surface, triangles }) =>
    surface.mesh.groups.flatMap(({ start, count: all, material }) => {
      const count = triangles.filter((triangle) =>
        triangle >= start && triangle < start + all
      ).length;
      return count > 0 ? { start: (next += count) - count, count, material } : [];
    })
  );
}

/**
 * Some patches as one mesh in the frame `pose`. Only the surfaces that are `touched` keep the UVs of
 * a touch map: the triangles of the others have no area in it, and so grow no feelers.
 */
export function assemble(
  patches: readonly Patch[],
  pose: Pose,
  touched: ReadonlySet<Surface>,
  partOf: (bone: SceneNode) => string,
): { mesh: Mesh; touchUvs?: Float32Array } {
  const vertices: Vertex[] = [];
  const indices = Uint32Array.from(patches.flatMap(({ surface, triangles }) => {
    const known = new Map<number, number>();
    return triangles.flatMap((triangle) => vectorAt(surface.mesh.indices, triangle)).map(
      (vertex) => {
        if (!known.has(vertex)) known.set(vertex, vertices.push([surface, vertex]) - 1);
        return known.get(vertex)!;
      },
    );
  }));
  const mesh = {
    positions: gathered(vertices, 3, ({ mesh }) => mesh.positions)!,
    normals: gathered(vertices, 3, ({ mesh }) => mesh.normals)!,
    uvs: gathered(vertices, 2, ({ mesh }) => mesh.uvs),
    colors: gathered(vertices, 4, ({ mesh }) => mesh.colors, 1),
    indices,
    groups: groupsOf(patches),
    skinning: skinningOf(vertices, partOf),
  };
  return {
    mesh: movedMesh(mesh, relativeTo(pose, ORIGIN)),
    touchUvs: gathered(
      vertices,
      2,
      (surface) => touched.has(surface) ? surface.touchUvs : undefined,
    ),
  };
}
