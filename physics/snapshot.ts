import type { World } from "../model/scene/scene.ts";
import type { BodyInstance } from "./rapier/bodies.ts";
import { emptyWorld, enlist } from "./physics_world.ts";
import { SimulationState, simulationState } from "./simulation_state.ts";
import { detachSources, type Source } from "./sound/sources.ts";
import type { Kinematics } from "./kinematics.ts";
import type { State } from "./state.ts";

/** What `World.resume` holds. */
interface Resume {
  /** Rapier's own snapshot. It does not outlive a version of Rapier. */
  readonly bytes: Uint8Array;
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
}

/**
 * A sense whose reading is a world: a run from it goes on exactly as this run would, `index` and
 * `time` included. It survives `structuredClone`, but is not a format to keep in files.
 *
 * @example
 * ```ts
 * import { floor, run, snapshot, sphere, world } from "@cortex/cortex";
 *
 * const start = world([floor(), sphere(0.1, { position: [0, 2, 0] })]);
 * const [halfway] = run(start, { frames: 31, senses: { snapshot } }).drop(30);
 * const [next] = run(halfway.senses.snapshot, { frames: 1 });
 * console.log(next.index); // 30
 * ```
 */
export function snapshot(state: State): World {
  const { physicsWorld, index, kinematics, before, sources, bodies } = simulationState(state);
  if (physicsWorld.index !== index || physicsWorld.isOver) {
    throw new Error(
      `The run has moved on from frame ${index}, so it cannot be forked there. ` +
        "Take the snapshot before the next step, and before the run ends.",
    );
  }
  const { world, gravity, substeps } = physicsWorld;
  const resume: Resume = {
    bytes: physicsWorld.physics.takeSnapshot(),
    engine: world.engine,
    fps: world.fps,
    impactSounds: world.impactSounds,
    index,
    instances: physicsWorld.instances.map((instance) => ({ ...instance })),
    nextLabel: physicsWorld.nextLabel,
    departed: [...physicsWorld.departed],
    sources: detachSources(sources, index),
    kinematics,
    before,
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

/** The current that a snapshot holds, on a physicsWorld of its own. */
export function resumeSnapshot(world: World): SimulationState {
  const resume = world.resume as Resume;
  checkUnchanged(world, resume);
  // Without `resume`, a chain of forks does not keep all its ancestors alive.
  const physicsWorld = emptyWorld({ ...world, resume: undefined }, resume.bytes);
  for (const instance of resume.instances) enlist(physicsWorld, { ...instance });
  for (const [name, frame] of resume.departed) physicsWorld.departed.set(name, frame);
  physicsWorld.bodyIndex = resume.kinematics.bodyIndex;
  physicsWorld.nextLabel = resume.nextLabel;
  physicsWorld.index = resume.index;
  physicsWorld.sources = detachSources(resume.sources, resume.index);
  return new SimulationState(physicsWorld, resume.kinematics, resume.before);
}
