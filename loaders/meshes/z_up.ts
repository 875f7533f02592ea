// Robots' files have Z up. Their (x, y, z) is our (x, z, −y), in the world and in each part's frame.

import { THREE } from "../../deps.ts";
import type { Inertia } from "../../model/creature/anatomy.ts";
import type { Pose, Quat, Vec3 } from "../../model/math/vector.ts";

/** A file's point or direction in our axes. */
export function fromZUp([x, y, z]: Vec3): Vec3 {
  return [x, z, 0 - y];
}

/** A file's rotation in our axes. */
export function rotationFromZUp([x, y, z, w]: Quat): Quat {
  return [x, z, 0 - y, w];
}

/** From a mesh's own Z-up axes, stretched along them by `stretch`, to the frame that holds `pose`. */
export function meshPlacement(
  { position, rotation }: Pose,
  stretch: Vec3 = [1, 1, 1],
): THREE.Matrix4 {
  const [x, y, z] = stretch;
  return new THREE.Matrix4().makeRotationFromQuaternion(new THREE.Quaternion(...rotation))
    .setPosition(...position)
    .multiply(new THREE.Matrix4(x, 0, 0, 0, 0, 0, z, 0, 0, -y, 0, 0, 0, 0, 0, 1));
}

/** A file's inertia, given in a frame that is turned by `rotation` (in our axes), in our axes. */
export function inertiaFromZUp([xx, yy, zz, xy, xz, yz]: Inertia, rotation: Quat): Inertia {
  const turn = new THREE.Matrix3().setFromMatrix4(meshPlacement({ position: [0, 0, 0], rotation }));
  const { elements: e } = new THREE.Matrix3(xx, xy, xz, xy, yy, yz, xz, yz, zz)
    .premultiply(turn).multiply(turn.clone().transpose());
  return [e[0], e[4], e[8], e[1], e[2], e[5]];
}
