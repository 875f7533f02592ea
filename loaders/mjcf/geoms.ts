// The shape of each geom: to be felt, and to be drawn.

import { THREE } from "../../deps.ts";
import type { Primitive } from "../../model/creature/anatomy.ts";
import { primitiveMesh } from "../../model/creature/shapes.ts";
import type { ShapeSpec } from "../../model/creature/spec.ts";
import { normalize, ORIGIN, type Pose, type Vec3, vectorAt } from "../../model/math/vector.ts";
import { type Mesh, PLAIN_MATERIAL } from "../../model/scene/mesh.ts";
import { bareShape, placedMesh } from "../meshes/join.ts";
import { primitiveSpec } from "../meshes/primitive_spec.ts";
import { type Attribute, weld } from "../meshes/weld.ts";
import { meshPlacement } from "../meshes/z_up.ts";
import type { CompiledModel } from "./compile.ts";
import { GEOM } from "./model_arrays.ts";

/** Triangles in a geom's own frame, in MuJoCo's axes. Without normals they are shaded flat. */
export type Surface = Pick<Mesh, "positions" | "indices" | "uvs"> & {
  readonly normals?: Float32Array;
};

/** How far a plane without end is drawn each way. */
const PLANE_HALF_SIZE = 500;

/** Whether anything may hit this geom. */
export function collides(model: CompiledModel, geom: number): boolean {
  return (model.geom_contype[geom] | model.geom_conaffinity[geom]) !== 0 ||
    model.pair_geom1.includes(geom) || model.pair_geom2.includes(geom);
}

function primitiveOf(model: CompiledModel, geom: number): Primitive | undefined {
  const [x, y, z] = vectorAt(model.geom_size, geom);
  switch (model.geom_type[geom]) {
    case GEOM.sphere:
      return { type: "sphere", radius: x };
    case GEOM.capsule:
      return { type: "capsule", radius: x, length: 2 * y };
    case GEOM.cylinder:
      return { type: "cylinder", radius: x, length: 2 * y };
    case GEOM.box:
      return { type: "box", size: [2 * x, 2 * z, 2 * y] };
  }
}

function mapTriples(triples: Float32Array, change: (triple: Vec3) => Vec3): Float32Array {
  const result = new Float32Array(triples.length);
  for (let i = 0; i < triples.length / 3; i++) result.set(change(vectorAt(triples, i)), 3 * i);
  return result;
}

function primitiveSurface(primitive: Primitive, [a, b, c]: Vec3 = [1, 1, 1]): Surface {
  const { positions, normals, indices } = primitiveMesh(primitive, PLAIN_MATERIAL);
  return {
    positions: mapTriples(positions, ([x, y, z]) => [a * x, -b * z, c * y]),
    normals: mapTriples(normals, ([x, y, z]) => normalize([x / a, -z / b, y / c])),
    indices,
  };
}

/** For each vertex, the mean normal of the triangles around it. */
export function smoothNormals(positions: Float32Array, indices: Uint32Array): Float32Array {
  const geometry = new THREE.BufferGeometry().setIndex(new THREE.BufferAttribute(indices, 1))
    .setAttribute("position", new THREE.BufferAttribute(positions, 3));
  geometry.computeVertexNormals();
  return geometry.attributes.normal.array as Float32Array;
}

/** A grid of heights over a rectangle. */
function gridSurface(
  [halfX, halfY]: readonly number[],
  rows: number,
  columns: number,
  heightAt: (index: number) => number,
): Surface {
  const positions = new Float32Array(3 * rows * columns), indices: number[] = [];
  for (let i = 0; i < rows * columns; i++) {
    const [row, column] = [Math.floor(i / columns), i % columns];
    const [x, y] = [2 * column / (columns - 1) - 1, 2 * row / (rows - 1) - 1];
    positions.set([halfX * x, halfY * y, heightAt(i)], 3 * i);
    if (row > 0 && column > 0) {
      indices.push(i - columns - 1, i - columns, i, i - columns - 1, i, i - 1);
    }
  }
  const triangles = Uint32Array.from(indices);
  return { positions, normals: smoothNormals(positions, triangles), indices: triangles };
}

