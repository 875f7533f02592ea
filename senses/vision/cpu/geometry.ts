// Puts meshes into the kernel's memory.

import type { Mesh } from "../../../model/scene/mesh.ts";
import { boxOf } from "../../../physics/geometry/solid.ts";
import * as layout from "../kernel/layout.ts";
import { clustered } from "./clusters.ts";
import { allocate, memoryOf, store } from "./memory.ts";

/** Where some records begin and end. */
export interface Extent {
  readonly first: number;
  readonly end: number;
}

/** A mesh in the kernel's memory. Its arrays are given by address, or 0 if it has none. */
export interface Geometry {
  readonly mesh: Mesh;
  readonly positions: number;
  readonly normals: number;
  readonly uvs: number;
  readonly colors: number;
  /** The length that rounding may add to or take from it. */
  readonly tolerance: number;
  /** The clusters of each material group. */
  readonly groups: readonly Extent[];
}

/** A few times the precision of an f32. */
const PRECISION = 5e-7;

function storeClusters(mesh: Mesh): Extent[] {
  const { groups, ...arrays } = clustered(mesh);
  const indices = store(arrays.indices), corners = store(arrays.corners);
  const vertices = store(arrays.vertices), points = allocate(12 * arrays.vertices.length);
  return groups.map((clusters) => {
    const first = allocate(layout.CLUSTER_BYTES * clusters.length), { u32 } = memoryOf();
    let at = first;
    for (const { firstTriangle, triangleCount, firstPoint, pointCount } of clusters) {
      u32[(at + layout.CLUSTER_TRIANGLE_COUNT) / 4] = triangleCount;
      u32[(at + layout.CLUSTER_POINT_COUNT) / 4] = pointCount;
      u32[(at + layout.CLUSTER_INDICES) / 4] = indices + 12 * firstTriangle;
      u32[(at + layout.CLUSTER_CORNERS) / 4] = corners + 4 * firstTriangle;
      u32[(at + layout.CLUSTER_VERTICES) / 4] = vertices + 4 * firstPoint;
      u32[(at + layout.CLUSTER_POINTS) / 4] = points + 12 * firstPoint;
      at += layout.CLUSTER_BYTES;
    }
    return { first, end: at };
  });
}

/** Stores a mesh, ready to be painted. */
export function storeGeometry(mesh: Mesh): Geometry {
  const positions = store(mesh.positions), groups = storeClusters(mesh);
  for (const { first, end } of groups) memoryOf().kernel.fitClusters(first, end, positions, true);
  return {
    mesh,
    positions,
    normals: store(mesh.normals),
    uvs: mesh.uvs ? store(mesh.uvs) : 0,
    colors: mesh.colors ? store(mesh.colors) : 0,
    tolerance: PRECISION * Math.max(...boxOf(mesh).map(Math.abs)),
    groups,
  };
}
