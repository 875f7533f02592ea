import * as check from "../../model/check.ts";
import type { Frame } from "../../model/readings.ts";
import type { World } from "../../model/scene.ts";
import type { Readings, RunOptions, Senses } from "../../physics/run.ts";
import type { CameraOptions } from "../../senses/camera.ts";
import type { KeyMap } from "./keys.ts";

/**
 * Options of `watch`: those of `run`, and more.
 *
 * @example
 * ```ts
 * import type { WatchOptions } from "@cortex/cortex";
 *
 * const slowly: WatchOptions = { speed: 0.25, caption: ({ time }) => time < 1 ? "falling" : "" };
 * ```
 */
export interface WatchOptions<S extends Senses = Senses> extends RunOptions<S> {
  readonly keys?: KeyMap<Readings<S>>;
  /** Text over the scene. A function is called once a frame, after the loop's body has had it. */
  readonly caption?: string | ((frame: Frame<Readings<S>>) => string | undefined);
  /** Default "Cortex". */
  readonly title?: string;
  /** Where the orbiting camera starts, as for `camera`. Default `overview(world)`. */
  readonly camera?: CameraOptions;
  /** Simulated seconds in a real second; `Infinity` for as fast as possible. Default 1. */
  readonly speed?: number;
  /** Default false. */
  readonly paused?: boolean;
  /** Holds the run at its first frame until a page has shown that. Default true. */
  readonly waitForPage?: boolean;
  /** A file for what is done by hand. It is written when the run ends, also by Ctrl-C. */
  readonly saveReplay?: string;
  /** Default 0, which is any free port. */
  readonly port?: number;
  /** Is told the page's address. Default prints it on stderr. */
  readonly onListen?: (url: string) => void;
}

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
 * import { body, contract, floor, loadCreature, touch, watch, world } from "@cortex/cortex";
 *
 * const worm = body(await loadCreature("fixtures/worm/worm.glb"));
 * const frames = watch(world([floor(), worm]), {
 *   senses: { skin: touch(worm) },
 *   keys: { f: (pressed) => contract(worm, { "a-flex": pressed ? 40 : 0 }) },
 *   waitForPage: false,
 * });
 * for await (const frame of frames) if (frame.time > 0.1) break;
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
