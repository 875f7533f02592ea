import * as check from "../../model/check.ts";
import type { Body } from "../../model/scene/scene.ts";
import type { Effect } from "./effect.ts";
import { contract } from "./forces.ts";

/**
 * A controller that follows a script of `[frame, muscle, neurons]` rows, in any order.
 *
 * @example
 * ```ts
 * import { body, floor, loadCreature, motorProgram, run, world } from "@cortex/cortex";
 *
 * const worm = body(await loadCreature("fixtures/worm/worm.glb"));
 * const act = motorProgram(worm, [[10, "d-flex", 40], [40, "d-flex", 0]]);
 * const frames = [...run(world([floor(), worm]), { frames: 60, act })];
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
