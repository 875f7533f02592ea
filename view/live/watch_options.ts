import type { Frame } from "../../model/scene/readings.ts";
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
  /** What the page's keys do. */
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
