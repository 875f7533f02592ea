import type { VestibularEntry } from "../model/readings.ts";
import type { Body } from "../model/scene.ts";
import { invert, rotate, scale, subtract, type Vec3 } from "../model/vector.ts";
import { partIndex } from "../physics/body.ts";
import { findSlot, poseAt, rotationAt, spinAt, type Stage, velocityAt } from "../physics/stage.ts";
import type { Sense } from "../physics/state.ts";
import { bodySense } from "./body_sense.ts";

function originVelocity(stage: Stage, slot: number): Vec3 {
  return velocityAt(stage, slot, poseAt(stage, slot).position);
}

/**
 * The acceleration felt at a part's origin during the step that led to this frame, and the
 * part's rate of turn. `part` defaults to the first. At frame 0 it feels supported, as at rest.
 *
 * @example
 * ```ts
 * import { run, sphere, vestibular, world } from "@cortex/cortex";
 *
 * const ball = sphere(0.1);
 * const [, falling] = run(world([ball]), { frames: 2, senses: { ear: vestibular(ball) } });
 * console.log(falling.senses.ear[0].acceleration); // about [0, 0, 0]
 * ```
 */
export function vestibular(body: Body | string, part?: string): Sense<VestibularEntry[]> {
  const sense = bodySense(
    "vestibular",
    body,
    ({ stage, before, gravity, fps }, { body, first }) => {
      const slot = first + partIndex(body, part);
      const { label, part: { name, mass } } = stage.roster.parts[slot];
      const slotBefore = findSlot(before.roster, label);
      const spawnedAt = mass > 0 ? body.velocity : originVelocity(stage, slot);
      const was = slotBefore === undefined ? spawnedAt : originVelocity(before, slotBefore);
      const felt = subtract(scale(subtract(originVelocity(stage, slot), was), fps), gravity);
      const inward = invert(rotationAt(stage, slot));
      return [{
        name,
        acceleration: rotate(inward, felt),
        angularVelocity: rotate(inward, spinAt(stage, slot)),
      }];
    },
  );
  if (typeof body !== "string") partIndex(body, part);
  return sense;
}
