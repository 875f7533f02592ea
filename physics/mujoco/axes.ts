// MuJoCo's Z is up, and its quaternions start with w. Frames within bodies are converted like the
// world's, which only swaps numbers, and so rounds nothing.

import type { Pose, Quat, Vec3 } from "../../model/math/vector.ts";

/** Our vector in MuJoCo's axes. */
export function toZUp([x, y, z]: Vec3): Vec3 {
  return [x, 0 - z, y];
}

/** The vector at `at` in one of MuJoCo's arrays, in our axes. */
export function fromZUp(values: ArrayLike<number>, at = 0): Vec3 {
  return [values[at], values[at + 2], 0 - values[at + 1]];
}

/** Our rotation as MuJoCo's w, x, y, z. */
export function quatToZUp([x, y, z, w]: Quat): readonly number[] {
  return [w, x, 0 - z, y];
}

/** The rotation at `at` in one of MuJoCo's arrays, in our form. */
export function quatFromZUp(values: ArrayLike<number>, at: number): Quat {
  return [values[at + 1], values[at + 3], 0 - values[at + 2], values[at]];
}

/** Our pose as the seven numbers of a free joint. */
export function poseToZUp({ position, rotation }: Pose): number[] {
  return [...toZUp(position), ...quatToZUp(rotation)];
}

/** The pose of a body or geom from MuJoCo's arrays of positions and rotations, in our axes. */
export function poseFromZUp(positions: Float64Array, rotations: Float64Array, id: number): Pose {
  return { position: fromZUp(positions, 3 * id), rotation: quatFromZUp(rotations, 4 * id) };
}
