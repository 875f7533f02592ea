// Reads MuJoCo's flat arrays, in our axes.

import { compose, ORIGIN, type Pose, vectorAt } from "../../model/math/vector.ts";
import { fromZUp, rotationFromZUp } from "../meshes/z_up.ts";
import type { CompiledModel } from "./compile.ts";

/** MuJoCo's `mjtGeom`. */
export const GEOM = {
  plane: 0,
  hfield: 1,
  sphere: 2,
  capsule: 3,
  ellipsoid: 4,
  cylinder: 5,
  box: 6,
  mesh: 7,
} as const;

/** MuJoCo's `mjtJoint`. */
export const JOINT = { free: 0, ball: 1, slide: 2, hinge: 3 } as const;

/** The `index`th pose of an array of positions and one of quaternions, whose w comes first. */
export function poseAt(
  positions: ArrayLike<number>,
  quats: ArrayLike<number>,
  index: number,
): Pose {
  const [w, x, y, z] = [0, 1, 2, 3].map((i) => quats[4 * index + i]);
  return { position: fromZUp(vectorAt(positions, index)), rotation: rotationFromZUp([x, y, z, w]) };
}

/** Each body's pose as the file has it, which is at MuJoCo's `qpos0`. */
export function bodyPoses(model: CompiledModel): Pose[] {
  const poses = [ORIGIN];
  for (let body = 1; body < model.names.body.length; body++) {
    poses.push(
      compose(poses[model.body_parentid[body]], poseAt(model.body_pos, model.body_quat, body)),
    );
  }
  return poses;
}
