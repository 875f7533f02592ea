// The effects that change the world as a whole, or what is in it.

import * as check from "../../model/check.ts";
import { type Color, linearColor } from "../../model/media/color.ts";
import type { Body } from "../../model/scene/scene.ts";
import type { Vec3 } from "../../model/math/vector.ts";
import { checkBody, nameOf } from "../body.ts";
import type { Effect } from "./effect.ts";
import { MAX_SUBSTEPS } from "../world.ts";

/**
 * Adds a body to the running world.
 *
 * @throws In the step, if the world has a body of that name.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { floor, simulate, spawn, sphere, world } from "@cortex/cortex";
 *
 * const shot = sphere(0.1, { position: [0, 1, 5], velocity: [0, 0, -10] });
 * using simulation = simulate(world([floor()]));
 * assert.ok(simulation.step(spawn(shot)).has(shot));
 * ```
 */
export function spawn(body: Body): Effect {
  return { type: "spawn", body: checkBody("The body to spawn", body) };
}

/**
 * Takes a body out of the running world. From then on its senses read as empty lists.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { despawn, simulate, sphere, world } from "@cortex/cortex";
 *
 * using simulation = simulate(world([sphere(0.1, { name: "apple" })]));
 * assert.equal(simulation.step(despawn("apple")).has("apple"), false);
 * ```
 */
export function despawn(body: Body | string): Effect {
  return { type: "despawn", body: nameOf("The body to despawn", body) };
}

/**
 * Gives every part of a body a new colour.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { box, recolor, simulate, world } from "@cortex/cortex";
 *
 * const lamp = box([1, 1, 1]);
 * using simulation = simulate(world([lamp]));
 * const { parts } = simulation.step(recolor(lamp, "red"));
 * assert.deepEqual(parts[0].materials[0].color, [1, 0, 0]);
 * ```
 */
export function recolor(body: Body | string, color: Color): Effect {
  const name = nameOf("The body to recolor", body);
  return { type: "recolor", body: name, color: linearColor(`The color of "${name}"`, color) };
}

/**
 * Changes gravity, in m/s².
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { setGravity, simulate, sphere, world } from "@cortex/cortex";
 *
 * const ball = sphere(0.1);
 * using simulation = simulate(world([ball]));
 * const onMars = simulation.step(setGravity([0, -3.71, 0]));
 * assert.ok(Math.abs(onMars.velocity(ball).linear[1] + 3.71 / 60) < 1e-6);
 * ```
 */
export function setGravity(gravity: Vec3): Effect {
  return { type: "setGravity", gravity: check.vec3("Gravity", gravity) };
}

/**
 * Changes how many physics steps a frame takes. More are slower and more accurate.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { setSubsteps, simulate, snapshot, sphere, world } from "@cortex/cortex";
 *
 * using simulation = simulate(world([sphere(0.1)]));
 * const finer = simulation.step(setSubsteps(4));
 * assert.deepEqual([finer.time, snapshot(finer).substeps], [1 / 60, 4]);
 * ```
 */
export function setSubsteps(substeps: number): Effect {
  return { type: "setSubsteps", substeps: check.whole("The substeps", substeps, 1, MAX_SUBSTEPS) };
}
