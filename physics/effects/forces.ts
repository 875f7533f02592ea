// The effects that act on a body by force: through its muscles, through its motors, or from outside.

import * as check from "../../model/check.ts";
import { type Vec3, ZERO } from "../../model/math/vector.ts";
import type { Body } from "../../model/scene/scene.ts";
import { indexIn, nameOf } from "../body.ts";
import type { Effect } from "./effect.ts";

/** A controller makes the same mistake in every frame, so each body hears of each kind once. */
const warned = new Set<string>();

function warnOfCount(body: string, muscle: string, neurons: number): void {
  const remedy = neurons < 0
    ? "A muscle only pulls: contract the one that opposes it."
    : "The number counts neurons, and is not a share: multiply it by the size of the pool.";
  if (warned.has(body + remedy)) return;
  warned.add(body + remedy);
  console.warn(
    `contract asks for ${neurons} neurons of "${muscle}" in "${body}", so none fires. ${remedy}`,
  );
}

/**
 * Recruits the first n motor neurons of each named muscle, until changed. 0 is off; n is rounded
 * down and kept within the muscle's pool. A negative n, or one between 0 and 1, gets a warning.
 *
 * @param muscles How many neurons to recruit, by muscle.
 * @throws If the body has no muscle of a name.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { body, contract, loadCreature, movement, simulate, world } from "@cortex/cortex";
 *
 * const worm = body(await loadCreature("fixtures/worm/worm.glb"));
 * using simulation = simulate(world([worm]));
 * const [extensor, flexor] = movement(worm)(simulation.step(contract(worm, { "a-flex": 40 })));
 * assert.deepEqual([extensor.tension, flexor.tension], [0, 1]);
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
    if (muscles[muscle] < 1 && muscles[muscle] !== 0) warnOfCount(name, muscle, muscles[muscle]);
  }
  return { type: "contract", body: name, muscles: { ...muscles } };
}

/**
 * Sets each named motor, until changed: in force mode to a share of its strength from −1 to 1, and
 * otherwise to an angle, a distance or a speed. An MJCF actuator takes MuJoCo's own `ctrl`. `null`
 * makes a motor idle, as it is before it is first driven.
 *
 * @throws RangeError If the body has no such motor.
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { body, creature, drive, jointState, simulate, world } from "@cortex/cortex";
 *
 * const door = body(creature({
 *   parts: [{ name: "post", sphere: 0.01, mass: 0 }, { name: "leaf", box: [1, 2, 0.04], position: [0.6, 0, 0] }],
 *   joints: [{ name: "swing", type: "hinge", position: [0, 0, 0], axis: [0, 1, 0], parts: ["post", "leaf"] }],
 *   motors: [{ joint: "swing", mode: "position", strength: 20 }],
 * }));
 * using simulation = simulate(world([door]));
 * while (simulation.state.time < 2) simulation.step(drive(door, { swing: 1 }));
 * assert.equal(jointState(door)(simulation.state)[0].position.toFixed(2), "1.00");
 * ```
 */
export function drive(
  body: Body | string,
  motors: Readonly<Record<string, number | null>>,
): Effect {
  const name = nameOf("The body to drive", body);
  if (typeof motors !== "object" || motors === null || Array.isArray(motors)) {
    throw check.invalid("The motors to drive", "an object such as { knee: 0.5 }", motors);
  }
  for (const motor in motors) {
    if (typeof body !== "string") indexIn(body, "motor", motor);
    if (motors[motor] !== null && !Number.isFinite(motors[motor])) {
      throw check.invalid(
        `The value for motor "${motor}"`,
        "a finite number or null",
        motors[motor],
      );
    }
  }
  return { type: "drive", body: name, motors: { ...motors } };
}

/**
 * Applies a force (N) and a torque (N·m), in world axes, for one frame. They act on the centre of
 * mass of `part` or, without one, are shared among the moving parts by mass.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { push, simulate, sphere, world } from "@cortex/cortex";
 *
 * const ball = sphere(0.1); // 1 kg
 * using simulation = simulate(world([ball]));
 * const hovering = simulation.step(push(ball, { force: [0, 9.81, 0] }));
 * assert.ok(Math.abs(hovering.velocity(ball).linear[1]) < 1e-6);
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
