import * as check from "../../model/check.ts";
import type { Pose } from "../../model/math/vector.ts";
import type { State } from "../../physics/state.ts";
import type { SensorGrid } from "./grid.ts";

/** An eye sees from `NEAR` to `FAR` along its axis. */
export const NEAR = 0.01, FAR = 1000;

/**
 * One look at the world.
 *
 * @internal
 */
export interface Shot {
  /** It looks along its own X, with its own Y up. */
  readonly pose: Pose;
  /** The vertical field of view. */
  readonly fov: number;
  readonly grid: SensorGrid;
  /** The label of the part that the eye sits in, or 0. It sees no back face of that part or its skin. */
  readonly home: number;
  readonly shadows: boolean;
  readonly mipmaps: boolean;
  readonly wants: Readonly<Record<keyof Samples, boolean>>;
}

/**
 * What each sensor of a shot's grid sees. An array may be longer than the grid, holds only if the
 * shot wants it, and may be reused by the next shot.
 *
 * @internal
 */
export interface Samples {
  /** sRGB bytes: red lowest, then green, then blue, then 255. */
  readonly color: Int32Array;
  /** Of the first surface that is not wholly transparent there; `Infinity` for none. */
  readonly depth: Float32Array;
  /** Of the same surface's part; 0 for none. */
  readonly label: Float32Array;
}

/**
 * What draws the world for an eye or a camera. The default draws on the CPU; `gl.ts` has another.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { type Backend, vision } from "@cortex/cortex";
 *
 * const sightWith = (backend: Backend) => vision("worm", { backend });
 * assert.throws(() => sightWith({} as Backend), /back end/);
 * ```
 */
export interface Backend {
  /** Private to the library: its argument and result may change in any release. */
  readonly render: (state: State, shot: Shot) => Samples;
}

/** `value`, if it is a back end. */
export function checkBackend(value: Backend): Backend {
  if (typeof value?.render === "function") return value;
  throw check.invalid("`backend`", "a back end, such as the one from the entry point gl.ts", value);
}
