import * as check from "../../model/check.ts";
import type { Frame } from "../../model/scene/readings.ts";
import type { World } from "../../model/scene/scene.ts";
import type { Readings, Senses } from "../../physics/run.ts";
import type { WatchOptions } from "./watch_options.ts";

const OPTIONS: readonly (keyof WatchOptions)[] = [
  "frames",
  "senses",
  "act",
  "keys",
  "caption",
  "title",
  "camera",
  "speed",
  "paused",
  "waitForPage",
  "saveReplay",
  "port",
  "onListen",
];

/**
 * `run`, with a page on 127.0.0.1 that shows the scene and each sense, and steers by keys and
 * sliders. Like `run` it does nothing until it is looped over, and it stops serving when the loop
 * ends. Its frames are those of `run`, but for what is done by hand. Needs
 * `--allow-net=127.0.0.1`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { body, contract, floor, loadCreature, touch, watch, world } from "@cortex/cortex";
 *
 * const worm = body(await loadCreature("fixtures/worm/worm.glb"));
 * const frames = watch(world([floor(), worm]), {
 *   frames: 3,
 *   senses: { skin: touch(worm) },
 *   keys: { f: (pressed) => contract(worm, { "a-flex": pressed ? 40 : 0 }) },
 *   waitForPage: false,
 * });
 * assert.deepEqual(await Array.fromAsync(frames, ({ index }) => index), [0, 1, 2]);
 * ```
 */
export function watch<S extends Senses = Record<never, never>>(
  world: World,
  options: WatchOptions<S> = {},
): AsyncGenerator<Frame<Readings<S>>, void> {
  check.knownOptions("watch", options, OPTIONS);
  return (async function* () {
    // Loaded only now, so that importing the library does not pay for the page.
    const { watchedFrames } = await import("./watched_frames.ts");
    yield* watchedFrames(world, options);
  })();
}
