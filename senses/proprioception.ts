import type { ProprioceptionEntry } from "../model/scene/readings.ts";
import type { Body } from "../model/scene/scene.ts";
import { swingTwist } from "../model/math/swing_twist.ts";
import { jointFramesOf, turnOf } from "../model/creature/joint_frames.ts";
import { rotationAt } from "../physics/kinematics.ts";
import type { Sense } from "../physics/state.ts";
import { bodySense } from "./body_sense.ts";

/**
 * How each joint's second part is turned against its first, in the joint's frame: zero at rest.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { body, loadCreature, proprioception, run, world } from "@cortex/cortex";
 *
 * const worm = body(await loadCreature("fixtures/worm/worm.glb"), { posture: { d: 0.5 } });
 * const [{ senses }] = run(world([worm]), { frames: 1, senses: { joints: proprioception(worm) } });
 * assert.equal(senses.joints[3].name, "d");
 * assert.ok(Math.abs(senses.joints[3].roll - 0.5) < 1e-4);
 * ```
 */
export function proprioception(body: Body | string): Sense<ProprioceptionEntry[]> {
  return bodySense(
    "proprioception",
    body,
    ({ kinematics }, { body, first }) =>
      jointFramesOf(body.creature).map((frames) => {
        const { heading, pitch, roll } = swingTwist(
          turnOf(
            frames,
            rotationAt(kinematics, first + frames.first),
            rotationAt(kinematics, first + frames.second),
          ),
        );
        return { name: frames.joint.name, heading, pitch, roll };
      }),
  );
}
