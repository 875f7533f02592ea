// Checks a mesh that a program or a loader gives, and fills in what it leaves out.

import * as check from "../check.ts";
import type { Material, Mesh, Skinning } from "../scene/mesh.ts";
import type { PartSpec } from "./spec.ts";
import { cross, length, normalize, subtract, vectorAt } from "../math/vector.ts";

/** A copy of `values`, if they are `count` finite numbers. */
export function floats(what: string, values: ArrayLike<number>, count: number): Float32Array {
  if (values?.length !== count) throw check.invalid(what, `${count} numbers`, values);
  const each = what.replace("The", "Each of the");
  for (let i = 0; i < count; i++) check.finite(each, values[i]);
  return Float32Array.from(values);
}

/** Gives each corner of each triangle its own copy of its vertex's `size` values. */
export function perCorner(values: Float32Array, size: number, indices: Uint32Array): Float32Array {
  return new Float32Array(size * indices.length)
    .map((_, i) => values[size * indices[Math.floor(i / size)] + i % size]);
}

/** The normal of its triangle for each corner, of triangles that share no vertices. */
export function flatNormals(positions: Float32Array): Float32Array {
  const normals = new Float32Array(positions.length);
  for (let i = 0; i < positions.length / 3; i += 3) {
    const [a, b, c] = [i, i + 1, i + 2].map((corner) => vectorAt(positions, corner));
    const normal = normalize(cross(subtract(b, a), subtract(c, a)));
    for (let corner = i; corner < i + 3; corner++) {
      normals.set(length(normal) > 0 ? normal : [0, 1, 0], 3 * corner);
    }
  }
  return normals;
}

function triples(what: string, values: ArrayLike<number>): number {
  const count = values?.length / 3;
  if (Number.isInteger(count) && count > 0) return count;
  throw check.invalid(what, "a flat list of numbers, in threes", values);
}

function checkGroups(what: string, groups: Mesh["groups"], triangles: number): Mesh["groups"] {
  let next = 0;
  const isInOrder = Array.isArray(groups) &&
    groups.every(({ start, count, material }) =>
      material?.color && count >= 0 && start === next && Number.isInteger(next += count)
    );
  if (isInOrder && next === triangles) return groups;
  throw check.invalid(what, "runs of { start, count, material } that cover each triangle", groups);
}

/** Checked skinning. With `corners`, each corner of each triangle gets its vertex's values. */
function skinningOf(
  owner: string,
  spec: Skinning,
  vertices: number,
  corners?: Uint32Array,
): Skinning {
  const { parts } = spec;
  if (!Array.isArray(parts)) throw check.invalid(`The skinning parts of ${owner}`, "a list", parts);
  const [indices, weights] = (["indices", "weights"] as const).map((field) => {
    const values = floats(`The skinning ${field} of ${owner}`, spec[field], 4 * vertices);
    return corners ? perCorner(values, 4, corners) : values;
  });
  const anIndex = `Each skinning index of ${owner}`;
  for (const index of indices) check.whole(anIndex, index, 0, parts.length - 1);
  return { parts, indices: Uint16Array.from(indices), weights };
}

/** A whole mesh, with the same vertices as `spec` if that has normals, and else one a corner. */
export function completeMesh(
  owner: string,
  spec: NonNullable<PartSpec["mesh"]>,
  material: Material,
): Mesh {
  const fields = ["positions", "indices", "normals", "uvs", "colors", "groups", "skinning"];
  check.knownOptions(`The mesh of ${owner}`, spec, fields);
  const the = (field: string): string => `The ${field} of ${owner}`;
  const vertices = triples(the("positions"), spec.positions);
  const triangles = triples(the("indices"), spec.indices);
  const anIndex = `Each index of ${owner}`;
  for (const index of spec.indices) check.whole(anIndex, index, 0, vertices - 1);
  const indices = Uint32Array.from(spec.indices);
  const attribute = (field: "positions" | "normals" | "uvs" | "colors", size: number) => {
    const values = floats(the(field), spec[field]!, size * vertices);
    return spec.normals ? values : perCorner(values, size, indices);
  };
  const positions = attribute("positions", 3);
  return {
    positions,
    normals: spec.normals ? attribute("normals", 3) : flatNormals(positions),
    ...spec.uvs && { uvs: attribute("uvs", 2) },
    ...spec.colors && { colors: attribute("colors", 4) },
    ...spec.skinning &&
      { skinning: skinningOf(owner, spec.skinning, vertices, spec.normals ? undefined : indices) },
    indices: spec.normals ? indices : indices.map((_, corner) => corner),
    groups: spec.groups
      ? checkGroups(the("groups"), spec.groups, triangles)
      : [{ start: 0, count: triangles, material }],
  };
}