/** For each of these corners, its `size` values. */
function gathered(
  values: ArrayLike<number>,
  size: number,
  first: number,
  corners: ArrayLike<number>,
): Attribute {
  const result = new Float32Array(size * corners.length);
  for (let corner = 0; corner < corners.length; corner++) {
    const from = size * (first + corners[corner]);
    for (let i = 0; i < size; i++) result[size * corner + i] = values[from + i];
  }
  return [result, size];
}

function meshSurface(model: CompiledModel, mesh: number): Surface {
  const [start, count] = [model.mesh_faceadr[mesh], model.mesh_facenum[mesh]];
  const corners = (faces: CompiledModel["mesh_face"]): ArrayLike<number> =>
    faces.subarray(3 * start, 3 * (start + count));
  const firstUv = model.mesh_texcoordadr[mesh];
  const { attributes: [positions, normals, uvs], indices } = weld([
    gathered(model.mesh_vert, 3, model.mesh_vertadr[mesh], corners(model.mesh_face)),
    gathered(model.mesh_normal, 3, model.mesh_normaladr[mesh], corners(model.mesh_facenormal)),
    ...firstUv < 0
      ? []
      : [gathered(model.mesh_texcoord, 2, firstUv, corners(model.mesh_facetexcoord))],
  ]);
  return { positions, normals, uvs, indices };
}

/** The convex hull that MuJoCo collides a mesh as. Its triangles end the mesh's graph. */
function hullSurface(model: CompiledModel, mesh: number): Surface {
  const graph = model.mesh_graph.subarray(model.mesh_graphadr[mesh]);
  const [vertices, faces] = graph, start = 2 + 3 * vertices + 3 * faces;
  const corners = graph.subarray(start, start + 3 * faces);
  const { attributes: [positions], indices } = weld([
    gathered(model.mesh_vert, 3, model.mesh_vertadr[mesh], corners),
  ]);
  return { positions, indices };
}

/** What a geom is drawn as. */
export function surfaceOf(model: CompiledModel, geom: number): Surface {
  const size = vectorAt(model.geom_size, geom), data = model.geom_dataid[geom];
  const primitive = primitiveOf(model, geom);
  if (primitive) return primitiveSurface(primitive);
  switch (model.geom_type[geom]) {
    case GEOM.ellipsoid:
      return primitiveSurface({ type: "sphere", radius: 1 }, size);
    case GEOM.plane:
      return gridSurface(size.map((half) => half > 0 ? half : PLANE_HALF_SIZE), 2, 2, () => 0);
    case GEOM.hfield: {
      const [x, y, top] = model.hfield_size.subarray(4 * data);
      const heightAt = (i: number): number => top * model.hfield_data[model.hfield_adr[data] + i];
      return gridSurface([x, y], model.hfield_nrow[data], model.hfield_ncol[data], heightAt);
    }
    default:
      return meshSurface(model, data);
  }
}

/** What a geom other than a plane is felt as, placed at `pose` in its part. */
export function shapeOf(model: CompiledModel, geom: number, pose: Pose): ShapeSpec {
  const primitive = primitiveOf(model, geom);
  if (primitive) return { ...primitiveSpec(primitive), ...pose };
  const [type, data] = [model.geom_type[geom], model.geom_dataid[geom]];
  const hasHull = type === GEOM.mesh && model.mesh_graphadr[data] >= 0;
  const surface = hasHull ? hullSurface(model, data) : surfaceOf(model, geom);
  const pieces = [{ ...surface, uvSets: [], material: PLAIN_MATERIAL }];
  const mesh = bareShape(
    placedMesh({ matrix: new THREE.Matrix4(), pieces }, meshPlacement(ORIGIN)),
  );
  return { mesh, concave: type === GEOM.hfield, ...pose };
}
