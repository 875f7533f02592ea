// Cuts a mesh into clusters: small patches of triangles, which the kernel culls or projects whole.

import { memo } from "../../../model/memo.ts";
import type { MaterialGroup, Mesh } from "../../../model/scene/mesh.ts";
import { buildTree, type Tree } from "../../../physics/geometry/tree.ts";
import { CLUSTER_SIZE } from "../kernel/layout.ts";

/** A run of the triangles of `Clustered`, and a run of its points. */
export interface Cluster {
  readonly firstTriangle: number;
  readonly triangleCount: number;
  readonly firstPoint: number;
  readonly pointCount: number;
}

/** A mesh in clusters. Its triangles are in a new order, within each material group. */
export interface Clustered {
  /** The clusters of each material group. */
  readonly groups: readonly (readonly Cluster[])[];
  /** For each triangle: three vertices; and three of its cluster's points, then a spare byte. */
  readonly indices: Uint32Array;
  readonly corners: Uint8Array;
  /** For each point, a vertex that lies there. */
  readonly vertices: Uint32Array;
}

/** A tree of a group's triangles, which are numbered from its first. Only its shape is of use. */
export function treeOf(mesh: Mesh, { start, count }: MaterialGroup, leafSize: number): Tree {
  const { positions, indices } = mesh, boxes = new Float64Array(6 * count);
  for (let t = 0, at = 3 * start; t < count; t++, at += 3) {
    for (let axis = 0; axis < 3; axis++) {
      const a = positions[3 * indices[at] + axis], b = positions[3 * indices[at + 1] + axis];
      const c = positions[3 * indices[at + 2] + axis];
      boxes[6 * t + axis] = Math.min(a, b, c);
      boxes[6 * t + 3 + axis] = Math.max(a, b, c);
    }
  }
  return buildTree(boxes, count, leafSize);
}

/** A group's triangles in lists of neighbours. Translucent ones must keep their order. */
function patchesOf(mesh: Mesh, group: MaterialGroup): Int32Array[] {
  const patches: Int32Array[] = [];
  if (group.count <= CLUSTER_SIZE || group.material.alphaMode === "blend") {
    const all = new Int32Array(group.count).map((_, t) => t);
    for (let t = 0; t < all.length; t += CLUSTER_SIZE) {
      patches.push(all.subarray(t, t + CLUSTER_SIZE));
    }
    return patches;
  }
  const { size, skip, start, end, items } = treeOf(mesh, group, CLUSTER_SIZE);
  for (let node = 0; node < size; node++) {
    if (skip[node] === node + 1) patches.push(items.subarray(start[node], end[node]));
  }
  return patches;
}

/** For each vertex, the first at the same place. A mesh with flat faces has about six at each. */
function weld({ positions }: Mesh): Int32Array {
  const bits = new Int32Array(positions.buffer, positions.byteOffset, positions.length);
  const welded = new Int32Array(positions.length / 3), shift = Math.clz32(2 * welded.length + 1);
  const table = new Int32Array(2 ** (32 - shift)).fill(-1);
  for (let vertex = 0; vertex < welded.length; vertex++) {
    const x = bits[3 * vertex], y = bits[3 * vertex + 1], z = bits[3 * vertex + 2];
    let slot = scrambled(scrambled(scrambled(x) ^ y) ^ z) >>> shift;
    for (let other = table[slot]; other >= 0; other = table[slot]) {
      if (bits[3 * other] === x && bits[3 * other + 1] === y && bits[3 * other + 2] === z) break;
      slot = (slot + 1) % table.length;
    }
    if (table[slot] < 0) table[slot] = vertex;
    welded[vertex] = table[slot];
  }
  return welded;
}

function scrambled(word: number): number {
  return Math.imul(word ^ word >>> 16, 0x9e3779b1);
}

/** The clusters of a mesh. */
export const clustered: (mesh: Mesh) => Clustered = memo((mesh: Mesh) => {
  // Vertices of a skin that meet at rest may part when it bends.
  const welded = mesh.skinning
    ? new Int32Array(mesh.positions.length / 3).map((_, i) => i)
    : weld(mesh);
  const vertices: number[] = [];
  const indices = new Uint32Array(mesh.indices.length);
  const corners = new Uint8Array(4 * indices.length / 3);
  const lastPointOf = new Int32Array(welded.length).fill(-1);
  let next = 0;

  function addCluster(triangles: Int32Array, start: number): Cluster {
    const firstTriangle = next, firstPoint = vertices.length;
    for (let t = 0; t < triangles.length; t++, next++) {
      for (let corner = 0; corner < 3; corner++) {
        const index = mesh.indices[3 * (start + triangles[t]) + corner], vertex = welded[index];
        if (lastPointOf[vertex] < firstPoint) lastPointOf[vertex] = vertices.push(vertex) - 1;
        indices[3 * next + corner] = index;
        corners[4 * next + corner] = lastPointOf[vertex] - firstPoint;
      }
    }
    // The kernel projects two points at a time.
    if (vertices.length % 2 === 1) vertices.push(vertices[firstPoint]);
    const pointCount = vertices.length - firstPoint;
    return { firstTriangle, triangleCount: triangles.length, firstPoint, pointCount };
  }

  const groups = mesh.groups.map((group) =>
    patchesOf(mesh, group).map((triangles) => addCluster(triangles, group.start))
  );
  return { groups, indices, corners, vertices: Uint32Array.from(vertices) };
});
