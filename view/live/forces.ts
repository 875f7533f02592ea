// The forces in a frame, as the arrows that a page draws over the scene.

import {
  add,
  length,
  rotate,
  scale,
  toOuter,
  type Vec3,
  vectorAt,
} from "../../model/math/vector.ts";
import { simulationState } from "../../physics/simulation_state.ts";
import type { State } from "../../physics/state.ts";
import { pressure } from "../../senses/pressure/pressure.ts";

/** Six numbers for each arrow: its point, and its force as a share of the greatest. */
function arrows(forces: readonly (readonly [point: Vec3, force: Vec3])[]): Float32Array {
  const greatest = forces.reduce((most, [, force]) => Math.max(most, length(force)), 1e-9);
  return Float32Array.from(
    forces.flatMap(([point, force]) => [...point, ...scale(force, 1 / greatest)]),
  );
}

/** An arrow for each contact: the force on the part that moves, or on the later one if both do. */
export function contactArrows(state: State): Float32Array {
  return arrows(
    simulationState(state).contacts.map(({ second, point, force }) => [
      point,
      state.parts[second].part.mass > 0 ? force : scale(force, -1),
    ]),
  );
}

/** An arrow for each loaded feeler: the force that presses it in, with its shear. */
export function pressureArrows(state: State): Float32Array {
  const skinned = state.bodies.filter(({ creature }) => creature.parts.some(({ skin }) => skin));
  return arrows(
    skinned.flatMap((body) =>
      pressure(body)(state).flatMap(({ name, normal, shear }) => {
        const pose = state.pose(body, name),
          skin = body.creature.parts.find((part) => part.name === name)!.skin!;
        return [...normal.keys()].filter((i) => normal[i] > 0).map((i) => {
          const force = add(scale(vectorAt(skin.normals, i), -normal[i]), vectorAt(shear, i));
          return [toOuter(pose, vectorAt(skin.origins, i)), rotate(pose.rotation, force)] as const;
        });
      })
    ),
  );
}
