import type { Creature } from "../model/creature/anatomy.ts";
import { isScalar } from "../model/creature/joint.ts";
import { memo } from "../model/memo.ts";
import type { JointStateEntry } from "../model/scene/readings.ts";
import type { Body } from "../model/scene/scene.ts";
import type { Sense } from "../physics/state.ts";
import { bodySense } from "./body_sense.ts";

const scalarJointsOf = memo(({ joints }: Creature) =>
  joints.flatMap((joint, index) => isScalar(joint) ? [{ name: joint.name, index }] : [])
);

/**
 * The position and velocity of each hinge and slider. A wheel's angle counts whole turns.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { body, jointState, loadCreature, simulate, world } from "@cortex/cortex";
 *
 * const worm = body(await loadCreature("fixtures/worm/worm.glb"), { posture: { d: 0.5 } });
 * using simulation = simulate(world([worm]));
 * assert.equal(jointState(worm)(simulation.state)[3].position.toFixed(3), "0.500");
 * ```
 */
export function jointState(body: Body | string): Sense<JointStateEntry[]> {
  return bodySense(
    "jointState",
    body,
    ({ kinematics: { coordinates } }, { body, firstJoint }) =>
      scalarJointsOf(body.creature).map(({ name, index }) => {
        const at = 2 * (firstJoint + index);
        return { name, position: coordinates[at], velocity: coordinates[at + 1] };
      }),
  );
}
