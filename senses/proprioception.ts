import type { ProprioceptionEntry } from "../model/readings.ts";
import type { Body } from "../model/scene.ts";
import { swingTwist } from "../model/swing_twist.ts";
import { mountsOf, turnOf } from "../physics/joints.ts";
import { rotationAt } from "../physics/stage.ts";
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
    ({ stage }, { body, first }) =>
      mountsOf(body.creature).map((mount) => {
        const { heading, pitch, roll } = swingTwist(
          turnOf(
            mount,
            rotationAt(stage, first + mount.first),
            rotationAt(stage, first + mount.second),
          ),
        );
        return { name: mount.joint.name, heading, pitch, roll };
      }),
  );
}
