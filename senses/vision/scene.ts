// What a renderer draws: parts with their poses, and lights. It needs no simulation.

import type { Creature } from "../../model/creature/anatomy.ts";
import type { Vec3 } from "../../model/math/vector.ts";
import type { Light } from "../../model/scene/light.ts";
import { MOTION } from "../../physics/kinematics.ts";
import { simulationState } from "../../physics/simulation_state.ts";
import type { State, WorldPart } from "../../physics/state.ts";

/** A part to draw. The parts of one creature follow one another, in the creature's order. */
export interface ScenePart extends Pick<WorldPart, "part" | "label" | "materials"> {
  readonly body: { readonly creature: Creature };
}

/** All that can be seen at one moment. */
export interface Scene {
  /** What is derived from this list is kept for as long as the list is. */
  readonly parts: readonly ScenePart[];
  /** A position and a rotation for each part, `stride` numbers apart. */
  readonly poses: ArrayLike<number>;
  readonly stride: number;
  readonly lights: readonly Light[];
  readonly background: Vec3;
}

/** The scene of a state. */
export function sceneOf(state: State): Scene {
  const { bodyIndex: { parts }, motion } = simulationState(state).kinematics;
  return {
    parts,
    poses: motion,
    stride: MOTION,
    lights: state.lights,
    background: state.background,
  };
}

/** The parts of one creature alone. Part `i` has the label `i + 1`. */
export function partsOf(creature: Creature): ScenePart[] {
  const body = { creature };
  return creature.parts.map((part, i) => {
    const materials = part.mesh.groups.map(({ material }) => material);
    return { body, part, label: i + 1, materials };
  });
}
