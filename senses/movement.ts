import type { MovementEntry } from "../model/scene/readings.ts";
import type { Body } from "../model/scene/scene.ts";
import type { Sense } from "../physics/state.ts";
import { bodySense } from "./body_sense.ts";

/**
 * The tension of each muscle during the step that led to this frame.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { body, contract, loadCreature, movement, simulate, world } from "@cortex/cortex";
 *
 * const worm = body(await loadCreature("fixtures/worm/worm.glb"));
 * using simulation = simulate(world([worm]));
 * const [extensor] = movement(worm)(simulation.step(contract(worm, { "a-ex": 40 })));
 * assert.deepEqual(extensor, { name: "a-ex", tension: 1 });
 * ```
 */
export function movement(body: Body | string): Sense<MovementEntry[]> {
  return bodySense(
    "movement",
    body,
    ({ kinematics }, { body, index }) =>
      body.creature.muscles.map(({ name }, i) => ({
        name,
        tension: kinematics.tensions[index][i],
      })),
  );
}
