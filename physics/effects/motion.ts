// The effects that say where a body goes, whatever the forces on it.

import * as check from "../../model/check.ts";
import { type Clip, LOOP_MODES, type LoopMode } from "../../model/creature/clip.ts";
import { checkPosture, type Posture } from "../../model/creature/posture.ts";
import type { Pose, Vec3 } from "../../model/math/vector.ts";
import type { Body } from "../../model/scene/scene.ts";
import { indexIn, nameOf } from "../body.ts";
import type { Effect } from "./effect.ts";

/**
 * Options of `place`. What is left out stays as it is.
 *
 * @example
 * ```ts
 * import type { PlaceOptions } from "@cortex/cortex";
 *
 * const reset: PlaceOptions = { position: [0, 1, 0], velocity: [0, 0, 0], posture: { knee: 0 } };
 * ```
 */
export interface PlaceOptions extends Partial<Pose> {
  /** Also stops any spin, and the limbs. */
  readonly velocity?: Vec3;
  /** Sets these joints, and stops the limbs. */
  readonly posture?: Posture;
}

function checkPose(name: string, { position, rotation }: Partial<Pose>): Partial<Pose> {
  return {
    ...position !== undefined && { position: check.vec3(`The position of "${name}"`, position) },
    ...rotation !== undefined && { rotation: check.quat(`The rotation of "${name}"`, rotation) },
  };
}

/**
 * Puts a whole body somewhere at once. `position` and `rotation` mean what they do in `body`.
 *
 * @throws If `posture` names no joint of the body, or is past a limit.
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { place, simulate, sphere, world } from "@cortex/cortex";
 *
 * const ball = sphere(0.1);
 * using simulation = simulate(world([ball], { gravity: [0, 0, 0] }));
 * const state = simulation.step(place(ball, { position: [0, 2, 0], velocity: [0, 0, 0] }));
 * assert.deepEqual(state.pose(ball).position, [0, 2, 0]);
 * ```
 */
export function place(body: Body | string, options: PlaceOptions): Effect {
  const name = nameOf("The body to place", body);
  check.knownOptions("place", options, ["position", "rotation", "velocity", "posture"]);
  const { velocity, posture } = options;
  return {
    type: "place",
    body: name,
    ...checkPose(name, options),
    ...velocity !== undefined && { velocity: check.vec3(`The velocity of "${name}"`, velocity) },
    ...posture !== undefined && {
      posture: typeof body === "string"
        ? structuredClone(posture)
        : checkPosture(name, body.creature, posture),
    },
  };
}

/**
 * Makes a fixed body travel to a place during the step, so that it carries or pushes what it
 * touches. `position` and `rotation` mean what they do in `body`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { box, move, simulate, world } from "@cortex/cortex";
 *
 * const lift = box([1, 0.1, 1], { mass: 0 });
 * const load = box([0.2, 0.2, 0.2], { position: [0, 0.15, 0] });
 * using simulation = simulate(world([lift, load]));
 * for (let i = 1; i <= 60; i++) simulation.step(move(lift, { position: [0, i / 60, 0] }));
 * assert.equal(simulation.state.pose(load).position[1].toFixed(2), "1.15");
 * ```
 */
export function move(body: Body | string, options: Partial<Pose>): Effect {
  const name = nameOf("The body to move", body);
  check.knownOptions("move", options, ["position", "rotation"]);
  if (typeof body !== "string") checkMovable(body);
  return { type: "move", body: name, ...checkPose(name, options) };
}

/** Refuses a body that `move` cannot move. */
export function checkMovable({ name, fixed, creature }: Body): void {
  if (fixed || creature.parts.some(({ mass }) => mass === 0)) return;
  throw new TypeError(
    `Only a fixed body can \`move\`, and "${name}" is free. ` +
      "Give it `fixed: true` or a mass of 0, or use `place` or `push`.",
  );
}

/**
 * Options of `animate`.
 *
 * @example
 * ```ts
 * import type { AnimateOptions } from "@cortex/cortex";
 *
 * const stroll: AnimateOptions = { clip: "Walk", loop: true, speed: 0.5 };
 * ```
 */
export interface AnimateOptions {
  /** Default the one that the file shows, or the first. `null` stops what is playing. */
  readonly clip?: string | null;
  /** `true` is `"repeat"`, and `false` is `"once"`. Default what the file asks for, or once. */
  readonly loop?: boolean | LoopMode;
  /** Default 1. Below 0 it plays backwards. */
  readonly speed?: number;
  /** The second of the clip to go on from. Default its start or, if it is playing, where it is. */
  readonly time?: number;
}

/**
 * Plays a creature's keyframes, until changed. Its fixed parts travel as by `move`, and its motors
 * follow as by `drive`.
 *
 * @throws RangeError If the creature has no such clip.
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { animate, body, creature, simulate, world } from "@cortex/cortex";
 *
 * const times = Float32Array.of(0, 2), values = Float32Array.of(0, 0, 0, 0, 0, 0, 1, 4, 0, 0, 0, 0, 0, 1);
 * const ferry = body(creature({
 *   parts: [{ name: "deck", box: [1, 0.1, 1], mass: 0 }],
 *   clips: [{ name: "cross", duration: 2, parts: [{ name: "deck", times, values }], motors: [] }],
 * }));
 * using simulation = simulate(world([ferry]));
 * simulation.step(animate(ferry, { loop: "pingpong" }));
 * while (simulation.state.index < 180) simulation.step();
 * assert.equal(simulation.state.pose(ferry).position[0].toFixed(3), "2.000");
 * ```
 */
export function animate(body: Body | string, options: AnimateOptions = {}): Effect {
  const name = nameOf("The body to animate", body);
  check.knownOptions("animate", options, ["clip", "loop", "speed", "time"]);
  const { clip, loop, speed = 1, time } = options;
  if (typeof body !== "string" && clip !== null) clipOf(body, clip);
  const mode = loop === true ? "repeat" : loop === false ? "once" : loop;
  return {
    type: "animate",
    body: name,
    ...clip !== undefined && { clip },
    ...mode !== undefined &&
      { loop: check.oneOf("`loop`, if not true or false,", mode, LOOP_MODES) },
    speed: check.finite("The speed of an animation", speed),
    ...time !== undefined && { time: check.nonNegative("The time of an animation", time) },
  };
}

/** A body's clip of some name, or its default. */
export function clipOf(body: Body, name: string | undefined): Clip {
  const { clips } = body.creature;
  if (name !== undefined) return clips[indexIn(body, "clip", name)];
  const clip = clips.find(({ isDefault }) => isDefault) ?? clips[0];
  if (clip) return clip;
  throw new RangeError(
    `"${body.name}" has no keyframes to play. Keyframe a part of mass 0, or load an armature ` +
      "with `rig: true`.",
  );
}
