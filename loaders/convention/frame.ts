// From a node's matrix, which may scale, mirror and shear, to a rigid pose.

import { THREE } from "../../deps.ts";
import {
  cross,
  invert,
  length,
  normalize,
  perpendicular,
  type Pose,
  type Quat,
  rotate,
  type Vec3,
} from "../../model/math/vector.ts";
import type { SceneNode } from "../scene.ts";

/** A vector in Blender's axes, in ours. */
export function fromBlender([x, y, z]: ArrayLike<number> & Iterable<number>): Vec3 {
  return [x, z, 0 - y];
}

/** The images of X, Y and Z, and the origin. */
export function columns({ elements }: THREE.Matrix4): Vec3[] {
  return [0, 4, 8, 12].map((i) => [elements[i], elements[i + 1], elements[i + 2]]);
}

/** Where a vector in a node's own axes points, as its arrows show it: their lengths do not count. */
export function alongArrows(matrix: THREE.Matrix4, local: Vec3): Vec3 {
  const [x, y, z] = columns(matrix).map(normalize);
  const along = (i: number): number => local[0] * x[i] + local[1] * y[i] + local[2] * z[i];
  return [along(0), along(1), along(2)];
}

/** The pose whose X is the node's and whose up is nearest to the node's. Z gives way to mirroring. */
export function poseOf(matrix: THREE.Matrix4): Pose {
  const [ownX, ownY, ownZ, position] = columns(matrix);
  const firstOf = (...choices: Vec3[]): Vec3 => normalize(choices.find((v) => length(v) > 1e-30)!);
  // The later choices are for a node that is scaled flat.
  const x = firstOf(ownX, cross(ownY, ownZ), [1, 0, 0]);
  const z = firstOf(cross(x, ownY), cross(cross(x, ownZ), x), perpendicular(x));
  const [right, up, back] = [x, cross(z, x), z].map((axis) => new THREE.Vector3(...axis));
  const turn = new THREE.Matrix4().makeBasis(right, up, back);
  return { position, rotation: new THREE.Quaternion().setFromRotationMatrix(turn).toArray() };
}

/** A vector that an author gives in a node's own axes, in a frame turned by `rotation`. */
export function asAuthored({ matrix, bone }: SceneNode, rotation: Quat, typed: Vec3): Vec3 {
  // A bone keeps Blender's axes.
  return rotate(invert(rotation), alongArrows(matrix, bone ? typed : fromBlender(typed)));
}
