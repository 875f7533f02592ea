import * as check from "../../model/check.ts";
import type { HearingEntry } from "../../model/scene/readings.ts";
import type { Body } from "../../model/scene/scene.ts";
import { add, toInner, toOuter, type Vec3, ZERO } from "../../model/math/vector.ts";
import { nameOf, partIndex } from "../../physics/body.ts";
import { simulationState } from "../../physics/simulation_state.ts";
import { findSlot, poseAt } from "../../physics/kinematics.ts";
import type { Sense, State } from "../../physics/state.ts";
import { bodySense } from "../body_sense.ts";
import { follower } from "../follow.ts";
import { listen } from "./listen.ts";

/**
 * Options of `hearing`.
 *
 * @example
 * ```ts
 * import type { HearingOptions } from "@cortex/cortex";
 *
 * const throughWalls: HearingOptions = { muffle: true };
 * ```
 */
export interface HearingOptions {
  /** Makes a sound quieter and duller while a solid is in its way. Default false. */
  readonly muffle?: boolean;
}

/**
 * What each ear heard during the step that led to this frame.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { body, hearing, loadCreature, play, run, tone, world } from "@cortex/cortex";
 *
 * const worm = body(await loadCreature("fixtures/worm/worm.glb"));
 * const heard = run(world([worm], { gravity: [0, 0, 0] }), {
 *   senses: { ears: hearing(worm) },
 *   act: ({ index }) => index === 0 && play(tone(440, 0.1), { from: [340, 0, 0] }),
 * }).find(({ senses }) => senses.ears[0].samples.some((sample) => sample > 0));
 * assert.equal(heard?.time, 1); // the sound has come 340 m
 * ```
 */
export function hearing(body: Body | string, options: HearingOptions = {}): Sense<HearingEntry[]> {
  check.knownOptions("hearing", options, ["muffle"]);
  const muffle = options.muffle ?? false;
  return bodySense("hearing", body, (current, { body, first }) => {
    const { kinematics, before, sampleRate: rate } = current;
    return body.creature.ears.map(({ name, part, position }) => {
      const slot = first + partIndex(body, part), home = kinematics.bodyIndex.parts[slot];
      const point = toInner(home.part, position),
        slotBefore = findSlot(before.bodyIndex, home.label);
      const is = toOuter(poseAt(kinematics, slot), point);
      const was = slotBefore === undefined ? is : toOuter(poseAt(before, slotBefore), point);
      return { name, rate, samples: listen(current, { was, is, body: body.name, muffle }) };
    });
  });
}

/**
 * Options of `microphone`.
 *
 * @example
 * ```ts
 * import type { MicrophoneOptions } from "@cortex/cortex";
 *
 * const overhead: MicrophoneOptions = { follow: "worm", position: [0, 1, 0] };
 * ```
 */
export interface MicrophoneOptions extends HearingOptions {
  /** Default the origin. */
  readonly position?: Vec3;
  /** A body to move with: `position` is then measured from the middle of its parts. */
  readonly follow?: Body | string;
}

/**
 * An ear that belongs to no creature. Its one entry is named `"microphone"`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { microphone, play, run, tone, world } from "@cortex/cortex";
 *
 * const [, { senses }] = run(world([]), {
 *   senses: { sound: microphone({ position: [2, 0, 0] }) },
 *   act: () => play(tone(440, 1), { from: [0, 0, 0] }),
 * });
 * assert.ok(Math.abs(Math.max(...senses.sound[0].samples) - 1 / 2) < 0.01);
 * ```
 */
export function microphone(options: MicrophoneOptions = {}): Sense<HearingEntry[]> {
  check.knownOptions("microphone", options, ["position", "follow", "muffle"]);
  const position = check.vec3("A microphone's position", options.position ?? ZERO);
  const { follow, muffle = false } = options, anchor = follower(follow);
  const body = follow === undefined ? undefined : nameOf("`follow`", follow);
  return (state: State): HearingEntry[] => {
    const current = simulationState(state);
    const [was, is] = [current.before, current.kinematics].map((on) =>
      add(anchor(current, on), position)
    );
    const samples = listen(current, { was, is, body, muffle });
    return [{ name: "microphone", rate: current.sampleRate, samples }];
  };
}
