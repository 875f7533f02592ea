import type { THREE } from "../../deps.ts";
import { IDENTITY } from "../../model/math/vector.ts";
import type { Mesh } from "../../model/scene/mesh.ts";
import { bake } from "../convention/bake.ts";
import type { MeshNode } from "./mesh_file.ts";
import { weld } from "./weld.ts";

/** One attribute of all the meshes, end to end. A mesh that lacks it has `blank` throughout. */
function concatenated(
  meshes: readonly Mesh[],
  name: "positions" | "normals" | "uvs" | "colors",
  size: number,
  blank = 0,
): Float32Array {
  const lengths = meshes.map(({ positions }) => size * positions.length / 3);
  const all = new Float32Array(lengths.reduce((a, b) => a + b, 0)).fill(blank);
  let at = 0;
  meshes.forEach((mesh, i) => {
    all.set(mesh[name] ?? [], at);
    at += lengths[i];
  });
  return all;
}

/** Meshes of one frame as one mesh. */
export function joinMeshes(meshes: readonly Mesh[]): Mesh {
  if (meshes.length === 1) return meshes[0];
  const indices = new Uint32Array(meshes.reduce((sum, mesh) => sum + mesh.indices.length, 0));
  let [corner, vertex] = [0, 0];
  const groups = meshes.flatMap((mesh) => {
    const first = corner / 3;
    for (const index of mesh.indices) indices[corner++] = vertex + index;
    vertex += mesh.positions.length / 3;
    return mesh.groups.map((group) => ({ ...group, start: first + group.start }));
  });
  return {
    positions: concatenated(meshes, "positions", 3),
    normals: concatenated(meshes, "normals", 3),
    ...meshes.some(({ uvs }) => uvs) && { uvs: concatenated(meshes, "uvs", 2) },
    ...meshes.some(({ colors }) => colors) && { colors: concatenated(meshes, "colors", 4, 1) },
    indices,
    groups,
  };
}

/** A node's triangles, moved by `placement`. Mirroring keeps their faces outward. */
export function placedMesh({ matrix, pieces }: MeshNode, placement: THREE.Matrix4): Mesh {
  const whole = placement.clone().multiply(matrix);
  const { mesh } = bake({ name: "", properties: {}, matrix: whole, pieces }, IDENTITY);
  const shift = whole.elements.slice(12, 15);
  return { ...mesh, positions: mesh.positions.map((value, i) => value + shift[i % 3]) };
}

/** A mesh's triangles alone, sharing their corners. */
export function bareShape(mesh: Mesh): Pick<Mesh, "positions" | "indices"> {
  const { attributes: [positions], indices } = weld([[mesh.positions, 3]]);
  return { positions, indices: mesh.indices.map((index) => indices[index]) };
}
