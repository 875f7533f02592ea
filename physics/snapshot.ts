import type { World } from "../model/scene/scene.ts";
import { bodyModelOf } from "./body_model.ts";
import { engineModule } from "./engines.ts";
import { type BodyInstance, emptyWorld, register } from "./physics_world.ts";
import { SimulationState, simulationState } from "./simulation_state.ts";
import { detachSources, type Source } from "./sound/sources.ts";
import type { Contact, Kinematics } from "./kinematics.ts";
import type { State } from "./state.ts";

/** What `World.resume` holds. */
interface Resume {
  /** The engine's own state. It does not outlive a version of the engine. */
  readonly saved: unknown;
  readonly engine: string;
  readonly fps: number;
  readonly impactSounds: boolean;
  readonly index: number;
  readonly instances: readonly BodyInstance[];
  readonly nextLabel: number;
  readonly departed: readonly (readonly [string, number])[];
  readonly sources: readonly Source[];
  readonly kinematics: Kinematics;
  readonly before: Kinematics;
  readonly contacts: readonly Contact[];
}

/**
 * A sense whose reading is a world: a run from it goes on exactly as this run would, `index` and
 * `time` included. It survives `structuredClone`, but is not a format to keep in files.
 *
 * @throws If the run has gone past this state, or has ended.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { floor, run, snapshot, sphere, world } from "@cortex/cortex";
 *
 * const start = world([floor(), sphere(0.1, { position: [0, 2, 0] })]);
 * const [halfway] = run(start, { frames: 31, senses: { snapshot } }).drop(30);
 * const [next] = run(halfway.senses.snapshot, { frames: 1 });
 * assert.equal(next.index, 30);
 * ```
 */
export function snapshot(state: State): World {
  const { physics, index, kinematics, before, sources, bodies } = simulationState(state);
  if (physics.index !== index || physics.isOver) {
    throw new Error(
      `The run has moved on from frame ${index}, so it cannot be forked there. ` +
        "Take the snapshot before the next step, and before the run ends.",
    );
  }
  const { world, gravity, substeps } = physics;
  const resume: Resume = {
    saved: physics.engine.save(),
    engine: world.engine,
    fps: world.fps,
    impactSounds: world.impactSounds,
    index,
    instances: physics.instances.map((instance) => ({ ...instance })),
    nextLabel: physics.nextLabel,
    departed: [...physics.departed],
    sources: detachSources(sources, index),
    kinematics,
    before,
    contacts: simulationState(state).contacts,
  };
  return { ...world, bodies, gravity, substeps, resume };
}

function checkUnchanged(world: World, resume: Resume): void {
  const { bodies } = world, { instances } = resume;
  if (bodies.length !== instances.length || instances.some(({ body }, i) => body !== bodies[i])) {
    throw new Error("A snapshot's bodies cannot be edited. Use `spawn` and `despawn` in its run.");
  }
  for (const key of ["engine", "fps", "impactSounds"] as const) {
    if (world[key] === resume[key]) continue;
    throw new Error(`A snapshot's ${key} cannot be changed. Leave it at ${resume[key]}.`);
  }
}

/** The state that a snapshot holds, in an engine of its own. */
export function resumeSnapshot(world: World): SimulationState {
  const resume = world.resume as Resume;
  checkUnchanged(world, resume);
  // Without `resume`, a chain of forks does not keep all its ancestors alive.
  const settings = { ...world, resume: undefined };
  const physics = emptyWorld(
    settings,
    engineModule(world.engine).restore(settings, resume.saved, world.bodies.map(bodyModelOf)),
  );
  for (const instance of resume.instances) register(physics, { ...instance });
  for (const [name, frame] of resume.departed) physics.departed.set(name, frame);
  physics.bodyIndex = resume.kinematics.bodyIndex;
  physics.nextLabel = resume.nextLabel;
  physics.index = resume.index;
  physics.sources = detachSources(resume.sources, resume.index);
  return new SimulationState(physics, resume.kinematics, resume.before, resume.contacts);
}
