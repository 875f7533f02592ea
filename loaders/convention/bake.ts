// Joins a node's pieces into one mesh, with all that is not rigid in its matrix baked in.

import * as check from "../../model/check.ts";
import type { Mesh } from "../../model/scene/mesh.ts";
import { flatNormals, perCorner } from "../../model/creature/mesh_spec.ts";
import {
  cross,
  dot,
  invert,
  type Quat,
  rotate,
  scale,
  type Vec3,
} from "../../model/math/vector.ts";
import type { Piece, SceneNode } from "../scene.ts";
import { columns } from "./frame.ts";

function shadedFlat(piece: Piece): Piece {
  const spread = (values: Float32Array, size: number) => perCorner(values, size, piece.indices);
  const positions = spread(piece.positions, 3);
  return {
    positions,
    normals: flatNormals(positions),
    colors: piece.colors && spread(piece.colors, 4),
    uvs: piece.uvs && spread(piece.uvs, 2),
    uvSets: piece.uvSets.map(({ name, uvs }) => ({ name, uvs: spread(uvs, 2) })),
    indices: piece.indices.map((_, corner) => corner),
    material: piece.material,
  };
}

/** One attribute of all the pieces, end to end. A piece that lacks it has `blank` throughout. */
function joined(
  pieces: readonly Piece[],
  size: number,
  pick: (piece: Piece) => Float32Array | undefined,
  blank = 0,
): Float32Array | undefined {
  if (!pieces.some(pick)) return undefined;
  const counts = pieces.map((piece) => size * piece.positions.length / 3);
  const all = new Float32Array(counts.reduce((a, b) => a + b)).fill(blank);
  let at = 0;
  pieces.forEach((piece, i) => {
    all.set(pick(piece) ?? [], at);
    at += counts[i];
  });
  return all;
}

/** Multiplies each triple by the matrix of these columns, in place. */
function transform(triples: Float32Array, [x, y, z]: Vec3[], toUnit: boolean): Float32Array {
  for (let i = 0; i < triples.length; i += 3) {
    const [a, b, c] = [triples[i], triples[i + 1], triples[i + 2]];
    const u = a * x[0] + b * y[0] + c * z[0];
    const v = a * x[1] + b * y[1] + c * z[1];
    const w = a * x[2] + b * y[2] + c * z[2];
    const size = toUnit ? Math.sqrt(u * u + v * v + w * w) : 1;
    triples[i] = size > 0 ? u / size : 0;
    triples[i + 1] = size > 0 ? v / size : 1;
    triples[i + 2] = size > 0 ? w / size : 0;
  }
  return triples;
}

function touchUvs(pieces: readonly Piece[], choice: string): Float32Array | undefined {
  const pick = ({ uvSets }: Piece): Float32Array | undefined =>
    (uvSets.find(({ name }) => name.toLowerCase() === choice.toLowerCase()) ??
      uvSets[Number(choice)])?.uvs;
  const uvs = joined(pieces, 2, pick);
  const sets = pieces.find(({ uvSets }) => uvSets.length > 0)?.uvSets;
  if (uvs || !sets) return uvs;
  throw new Error(
    `The mesh has no UV set ${check.show(choice)}. Give "uv" a number below ${sets.length}, or ` +
      `one of ${check.listed(sets.map(({ name }) => name))} (glTF drops Blender's names).`,
  );
}

/** The node's mesh in a frame turned by `rotation`, and its UV set of the given name or number. */
export function bake(
  node: SceneNode,
  rotation: Quat,
  uvSet?: string,
): { mesh: Mesh; touchUvs?: Float32Array } {
  const pieces = node.pieces!.map((piece) => piece.normals ? piece : shadedFlat(piece));
  const [x, y, z] = columns(node.matrix).map((column) => rotate(invert(rotation), column));
  const isMirrored = dot(cross(x, y), z) < 0;
  // Cofactors turn normals as the inverse transpose does, and exist for a flattened mesh too.
  const cofactors = [cross(y, z), cross(z, x), cross(x, y)].map((v) =>
    scale(v, isMirrored ? -1 : 1)
  );

  const indices = new Uint32Array(pieces.reduce((sum, piece) => sum + piece.indices.length, 0));
  let [corner, firstVertex] = [0, 0];
  const groups = pieces.map(({ indices: own, positions, material }) => {
    const start = corner / 3;
    for (let i = 0; i < own.length; i++) {
      indices[corner++] = firstVertex + own[isMirrored ? i + 2 - 2 * (i % 3) : i];
    }
    firstVertex += positions.length / 3;
    return { start, count: own.length / 3, material };
  });
  const mesh = {
    positions: transform(joined(pieces, 3, (piece) => piece.positions)!, [x, y, z], false),
    normals: transform(joined(pieces, 3, (piece) => piece.normals)!, cofactors, true),
    uvs: joined(pieces, 2, (piece) => piece.uvs ?? piece.uvSets[0]?.uvs),
    colors: joined(pieces, 4, (piece) => piece.colors, 1),
    indices,
    groups,
  };
  return { mesh, touchUvs: uvSet === undefined ? undefined : touchUvs(pieces, uvSet) };
}
