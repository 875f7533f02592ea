// How a skin's joints deform a mesh.

import { type GLTF, THREE } from "../../deps.ts";
import { type Influences, strongestInfluences } from "../scene.ts";
import type { Accessors } from "./accessors.ts";
import { entry } from "./json.ts";
import { localMatrix, type Placed } from "./nodes.ts";

/** For each joint of a node's skin, the matrix from its stored vertices to the node's frame. */
export function jointMatrices(
  json: GLTF.IGLTF,
  accessors: Accessors,
  placed: Map<number, Placed>,
  index: number,
): THREE.Matrix4[] | undefined {
  const { skin } = json.nodes![index];
  if (skin === undefined) return undefined;
  const { joints, inverseBindMatrices } = entry("skin", json.skins, skin);
  const bound = inverseBindMatrices === undefined
    ? undefined
    : accessors.floats(inverseBindMatrices, 16);
  const toNode = placed.get(index)!.matrix.clone().invert();
  return joints.map((joint, i) => {
    const pose = placed.get(joint)?.matrix ?? localMatrix(entry("node", json.nodes, joint));
    const matrix = toNode.clone().multiply(pose);
    return bound ? matrix.multiply(new THREE.Matrix4().fromArray(bound, 16 * i)) : matrix;
  });
}

/** The joints of its skin that move each of a primitive's `count` vertices. */
export function influencesOf(
  accessors: Accessors,
  { attributes }: GLTF.IMeshPrimitive,
  count: number,
): Influences {
  const sets: Float32Array[][] = [];
  while (`WEIGHTS_${sets.length}` in attributes) {
    const names = [`JOINTS_${sets.length}`, `WEIGHTS_${sets.length}`];
    sets.push(names.map((name) => accessors.floats(attributes[name], 4)));
  }
  return strongestInfluences(
    count,
    (vertex) =>
      sets.flatMap(([joints, weights]) =>
        [0, 1, 2, 3].map((i): [number, number] => [joints[4 * vertex + i], weights[4 * vertex + i]])
      ),
  );
}
