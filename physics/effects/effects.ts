import * as check from "../../model/check.ts";
import { type Color, linearColor } from "../../model/media/color.ts";
import type { Body } from "../../model/scene/scene.ts";
import { type Quat, type Vec3, ZERO } from "../../model/math/vector.ts";
import { checkBody, indexIn, nameOf } from "../body.ts";
import type { Effect } from "./effect.ts";
import { MAX_SUBSTEPS } from "../world.ts";

/**
 * Recruits the first n motor neurons of each named muscle, until changed. 0 is off; n is rounded
 * down and kept within the muscle's pool.
 *
 * @example
 * ```ts
 * import { body, contract, loadCreature } from "@cortex/cortex";
 *
 * const worm = body(await loadCreature("fixtures/worm/worm.glb"));
 * const bend = contract(worm, { "a-flex": 40, "a-ex": 0 });
 * ```
 */
export function contract(body: Body | string, muscles: Readonly<Record<string, number>>): Effect {
  const name = nameOf("The body to contract", body);
  if (typeof muscles !== "object" || muscles === null) {
    throw check.invalid("The muscles to contract", "an object such as { biceps: 40 }", muscles);
  }
  for (const muscle in muscles) {
    if (typeof body !== "string") indexIn(body, "muscle", muscle);
    if (!Number.isFinite(muscles[muscle])) {
      throw check.invalid(
        `The neurons to recruit in "${muscle}"`,
        "a finite number",
        muscles[muscle],
      );
    }
  }
  return { type: "contract", body: name, muscles: { ...muscles } };
}

/**
 * Applies a force (N) and a torque (N·m), in world axes, for one frame. They act on the centre of
 * mass of `part` or, without one, are shared among the moving parts by mass.
 *
 * @example
 * ```ts
 * import { push, sphere } from "@cortex/cortex";
 *
 * const hover = push(sphere(0.1), { force: [0, 9.81, 0] });
 * ```
 */
export function push(
  body: Body | string,
  options: { readonly force?: Vec3; readonly torque?: Vec3; readonly part?: string },
): Effect {
  const name = nameOf("The body to push", body);
  check.knownOptions("push", options, ["force", "torque", "part"]);
  const { part } = options;
  if (part !== undefined && typeof body !== "string") indexIn(body, "part", part);
  return {
    type: "push",
    body: name,
    ...(part !== undefined && { part }),
    force: check.vec3(`The force on "${name}"`, options.force ?? ZERO),
    torque: check.vec3(`The torque on "${name}"`, options.torque ?? ZERO),
  };
}

/**
 * Moves a whole body in its present posture. `position` and `rotation` mean what they do in
 * `body`; `velocity` also stops any spin. What is left out stays as it is.
 *
 * @example
 * ```ts
 * import { place, sphere } from "@cortex/cortex";
 *
 * const reset = place(sphere(0.1), { position: [0, 2, 0], velocity: [0, 0, 0] });
 * ```
 */
export function place(
  body: Body | string,
  options: { readonly position?: Vec3; readonly rotation?: Quat; readonly velocity?: Vec3 },
): Effect {
  const name = nameOf("The body to place", body);
  check.knownOptions("place", options, ["position", "rotation", "velocity"]);
  const { position, rotation, velocity } = options;
  return {
    type: "place",
    body: name,
    ...(position !== undefined && { position: check.vec3(`The position of "${name}"`, position) }),
    ...(rotation !== undefined && { rotation: check.quat(`The rotation of "${name}"`, rotation) }),
    ...(velocity !== undefined && { velocity: check.vec3(`The velocity of "${name}"`, velocity) }),
  };
}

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
