import * as check from "../model/check.ts";
import type { World } from "../model/scene/scene.ts";
import { type Rerun, StepLog } from "./contact_history.ts";
import { applyEffect, checkEffects } from "./effects/apply.ts";
import type { Effect, Effects } from "./effects/effect.ts";
import { emptyWorld, freeWorld, type PhysicsWorld, readKinematics } from "./physics_world.ts";
import { spawnBody } from "./effects/placement.ts";
import { engineModule } from "./engines.ts";
import { warnOfModelOptions } from "./model_options.ts";
import { type ContactSource, SimulationState, simulationState } from "./simulation_state.ts";
import { resumeSnapshot, snapshot } from "./snapshot.ts";
import type { State } from "./state.ts";
import { stepWorld } from "./step.ts";

/**
 * A world that advances when told to. Dispose of it, most easily with `using`.
 *
 * @example
 * ```ts
 * import type { Simulation } from "@cortex/cortex";
 *
 * function wait(simulation: Simulation, seconds: number): void {
 *   const end = simulation.state.time + seconds;
 *   while (simulation.state.time < end) simulation.step();
 * }
 * ```
 */
export interface Simulation extends Disposable {
  /** The present frame. Pass it to a sense to read that sense. */
  readonly state: State;
  /** Applies the effects and returns the next state. If it refuses one, nothing has changed. */
  step(effects?: Effects): State;
}

/** Ends a run that has failed half way, and returns an error that a user can act on. */
function abandon(physics: PhysicsWorld, error: unknown, doing: string): unknown {
  try {
    freeWorld(physics);
  } catch {
    // After a panic Rapier refuses to free what it was using. Other worlds are unharmed.
  }
  if (!(error instanceof WebAssembly.RuntimeError)) return error;
  return new Error(
    `The physics engine failed while ${doing}. ` +
      "Look for parts without size and for extreme masses, sizes, speeds or forces.",
    { cause: error },
  );
}

function begin(world: World): SimulationState {
  for (const body of world.bodies) engineModule(world.engine).check(body);
  const physics = emptyWorld(world, engineModule(world.engine).create(world));
  let name = "";
  try {
    for (const body of world.bodies) {
      name = body.name;
      spawnBody(physics, body);
    }
    const kinematics = readKinematics(physics);
    return new SimulationState(physics, kinematics, kinematics, []);
  } catch (error) {
    throw abandon(physics, error, `building the body "${name}"`);
  }
}

const rerun: Rerun = (start, steps) => {
  using simulation = simulate(start);
  return steps.map((effects) => simulationState(simulation.step(effects)).contacts);
};

/** `value`, if it is a world. */
export function checkWorld(what: string, value: World): World {
  if (Array.isArray(value?.bodies)) return value;
  throw check.invalid(what, "a world, from `world([…])` or `snapshot`", value);
}

/**
 * Starts a world that the caller steps, for controllers that await and for learning loops.
 *
 * @throws If the world's engine has not been loaded.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { push, simulate, sphere, world } from "@cortex/cortex";
 *
 * const ball = sphere(0.1);
 * using simulation = simulate(world([ball], { gravity: [0, 0, 0] }));
 * while (simulation.state.time < 1) {
 *   simulation.step(await Promise.resolve(push(ball, { force: [2, 0, 0] })));
 * }
 * assert.ok(Math.abs(simulation.state.velocity(ball).linear[0] - 2) < 1e-4);
 * ```
 */
export function simulate(world: World): Simulation {
  checkWorld("The argument of simulate", world);
  // A number here is the index that `worlds.map(simulate)` passes.
  if (arguments.length > 1 && typeof arguments[1] !== "number" && arguments[1] !== undefined) {
    console.warn(
      "simulate takes only a world, and ignores its second argument. Read a sense by calling it " +
        "on `simulation.state`, pass effects to `step`, and give options to `world`.",
    );
  }
  warnOfModelOptions(world.bodies);
  let current = world.resume ? resumeSnapshot(world) : begin(world);
  let log: StepLog | undefined = new StepLog(world, rerun);
  const { physics } = current;

  /** Where the contacts of the step just taken can be had. */
  function contactsAfter(effects: readonly Effect[]): ContactSource {
    // A caller that has looked back once will again, and is then better served by a copy each step.
    if (log?.wasRerun) log = undefined;
    return log ? { log, step: log.add(effects) } : physics.engine.contacts();
  }

  return {
    get state(): State {
      return current;
    },
    step(effects?: Effects): State {
      if (physics.isOver) {
        throw new Error("This simulation has ended. Start another with `simulate`.");
      }
      const list = checkEffects(physics, effects), before = current.kinematics;
      try {
        if (log?.isFull) log = new StepLog(snapshot(current), rerun);
        for (const effect of list) applyEffect(physics, effect);
        return current = new SimulationState(
          physics,
          stepWorld(physics, before),
          before,
          contactsAfter(list),
        );
      } catch (error) {
        throw abandon(physics, error, `stepping from frame ${current.index}`);
      }
    },
    [Symbol.dispose]: (): void => freeWorld(physics),
  };
}
