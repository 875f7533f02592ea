// Renders a creature at given poses with no simulation, for fitting a body to a picture.

import type { Creature } from "../../model/creature/anatomy.ts";
import { type Pose, ZERO } from "../../model/math/vector.ts";
import type { Samples, Shot } from "./backend.ts";
import { renderScene } from "./cpu/render.ts";
import { partsOf, type Scene } from "./scene.ts";

/** Draws each part of a creature at its pose in the world. Part `i` has the label `i + 1`. */
export type PosedRenderer = (poses: readonly Pose[], shot: Shot) => Samples;

/** A renderer of one creature alone. By default there is no light, and the background is black. */
export function posedRenderer(
  creature: Creature,
  { lights = [], background = ZERO }: Partial<Pick<Scene, "lights" | "background">> = {},
): PosedRenderer {
  const parts = partsOf(creature), stride = 7, flat = new Float64Array(stride * parts.length);
  const scene = { parts, poses: flat, stride, lights, background };
  return (poses, shot) => {
    for (let i = 0; i < parts.length; i++) {
      const { position, rotation } = poses[i];
      for (let axis = 0; axis < 3; axis++) flat[stride * i + axis] = position[axis];
      for (let axis = 0; axis < 4; axis++) flat[stride * i + 3 + axis] = rotation[axis];
    }
    return renderScene(scene, shot);
  };
}
