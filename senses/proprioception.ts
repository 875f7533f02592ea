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
 * import { body, contract, floor, loadCreature, proprioception, run, world } from "@cortex/cortex";
 *
 * const worm = body(await loadCreature("fixtures/worm/worm.glb"));
 * const bends = run(world([floor(), worm]), {
 *   frames: 30,
 *   senses: { joints: proprioception(worm) },
 *   act: () => contract(worm, { "d-flex": 40 }),
 * }).map(({ senses }) => senses.joints[3].roll).toArray();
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
