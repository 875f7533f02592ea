import type { Image } from "../model/media/media.ts";
import type { Body, World } from "../model/scene/scene.ts";
import type { Effects } from "../physics/effects/effect.ts";
import type { Senses } from "../physics/run.ts";
import type { State } from "../physics/state.ts";
import type { CameraOptions } from "../senses/camera.ts";

/**
 * What `environment` builds from. Its functions should keep no state of their own, since all the
 * worlds of a vector share them.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { body, environment, type EnvironmentSpec, jointState } from "@cortex/cortex";
 * import { floor, loadCreature, world } from "@cortex/cortex";
 *
 * const worm = await loadCreature("fixtures/worm/worm.glb");
 * const crawl: EnvironmentSpec = {
 *   world: (random) => world([floor(), body(worm, { position: [random(), 0.2, 0] })]),
 *   actor: "worm",
 *   senses: { joints: jointState("worm") },
 *   reward: (state) => state.velocity("worm").linear[0],
 *   frames: 600,
 * };
 * assert.deepEqual(environment(crawl).observationSpace.joints.shape, [8]);
 * ```
 */
export interface EnvironmentSpec {
  /** Each episode's world. The seed of `reset` decides `random`, and its options come second. */
  readonly world: (random: () => number, options: Readonly<Record<string, unknown>>) => World;
  /** The body whose motors, and then muscles, make the action. */
  readonly actor: Body | string;
  /** What is observed. Each reading must keep its size. */
  readonly senses: Senses;
  /** The reward for the step from `before` to `state`. */
  readonly reward: (state: State, before: State) => number;
  /** Whether the task is won or lost. Default never. */
  readonly terminated?: (state: State) => boolean;
  /** The steps, of one frame each, after which an episode is truncated. Default no limit. */
  readonly frames?: number;
  /** What else happens in the step from `state`, such as a sound or a shove. */
  readonly effects?: (state: State, random: () => number) => Effects;
  /** Figures to report, which the learner does not see. */
  readonly info?: (state: State) => StepInfo;
  /** For `render` and `watch`. Default a view that follows the actor. */
  readonly camera?: CameraOptions;
}

/**
 * The shape, type and bounds of an array, as in Gymnasium's `Box`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import type { ArraySpace } from "@cortex/cortex";
 *
 * const size = ({ shape }: ArraySpace) => shape.reduce((a, b) => a * b);
 * assert.equal(size({ shape: [4, 4, 3], dtype: "uint8", low: 0, high: 255 }), 48);
 * ```
 */
export interface ArraySpace {
  /** One length, or a picture's height, width and channels. */
  readonly shape: readonly number[];
  /** The type of its elements. */
  readonly dtype: "float32" | "uint8";
  /** The least that an element can be. */
  readonly low: number;
  /** The most that an element can be. */
  readonly high: number;
}

/**
 * One number from −1 to 1 for each motor, and then for each muscle.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import type { ActionSpace } from "@cortex/cortex";
 *
 * const only = ({ names }: ActionSpace, name: string) => names.map((each) => +(each === name));
 * const space: ActionSpace = { names: ["hip", "knee"], shape: [2], dtype: "float32", low: -1, high: 1 };
 * assert.deepEqual(only(space, "knee"), [0, 1]);
 * ```
 */
export interface ActionSpace extends ArraySpace {
  /** The motor or muscle that each number sets. */
  readonly names: readonly string[];
}

/**
 * A flat array for each sense, in the row-major order of its space's shape.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import type { EnvironmentObservation } from "@cortex/cortex";
 *
 * const inputs = (seen: EnvironmentObservation) => Object.values(seen).flatMap((array) => [...array]);
 * assert.deepEqual(inputs({ joints: Float32Array.of(1, 2) }), [1, 2]);
 * ```
 */
export type EnvironmentObservation = Record<string, Float32Array | Uint8Array>;

/**
 * What an environment's `info` reports.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { type StepInfo, simulate, type State, world } from "@cortex/cortex";
 *
 * const info = (state: State): StepInfo => ({ seconds: state.time });
 * using simulation = simulate(world([]));
 * assert.deepEqual(info(simulation.state), { seconds: 0 });
 * ```
 */
export type StepInfo = Readonly<Record<string, number | boolean | string>>;

/**
 * What `reset` returns.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import type { ResetResult } from "@cortex/cortex";
 * import cartpole from "../scripts/environments/cartpole.ts";
 *
 * const first: ResetResult = cartpole.reset(1);
 * assert.deepEqual(cartpole.reset(1), first);
 * ```
 */
export interface ResetResult {
  /** What the senses read. */
  readonly observation: EnvironmentObservation;
  /** What the spec's `info` reports, or nothing. */
  readonly info: StepInfo;
}

/**
 * What `step` returns.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import type { StepResult } from "@cortex/cortex";
 * import cartpole from "../scripts/environments/cartpole.ts";
 *
 * const isOver = ({ terminated, truncated }: StepResult) => terminated || truncated;
 * cartpole.reset(1);
 * assert.equal(isOver(cartpole.step([0])), false);
 * ```
 */
export interface StepResult extends ResetResult {
  /** The reward for this step. */
  readonly reward: number;
  /** Whether the task is won or lost. */
  readonly terminated: boolean;
  /** Whether the episode has used up its `frames`. */
  readonly truncated: boolean;
}

/**
 * The live viewer of an environment. Disposing of it stops the server.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import type { EnvironmentViewer } from "@cortex/cortex";
 * import cartpole from "../scripts/environments/cartpole.ts";
 *
 * cartpole.reset(1);
 * await using viewer: EnvironmentViewer = await cartpole.watch();
 * while (!cartpole.step([1]).terminated) await viewer.show();
 * assert.equal(new URL(viewer.url).hostname, "127.0.0.1");
 * ```
 */
export interface EnvironmentViewer extends AsyncDisposable {
  /** The page's address. */
  readonly url: string;
  /** Shows the present frame. It waits until the next is due, and while the page has paused. */
  show(): Promise<void>;
}

/**
 * A task to learn, with Gymnasium's meanings. Disposing of it frees the running episode.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import type { Environment } from "@cortex/cortex";
 * import cartpole from "../scripts/environments/cartpole.ts";
 *
 * using env: Environment = cartpole.clone();
 * env.reset(7);
 * while (!env.step([1]).terminated);
 * assert.ok(env.state.time < 1);
 * ```
 */
export interface Environment extends Disposable {
  /** The version of this interface, which `cortex_gym` checks against its own. */
  readonly version: number;
  /** What `step` takes. */
  readonly actionSpace: ActionSpace;
  /** The space of each array of an observation. */
  readonly observationSpace: Readonly<Record<string, ArraySpace>>;
  /** Steps in a simulated second. */
  readonly fps: number;
  /** The present frame, for any sense to read. */
  readonly state: State;
  /** Starts an episode. With no seed the random numbers go on, from seed 0 at first. */
  reset(seed?: number, options?: Readonly<Record<string, unknown>>): ResetResult;
  /** Advances one frame. Values beyond ±1 are clipped. */
  step(action: ArrayLike<number>): StepResult;
  /** A picture of the present frame. */
  render(): Image;
  /** Serves the live viewer, by default on any free port. Needs `--allow-net=127.0.0.1`. */
  watch(port?: number): Promise<EnvironmentViewer>;
  /** Another environment of the same task, which has not been reset. */
  clone(): Environment;
}
