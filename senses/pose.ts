import type { PoseEntry } from "../model/scene/readings.ts";
import type { Body } from "../model/scene/scene.ts";
import { poseAt } from "../physics/kinematics.ts";
import type { Sense } from "../physics/state.ts";
import { bodySense } from "./body_sense.ts";

/**
 * Where each part of a body is in the world.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { pose, run, sphere, world } from "@cortex/cortex";
 *
 * const ball = sphere(0.1, { name: "ball", position: [0, 2, 0] });
 * const [{ senses }] = run(world([ball]), { frames: 1, senses: { ball: pose(ball) } });
 * assert.deepEqual(senses.ball, [{ name: "ball", position: [0, 2, 0], rotation: [0, 0, 0, 1] }]);
 * ```
 */
export function pose(body: Body | string): Sense<PoseEntry[]> {
  return bodySense(
    "pose",
    body,
    ({ kinematics }, { body, first }) =>
      body.creature.parts.map(({ name }, i) => {
        const { position, rotation } = poseAt(kinematics, first + i);
        return { name, position, rotation };
      }),
  );
}
