import type { World } from "../model/scene.ts";
import type { Actor } from "./actor.ts";
import { emptyMachine, enlist } from "./machine.ts";
import { Moment, momentOf } from "./moment.ts";
import { detachSources, type Source } from "./sources.ts";
import type { Stage } from "./stage.ts";
import type { State } from "./state.ts";

/** What `World.resume` holds. */
interface Resume {
  /** Rapier's own snapshot. It does not outlive a version of Rapier. */
  readonly bytes: Uint8Array;
  readonly engine: string;
  readonly fps: number;
  readonly impactSounds: boolean;
  readonly index: number;
  readonly actors: readonly Actor[];
  readonly nextLabel: number;
  readonly departed: readonly (readonly [string, number])[];
  readonly sources: readonly Source[];
  readonly stage: Stage;
  readonly before: Stage;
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
  const { machine, index, stage, before, sources, bodies } = momentOf(state);
  if (machine.index !== index || machine.isOver) {
    throw new Error(
      `The run has moved on from frame ${index}, so it cannot be forked there. ` +
        "Take the snapshot before the next step, and before the run ends.",
    );
  }
  const { world, gravity, substeps } = machine;
  const resume: Resume = {
    bytes: machine.physics.takeSnapshot(),
    engine: world.engine,
    fps: world.fps,
    impactSounds: world.impactSounds,
    index,
    actors: machine.actors.map((actor) => ({ ...actor })),
    nextLabel: machine.nextLabel,
    departed: [...machine.departed],
    sources: detachSources(sources, index),
    stage,
    before,
  };
  return { ...world, bodies, gravity, substeps, resume };
}

function checkUnchanged(world: World, resume: Resume): void {
  const { bodies } = world, { actors } = resume;
  if (bodies.length !== actors.length || actors.some(({ body }, i) => body !== bodies[i])) {
    throw new Error("A snapshot's bodies cannot be edited. Use `spawn` and `despawn` in its run.");
  }
  for (const key of ["engine", "fps", "impactSounds"] as const) {
    if (world[key] === resume[key]) continue;
    throw new Error(`A snapshot's ${key} cannot be changed. Leave it at ${resume[key]}.`);
  }
}

/** The moment that a snapshot holds, on a machine of its own. */
export function resumeSnapshot(world: World): Moment {
  const resume = world.resume as Resume;
  checkUnchanged(world, resume);
  // Without `resume`, a chain of forks does not keep all its ancestors alive.
  const machine = emptyMachine({ ...world, resume: undefined }, resume.bytes);
  for (const actor of resume.actors) enlist(machine, { ...actor });
  for (const [name, frame] of resume.departed) machine.departed.set(name, frame);
  machine.roster = resume.stage.roster;
  machine.nextLabel = resume.nextLabel;
  machine.index = resume.index;
  machine.sources = detachSources(resume.sources, resume.index);
  return new Moment(machine, resume.stage, resume.before);
}
