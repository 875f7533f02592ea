// One glTF primitive as triangles, in the shape that a viewer shows before any animation.

import { type GLTF, THREE } from "../../deps.ts";
import type { Piece } from "../scene.ts";
import type { Accessors } from "./accessors.ts";
import { broken } from "./json.ts";
import type { Look } from "./materials.ts";
import { transformed } from "./uv_transform.ts";

/** What moves a mesh's vertices from where they are stored. */
export interface Deformation {
  /** Of the morph targets. */
  readonly weights: readonly number[];
  /** Of a skin: for each joint, from the stored vertices to the node's frame. */
  readonly joints?: readonly THREE.Matrix4[];
}

const [TRIANGLES, STRIP, FAN] = [4, 5, 6];

/** How many triangles a primitive has: none, if it is points or lines. */
export function countTriangles(json: GLTF.IGLTF, primitive: GLTF.IMeshPrimitive): number {
  const { mode = TRIANGLES, indices, attributes: { POSITION } } = primitive;
  if (POSITION === undefined || ![TRIANGLES, STRIP, FAN].includes(mode)) return 0;
  const corners = json.accessors?.[indices ?? POSITION]?.count;
  if (corners === undefined) throw broken(`it has no accessor ${indices ?? POSITION}`);
  return mode === TRIANGLES ? Math.floor(corners / 3) : Math.max(0, corners - 2);
}

/** Where, in a primitive's list of vertices, a corner of a triangle is. */
function place(mode: number, triangle: number, corner: number): number {
  if (mode === FAN) return corner === 0 ? 0 : triangle + corner;
  if (mode === STRIP) return triangle + (triangle % 2 ? 2 - corner : corner);
  return 3 * triangle + corner;
}

/** Linear blend skinning. `w` is 1 for positions and 0 for normals. */
function skinned(
  triples: Float32Array,
  w: number,
  joints: readonly THREE.Matrix4[],
  influences: readonly Float32Array[][],
): Float32Array {
  const moved = new Float32Array(triples.length);
  const [sum, term] = [new THREE.Vector3(), new THREE.Vector4()];
  for (let vertex = 0; vertex < triples.length / 3; vertex++) {
    let total = 0;
    sum.set(0, 0, 0);
    for (const [indices, weights] of influences) {
      for (let i = 4 * vertex; i < 4 * vertex + 4; i++) {
        if (weights[i] === 0) continue;
        if (!joints[indices[i]]) throw broken("a vertex follows a joint that its skin lacks");
        term.fromArray(triples, 3 * vertex).setW(w).applyMatrix4(joints[indices[i]]);
        sum.addScaledVector(term as unknown as THREE.Vector3, weights[i]);
        total += weights[i];
      }
    }
    (total > 0 ? sum.divideScalar(total) : sum.fromArray(triples, 3 * vertex))
      .toArray(moved, 3 * vertex);
  }
  return moved;
}

/** Reads a primitive of `triangles` triangles. */
export function readPiece(
  accessors: Accessors,
  primitive: GLTF.IMeshPrimitive,
  triangles: number,
  { material, uvSet, transform }: Look,
  { weights, joints }: Deformation,
): Piece {
  const { attributes, targets = [], mode = TRIANGLES } = primitive;
  const vertices = accessors.floats(attributes.POSITION, 1).length;
  const attribute = (name: string, size: number, from = attributes): Float32Array | undefined => {
    const values = from[name] === undefined ? undefined : accessors.floats(from[name], size);
    if (!values || values.length === size * vertices) return values;
    throw broken(`${name} has another length than POSITION`);
  };
  const sets = (name: string, size: number): Float32Array[] => {
    const found = [];
    while (`${name}_${found.length}` in attributes) {
      found.push(attribute(`${name}_${found.length}`, size)!);
    }
    return found;
  };
  const shares = joints ? sets("WEIGHTS", 4) : [];
  const influences = shares.map((share, i) => [attribute(`JOINTS_${i}`, 4)!, share]);
  const deformed = (name: string, w: number): Float32Array | undefined => {
    const values = attribute(name, 3);
    targets.forEach((target, t) => {
      if (!values || !weights[t]) return;
      attribute(name, 3, target)?.forEach((shift, i) => values[i] += weights[t] * shift);
    });
    return values && joints ? skinned(values, w, joints, influences) : values;
  };

  const listed = primitive.indices === undefined
    ? undefined
    : accessors.integers(primitive.indices);
  const indices = new Uint32Array(3 * triangles).map((_, i) => {
    const at = place(mode, Math.floor(i / 3), i % 3);
    return listed ? listed[at] : at;
  });
  if (indices.some((index) => index >= vertices)) throw broken("a triangle has no such vertex");
  const uvSets = sets("TEXCOORD", 2).map((uvs, i) => ({ name: `TEXCOORD_${i}`, uvs }));
  const uvs = uvSets[uvSet]?.uvs;
  return {
    positions: deformed("POSITION", 1)!,
    normals: deformed("NORMAL", 0),
    colors: attribute("COLOR_0", 4),
    uvs: uvs && transform ? transformed(uvs, transform) : uvs,
    uvSets,
    indices,
    material,
  };
}
