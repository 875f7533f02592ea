import * as check from "../model/check.ts";
import type { Frame } from "../model/scene/readings.ts";
import type { World } from "../model/scene/scene.ts";
import type { Effects } from "./effects/effect.ts";
import { checkWorld, simulate } from "./simulate.ts";
import type { Sense } from "./state.ts";

/**
 * Senses under the names that their readings will have.
 *
 * @example
 * ```ts
 * import { hearing, type Senses, touch } from "@cortex/cortex";
 *
 * const senses = { skin: touch("worm"), ears: hearing("worm") } satisfies Senses;
 * ```
 */
export type Senses = Readonly<Record<string, Sense<unknown>>>;

/**
 * The `senses` of a frame: what each of these senses reports.
 *
 * @example
 * ```ts
 * import { type Frame, pose, type Readings } from "@cortex/cortex";
 *
 * const senses = { ball: pose("ball") };
 * const height = (frame: Frame<Readings<typeof senses>>) => frame.senses.ball[0].position[1];
 * ```
 */
export type Readings<S extends Senses> = { readonly [Name in keyof S]: ReturnType<S[Name]> };

/**
 * Options of `run`.
 *
 * @example
 * ```ts
 * import { pose, type RunOptions } from "@cortex/cortex";
 *
 * const senses = { ball: pose("ball") };
 * const oneSecond: RunOptions<typeof senses> = { frames: 60, senses };
 * ```
 */
export interface RunOptions<S extends Senses> {
  /** How many frames to yield. Default no end. */
  readonly frames?: number;
  /** What to read in each frame, under names of your choice. */
  readonly senses?: S & Senses;
  /** Decides, from a frame, the effects of the step to the next. */
  readonly act?: (frame: Frame<Readings<S>>) => Effects;
}

/**
 * A world's frames, as a lazy sequence. The first is the world before any step. The same world
 * and controller give the same frames, bit for bit.
 *
 * @param world From `world`, or from `snapshot` to go on from there.
 * @throws At once for a bad option, and during the loop for an effect that is refused.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { floor, pose, run, sphere, world } from "@cortex/cortex";
 *
 * const ball = sphere(0.1, { position: [0, 5, 0] });
 * const landing = run(world([floor(), ball]), { senses: { ball: pose(ball) } })
 *   .find(({ senses }) => senses.ball[0].position[1] < 0.11);
 * assert.equal(landing?.time, 1); // √(2 × 4.9 m / g)
 * ```
 */
export function run<S extends Senses = Record<never, never>>(
  world: World,
  options: RunOptions<S> = {},
): Generator<Frame<Readings<S>>, void, undefined> {
  checkWorld("The first argument of run", world);
  check.knownOptions("run", options, ["frames", "senses", "act"]);
  const { frames = Infinity, act } = options;
  if (frames !== Infinity) check.whole("The frames of a run", frames, 0);
  if (act !== undefined && typeof act !== "function") {
    throw check.invalid("`act`", "a function", act);
  }
  const senses = Object.entries<Sense<unknown>>(options.senses ?? {});
  for (const [name, sense] of senses) {
    if (typeof sense === "function") continue;
    throw check.invalid(`The sense "${name}"`, "a function, such as `touch(body)` gives", sense);
  }
  return generate(world, frames, senses, act);
}

function* generate<R>(
  world: World,
  frames: number,
  senses: readonly (readonly [string, Sense<unknown>])[],
  act: ((frame: Frame<R>) => Effects) | undefined,
): Generator<Frame<R>, void, undefined> {
  if (frames === 0) return;
  using simulation = simulate(world);
  for (let left = frames;;) {
    const { state } = simulation;
    const readings: Record<string, unknown> = {};
    for (const [name, sense] of senses) readings[name] = sense(state);
    const frame = { index: state.index, time: state.time, senses: readings as R };
    yield frame;
    if (--left === 0) return;
    simulation.step(act?.(frame));
  }
}
