import {
  add,
  axisAngle,
  cross,
  invert,
  length,
  multiply,
  rotate,
  scale,
  subtract,
  type Vec3,
  ZERO,
} from "../model/math/vector.ts";
import type { VestibularEntry } from "../model/scene/readings.ts";
import type { Body } from "../model/scene/scene.ts";
import { partIndex } from "../physics/body.ts";
import {
  centreVelocityAt,
  findSlot,
  type Kinematics,
  rotationAt,
  spinAt,
} from "../physics/kinematics.ts";
import type { SimulationState } from "../physics/simulation_state.ts";
import type { Sense } from "../physics/state.ts";
import { bodySense } from "./body_sense.ts";

/** A part's rate of turn in its own axes. */
function ownSpin(kinematics: Kinematics, slot: number): Vec3 {
  return rotate(invert(rotationAt(kinematics, slot)), spinAt(kinematics, slot));
}

/** What an accelerometer at the origin of the part in a slot read over the last step. */
function accelerationAt({ kinematics, before, gravity, fps }: SimulationState, slot: number): Vec3 {
  const { label, centre, body, part } = kinematics.bodyIndex.parts[slot];
  const slotBefore = findSlot(before.bodyIndex, label), isNew = slotBefore === undefined;
  const velocity = centreVelocityAt(kinematics, slot), spin = ownSpin(kinematics, slot);
  const spawnedAt = part.mass > 0 ? body.velocity : velocity;
  const change = subtract(velocity, isNew ? spawnedAt : centreVelocityAt(before, slotBefore));
  const spinBefore = isNew ? ZERO : ownSpin(before, slotBefore),
    mean = scale(add(spin, spinBefore), 0.5);
  // The change is a mean over the step, so it is read in the axes of the step's middle. In those of
  // its end, a steady spin would show an acceleration along the path.
  const end = rotationAt(kinematics, slot), turn = before === kinematics ? 0 : length(mean) / fps;
  const middle = turn > 0 ? multiply(end, axisAngle(mean, -turn / 2)) : end;
  const atCentre = rotate(invert(middle), subtract(scale(change, fps), gravity));
  const tangential = cross(scale(subtract(spin, spinBefore), fps), centre);
  return subtract(atCentre, add(tangential, cross(mean, cross(mean, centre))));
}

/**
 * The acceleration felt at a part's origin during the step that led to this frame, and the
 * part's rate of turn. `part` defaults to the first. At frame 0 it feels supported, as at rest.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { run, sphere, vestibular, world } from "@cortex/cortex";
 *
 * const ball = sphere(0.1);
 * const [, falling] = run(world([ball]), { frames: 2, senses: { ear: vestibular(ball) } });
 * assert.ok(Math.hypot(...falling.senses.ear[0].acceleration) < 1e-3);
 * ```
 */
export function vestibular(body: Body | string, part?: string): Sense<VestibularEntry[]> {
  const sense = bodySense(
    "vestibular",
    body,
    (state, { body, first }) => {
      const slot = first + partIndex(body, part), { name } = state.parts[slot].part;
      return [{
        name,
        acceleration: accelerationAt(state, slot),
        angularVelocity: ownSpin(state.kinematics, slot),
      }];
    },
  );
  if (typeof body !== "string") partIndex(body, part);
  return sense;
}
