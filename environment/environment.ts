import * as check from "../model/check.ts";
import { seededRandom } from "../model/math/random.ts";
import type { Image } from "../model/media/media.ts";
import type { Body } from "../model/scene/scene.ts";
import { simulate, type Simulation } from "../physics/simulate.ts";
import type { State } from "../physics/state.ts";
import { camera } from "../senses/camera.ts";
import { actorIn, checkActor, effectsOf } from "./action.ts";
import { observationOf, readSenses, type SenseReadings } from "./observation.ts";
import { type Task, taskOf, worldOf } from "./task.ts";
import type { Environment, EnvironmentSpec, ResetResult, StepInfo, StepResult } from "./types.ts";

/** Raise it, and `VERSION` in cortex_gym's bridge, when what that uses of an environment changes. */
const VERSION = 1;

interface Episode {
  readonly simulation: Simulation;
  readonly actor: Body;
  /** The frame that it began at, which is not 0 if its world is a snapshot. */
  readonly firstFrame: number;
  readings?: SenseReadings;
}

function checkInfo(info: StepInfo): StepInfo {
  if (typeof info !== "object" || info === null || Array.isArray(info)) {
    throw check.invalid("What `info` returns", "an object such as { metres: 2 }", info);
  }
  for (const [key, value] of Object.entries(info)) {
    if (typeof value === "string" || typeof value === "boolean" || Number.isFinite(value)) continue;
    throw check.invalid(`The info "${key}"`, "a finite number, a flag or some text", value);
  }
  return info;
}

function instanceOf(task: Task): Environment {
  const { spec, actionSpace, observationSpace, fps } = task, photo = camera(task.camera);
  let random = seededRandom(0);
  let episode: Episode | undefined;

  function running(): Episode {
    if (episode) return episode;
    throw new Error("The environment has no episode. Call `reset` first.");
  }

  function end(): void {
    episode?.simulation[Symbol.dispose]();
    episode = undefined;
  }

  function observe(current: Episode): ResetResult {
    const { state } = current.simulation;
    current.readings = readSenses(spec.senses, state, current.readings);
    return {
      observation: observationOf(current.readings, state, observationSpace),
      info: spec.info ? checkInfo(spec.info(state)) : {},
    };
  }

  return {
    version: VERSION,
    actionSpace,
    observationSpace,
    fps,
    get state(): State {
      return running().simulation.state;
    },
    reset(seed, options = {}): ResetResult {
      if (seed !== undefined) random = seededRandom(seed);
      end();
      const world = worldOf(spec, random, options), actor = actorIn(world, task.actor);
      checkActor(actor, actionSpace);
      const simulation = simulate(world);
      episode = { simulation, actor, firstFrame: simulation.state.index };
      return observe(episode);
    },
    step(action): StepResult {
      const current = running(), { simulation, actor, firstFrame } = current;
      const before = simulation.state;
      const state = simulation.step([
        effectsOf(action, actor, actionSpace),
        spec.effects?.(before, random),
      ]);
      const { observation, info } = observe(current);
      return {
        observation,
        reward: check.finite("The reward", spec.reward(state, before)),
        terminated: spec.terminated
          ? check.flag("What `terminated` returns", spec.terminated(state))
          : false,
        truncated: state.index - firstFrame >= (spec.frames ?? Infinity),
        info,
      };
    },
    render: (): Image => photo(running().simulation.state),
    async watch(port = 0) {
      // Loaded only now, so that importing the library does not pay for the page.
      const { openViewer } = await import("./viewer.ts");
      return openViewer(task.camera, port, () => {
        const { simulation, readings = {} } = running();
        return { state: simulation.state, readings };
      });
    },
    clone: (): Environment => instanceOf(task),
    [Symbol.dispose]: end,
  };
}

/**
 * A task for reinforcement learning. As a file's default export, it is what Python's
 * `cortex_gym.make` opens. It builds the world of seed 0 at once, to find the spaces.
 *
 * @throws If the actor is not in the world or cannot act, or if a sense reads no numbers.
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { body, environment, floor, jointState, loadCreature, world } from "@cortex/cortex";
 *
 * const worm = await loadCreature("fixtures/worm/worm.glb");
 * using crawl = environment({
 *   world: (random) => world([floor(), body(worm, { position: [random(), 0.2, 0] })]),
 *   actor: "worm",
 *   senses: { joints: jointState("worm") },
 *   reward: (state, before) => state.pose("worm").position[0] - before.pose("worm").position[0],
 *   frames: 2,
 * });
 * crawl.reset(7);
 * const slack = crawl.actionSpace.names.map(() => -1);
 * assert.deepEqual([crawl.step(slack).truncated, crawl.step(slack).truncated], [false, true]);
 * ```
 */
export function environment(spec: EnvironmentSpec): Environment {
  return instanceOf(taskOf(spec));
}
