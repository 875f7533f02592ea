// What the CPU renderer draws: parts with their transforms, and lights. It needs no simulation.

import type { Creature } from "../../model/creature/anatomy.ts";
import type { Vec3 } from "../../model/math/vector.ts";
import { memo } from "../../model/memo.ts";
import type { Light } from "../../model/scene/light.ts";
import { TRANSFORM, writeTransform } from "../../physics/geometry/transform.ts";
import { type BodyIndex, MOTION } from "../../physics/kinematics.ts";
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
  /** A transform for each part. */
  readonly transforms: Float64Array;
  readonly lights: readonly Light[];
  readonly background: Vec3;
}

const transformsOf = memo(({ parts }: BodyIndex) => new Float64Array(TRANSFORM * parts.length));

/** The scene of a state. Its transforms are overwritten by the next call. */
export function sceneOf(state: State): Scene {
  const { bodyIndex, motion } = simulationState(state).kinematics, { parts } = bodyIndex;
  const transforms = transformsOf(bodyIndex);
  for (let slot = 0; slot < parts.length; slot++) {
    writeTransform(transforms, TRANSFORM * slot, motion, MOTION * slot);
  }
  return { parts, transforms, lights: state.lights, background: state.background };
}
