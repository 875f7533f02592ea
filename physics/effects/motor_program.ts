import * as check from "../../model/check.ts";
import type { Body } from "../../model/scene/scene.ts";
import type { Effect } from "./effect.ts";
import { contract } from "./forces.ts";

/**
 * A controller that follows a script of `[frame, muscle, neurons]` rows, in any order.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { body, loadCreature, motorProgram, movement, run, world } from "@cortex/cortex";
 *
 * const worm = body(await loadCreature("fixtures/worm/worm.glb"));
 * const act = motorProgram(worm, [[1, "a-ex", 40], [3, "a-ex", 0]]);
 * const frames = run(world([worm]), { frames: 5, senses: { muscles: movement(worm) }, act });
 * assert.deepEqual([...frames.map(({ senses }) => senses.muscles[0].tension)], [0, 0, 1, 1, 0]);
 * ```
 */
export function motorProgram(
  body: Body | string,
  script: readonly (readonly [frame: number, muscle: string, neurons: number])[],
): (frame: { readonly index: number }) => Effect[] {
  if (!Array.isArray(script) || !script.every(Array.isArray)) {
    throw check.invalid("A motor program", "a list of [frame, muscle, neurons] lists", script);
  }
  const effects = new Map<number, Effect[]>();
  for (const [frame, muscle, neurons] of script) {
    check.whole("A frame in a motor program", frame, 0);
    effects.set(frame, [...effects.get(frame) ?? [], contract(body, { [muscle]: neurons })]);
  }
  return ({ index }) => [...effects.get(index) ?? []];
}
