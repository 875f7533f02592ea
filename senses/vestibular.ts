import type { VestibularEntry } from "../model/scene/readings.ts";
import type { Body } from "../model/scene/scene.ts";
import { invert, rotate, scale, subtract, type Vec3 } from "../model/math/vector.ts";
import { partIndex } from "../physics/body.ts";
import {
  findSlot,
  type Kinematics,
  poseAt,
  rotationAt,
  spinAt,
  velocityAt,
} from "../physics/kinematics.ts";
import type { Sense } from "../physics/state.ts";
import { bodySense } from "./body_sense.ts";

function originVelocity(kinematics: Kinematics, slot: number): Vec3 {
  return velocityAt(kinematics, slot, poseAt(kinematics, slot).position);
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
    ({ kinematics, before, gravity, fps }, { body, first }) => {
      const slot = first + partIndex(body, part);
      const { label, part: { name, mass } } = kinematics.bodyIndex.parts[slot];
      const slotBefore = findSlot(before.bodyIndex, label);
      const spawnedAt = mass > 0 ? body.velocity : originVelocity(kinematics, slot);
      const was = slotBefore === undefined ? spawnedAt : originVelocity(before, slotBefore);
      const felt = subtract(scale(subtract(originVelocity(kinematics, slot), was), fps), gravity);
      const inward = invert(rotationAt(kinematics, slot));
      return [{
        name,
        acceleration: rotate(inward, felt),
        angularVelocity: rotate(inward, spinAt(kinematics, slot)),
      }];
    },
  );
  if (typeof body !== "string") partIndex(body, part);
  return sense;
}
