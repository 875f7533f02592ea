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
 * @example
 * ```ts
 * import { spawn, sphere } from "@cortex/cortex";
 *
 * const shoot = spawn(sphere(0.1, { position: [0, 1, 5], velocity: [0, 0, -10] }));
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
 * import { despawn, sphere } from "@cortex/cortex";
 *
 * const eat = despawn(sphere(0.1, { name: "apple" }));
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
 * import { box, recolor } from "@cortex/cortex";
 *
 * const signal = recolor(box([1, 1, 1]), "green");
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
 * import { setGravity } from "@cortex/cortex";
 *
 * const onMars = setGravity([0, -3.71, 0]);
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
 * import { setSubsteps } from "@cortex/cortex";
 *
 * const finer = setSubsteps(4);
 * ```
 */
export function setSubsteps(substeps: number): Effect {
  return { type: "setSubsteps", substeps: check.whole("The substeps", substeps, 1, MAX_SUBSTEPS) };
}
