// Puts meshes into the kernel's memory.

import type { Mesh, Skinning } from "../../../model/scene/mesh.ts";
import { boxOf } from "../../../physics/geometry/solid.ts";
import * as layout from "../kernel/layout.ts";
import type { ScenePart } from "../scene.ts";
import { clustered } from "./clusters.ts";
import { allocate, keep, memoryOf, store } from "./memory.ts";

/** Where some records begin and end. */
export interface Extent {
  readonly first: number;
  readonly end: number;
}

/** A mesh in the kernel's memory. Its arrays are given by address, or 0 if it has none. */
export interface Geometry {
  readonly mesh: Mesh;
  /** What it is kept in memory for, under the number 0. */
  readonly owner: object;
  readonly positions: number;
  readonly normals: number;
  readonly uvs: number;
  readonly colors: number;
  readonly skin: number;
  /** The length that rounding may add to or take from it. */
  readonly tolerance: number;
  /** The clusters of each material group. */
  readonly groups: readonly Extent[];
  /** How many times a skin has been bent. */
  bendings: number;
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

function storeSkin(mesh: Mesh, skinning: Skinning, positions: number, normals: number): number {
  const fields = [
    [layout.SKIN_COUNT, mesh.positions.length / 3],
    [layout.SKIN_INDICES, store(skinning.indices)],
    [layout.SKIN_WEIGHTS, store(skinning.weights)],
    [layout.SKIN_REST_POSITIONS, store(mesh.positions)],
    [layout.SKIN_REST_NORMALS, store(mesh.normals)],
    [layout.SKIN_POSITIONS, positions],
    [layout.SKIN_NORMALS, normals],
    [layout.SKIN_BONES, allocate(layout.BONE_BYTES * skinning.parts.length)],
  ];
  const skin = allocate(layout.SKIN_BYTES);
  for (const [offset, value] of fields) memoryOf().u32[(skin + offset) / 4] = value;
  return skin;
}

function storeGeometry(mesh: Mesh, owner: object): Geometry {
  const positions = store(mesh.positions),
    normals = store(mesh.normals),
    groups = storeClusters(mesh);
  for (const { first, end } of groups) memoryOf().kernel.fitClusters(first, end, positions, true);
  return {
    mesh,
    owner,
    positions,
    normals,
    uvs: mesh.uvs ? store(mesh.uvs) : 0,
    colors: mesh.colors ? store(mesh.colors) : 0,
    skin: mesh.skinning ? storeSkin(mesh, mesh.skinning, positions, normals) : 0,
    tolerance: PRECISION * Math.max(...boxOf(mesh).map(Math.abs)),
    groups,
    bendings: 0,
  };
}

/** The geometry of a part, which is stored if need be. Parts share one, unless it bends. */
export function geometryOf(scenePart: ScenePart): Geometry {
  const { mesh } = scenePart.part, owner = mesh.skinning ? scenePart : mesh;
  return keep(owner, 0, () => storeGeometry(mesh, owner));
}
