// One function for each sense: `view`, for callers who want the kind of reading checked.

import * as check from "../model/check.ts";
import type { Image } from "../model/media/media.ts";
import type * as Readings from "../model/scene/readings.ts";
import { type Entries, hasFieldsOf, type Known } from "./kind.ts";
import { view, viewKnown, type ViewOptions } from "./view.ts";

function viewAs(kind: keyof Entries, reading: readonly unknown[], options?: ViewOptions): Image {
  const value = Array.isArray(reading) ? reading : [reading];
  if (!hasFieldsOf(kind, value)) {
    throw check.invalid("The reading to view", `what ${kind}(body) reports in a frame`, reading);
  }
  return value.length > 0 ? viewKnown({ kind, value } as Known, options) : view(value, options);
}

/**
 * A map of each part's skin, from slate where it feels nothing to pale yellow where it is pressed.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { body, floor, loadCreature, simulate, touch, viewTouch, world } from "@cortex/cortex";
 *
 * const worm = body(await loadCreature("fixtures/worm/worm.glb"));
 * using simulation = simulate(world([floor(), worm]));
 * const picture = viewTouch(touch(worm)(simulation.step()), { width: 300 });
 * assert.equal(picture.width, 300);
 * ```
 */
export function viewTouch(
  reading: readonly Readings.TouchEntry[],
  options?: ViewOptions,
): Image {
  return viewAs("touch", reading, options);
}

/**
 * A picture of each channel of each eye, and one in colour if red, green and blue share a retina.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { body, floor, loadCreature, simulate, viewVision, vision, world } from "@cortex/cortex";
 *
 * const worm = body(await loadCreature("fixtures/worm/worm.glb"));
 * using simulation = simulate(world([floor(), worm]));
 * const picture = viewVision(vision(worm)(simulation.step()), { width: 300 });
 * assert.equal(picture.width, 300);
 * ```
 */
export function viewVision(
  reading: readonly Readings.VisionEntry[],
  options?: ViewOptions,
): Image {
  return viewAs("vision", reading, options);
}

/**
 * Each ear's waveform in this frame, beside its cochlea's response from −60 to 0 dB.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { body, floor, hearing, loadCreature, simulate, viewHearing } from "@cortex/cortex";
 * import { world } from "@cortex/cortex";
 *
 * const worm = body(await loadCreature("fixtures/worm/worm.glb"));
 * using simulation = simulate(world([floor(), worm]));
 * const picture = viewHearing(hearing(worm)(simulation.step()), { width: 300 });
 * assert.equal(picture.width, 300);
 * ```
 */
export function viewHearing(
  reading: readonly Readings.HearingEntry[],
  options?: ViewOptions,
): Image {
  return viewAs("hearing", reading, options);
}

/**
 * A dial for each joint, with a ring for each angle: rest at the top, positive clockwise.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { body, floor, loadCreature, proprioception, simulate } from "@cortex/cortex";
 * import { viewProprioception, world } from "@cortex/cortex";
 *
 * const worm = body(await loadCreature("fixtures/worm/worm.glb"));
 * using simulation = simulate(world([floor(), worm]));
 * const picture = viewProprioception(proprioception(worm)(simulation.step()), { width: 300 });
 * assert.equal(picture.width, 300);
 * ```
 */
export function viewProprioception(
  reading: readonly Readings.ProprioceptionEntry[],
  options?: ViewOptions,
): Image {
  return viewAs("proprioception", reading, options);
}

/**
 * A bar for each muscle's tension.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { body, floor, loadCreature, movement, simulate, viewMovement } from "@cortex/cortex";
 * import { world } from "@cortex/cortex";
 *
 * const worm = body(await loadCreature("fixtures/worm/worm.glb"));
 * using simulation = simulate(world([floor(), worm]));
 * const picture = viewMovement(movement(worm)(simulation.step()), { width: 300 });
 * assert.equal(picture.width, 300);
 * ```
 */
export function viewMovement(
  reading: readonly Readings.MovementEntry[],
  options?: ViewOptions,
): Image {
  return viewAs("movement", reading, options);
}
