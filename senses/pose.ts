import type { PoseEntry } from "../model/readings.ts";
import type { Body } from "../model/scene.ts";
import { poseAt } from "../physics/stage.ts";
import type { Sense } from "../physics/state.ts";
import { bodySense } from "./body_sense.ts";

/**
 * Where each part of a body is in the world.
 *
 * @example
 * ```ts
 * import { pose, run, sphere, world } from "@cortex/cortex";
 *
 * const ball = sphere(0.1);
 * const heights = run(world([ball]), { frames: 60, senses: { ball: pose(ball) } })
 *   .map(({ senses }) => senses.ball[0].position[1]).toArray();
 * ```
 */
export function pose(body: Body | string): Sense<PoseEntry[]> {
  return bodySense(
    "pose",
    body,
    ({ stage }, { body, first }) =>
      body.creature.parts.map(({ name }, i) => {
        const { position, rotation } = poseAt(stage, first + i);
        return { name, position, rotation };
      }),
  );
}
