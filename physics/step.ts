import { advancePlayback } from "./effects/playback.ts";
import type { StepSettings } from "./engine.ts";
import type { Kinematics } from "./kinematics.ts";
import { type PhysicsWorld, readKinematics } from "./physics_world.ts";
import { impactsOf } from "./sound/impacts.ts";
import { advanceSources, type Source, startSource } from "./sound/sources.ts";

/** What to do after each substep so that the sounds of collisions are added to `impacts`. */
function impactListener(physics: PhysicsWorld, impacts: Source[]): StepSettings["afterSubstep"] {
  let before = readKinematics(physics);
  return (left: number, substeps: number): void => {
    const after = readKinematics(physics), frame = physics.index + 1 - left / substeps;
    for (const play of impactsOf(physics.engine.contacts(), before, after)) {
      impacts.push(startSource(play, frame, physics.world.fps));
    }
    before = after;
  };
}

/** Advances a world by one frame from `last`, and returns each part's pose and velocity. */
export function stepWorld(physics: PhysicsWorld, last: Kinematics): Kinematics {
  const { engine, instances, substeps, gravity, world } = physics, impacts: Source[] = [];
  for (let i = 0; i < instances.length; i++) {
    if (instances[i].playback) advancePlayback(physics, instances[i]);
    engine.actuate(i, instances[i].actuation);
  }
  const afterSubstep = world.impactSounds ? impactListener(physics, impacts) : undefined;
  engine.step({ substeps, gravity, last, afterSubstep });
  for (const instance of instances) {
    const { actuation } = instance;
    if (actuation.pushes.length + actuation.moves.length === 0) continue;
    instance.actuation = { ...actuation, pushes: [], moves: [] };
  }
  physics.index++;
  const kinematics = readKinematics(physics);
  physics.sources = advanceSources(physics.sources, kinematics, physics.index, world.fps);
  if (impacts.length > 0) physics.sources = physics.sources.concat(impacts);
  return kinematics;
}
