// The viewer and a replay turn inputs into effects by the same code, so they give the same frames.

import * as check from "../../model/check.ts";
import type { Frame } from "../../model/scene/readings.ts";
import type { Effects } from "../../physics/effects/effect.ts";
import { contract, drive } from "../../physics/effects/forces.ts";
import { bindings, type KeyMap } from "./keys.ts";
import type { Input, Replay } from "./replay_file.ts";

/** What decides a run's effects, besides what a user does in the viewer. */
export type Controls<Readings> = NonNullable<Parameters<typeof replayProgram<Readings>>[1]>;

/** Gives one frame's effects: the script's, unless it is muted, and then the user's, which win. */
export function steering<Readings>(
  { act, keys }: Controls<Readings>,
): (frame: Frame<Readings>, inputs: readonly Input[], isScriptOn: boolean) => Effects {
  if (act !== undefined && typeof act !== "function") throw check.invalid("act", "a function", act);
  const bound = bindings(keys);
  return (frame, inputs, isScriptOn) => {
    const scripted = act?.(frame);
    const byHand = inputs.map((input): Effects => {
      if ("key" in input) return bound.get(input.key)!.act(input.pressed, frame);
      if ("muscle" in input) return contract(input.body, { [input.muscle]: input.neurons });
      return "motor" in input && drive(input.body, { [input.motor]: input.value });
    });
    return [isScriptOn && scripted, byHand];
  };
}

/**
 * An `act` that does again what was done by hand in the viewer. Given the same world, `act` and
 * `keys`, a run has the same frames, bit for bit, and needs no browser.
 *
 * @param controls The `act` and `keys` that `watch` was given.
 * @throws If the replay presses a key that `keys` lacks or, in the run, if the world's fps differs.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { body, contract, loadCreature, loadReplay, movement } from "@cortex/cortex";
 * import { replayProgram, run, world } from "@cortex/cortex";
 *
 * const worm = body(await loadCreature("fixtures/worm/worm.glb"));
 * const saved = await loadReplay("fixtures/replays/v1.json"); // holds F down from frame 10 to 30
 * const keys = { f: (pressed: boolean) => contract(worm, { "a-flex": pressed ? 40 : 0 }) };
 * const act = replayProgram(saved, { keys });
 * const frames = run(world([worm]), { frames: 40, senses: { muscles: movement(worm) }, act });
 * assert.equal([...frames.filter(({ senses }) => senses.muscles[1].tension === 1)].length, 20);
 * ```
 */
export function replayProgram<Readings>(
  replay: Replay,
  controls: {
    readonly act?: (frame: Frame<Readings>) => Effects;
    readonly keys?: KeyMap<Readings>;
  } = {},
): (frame: Frame<Readings>) => Effects {
  if (!Array.isArray(replay?.inputs)) {
    throw check.invalid("A replay", "what `await loadReplay(path)` gives", replay);
  }
  const steer = steering(controls);
  const keys = Object.keys(controls.keys ?? {});
  for (const input of replay.inputs) {
    if ("key" in input && !keys.includes(input.key)) {
      throw check.unknownName("The key map given to this replay", "key", input.key, keys);
    }
  }
  const byFrame = Map.groupBy(replay.inputs, ({ frame }) => frame);
  const switches = replay.inputs.filter((input) => "script" in input);
  return (frame) => {
    if (Math.abs(frame.time * replay.fps - frame.index) > 0.01) {
      throw new RangeError(`The replay was made at ${replay.fps} fps. Give the world that fps.`);
    }
    const isScriptOn = switches.findLast((input) => input.frame <= frame.index)?.script ?? true;
    return steer(frame, byFrame.get(frame.index) ?? [], isScriptOn);
  };
}
