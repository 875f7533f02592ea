import { driveJoints } from "./drives.ts";
import { toRapierVector } from "./engine.ts";
import { impactsOf } from "./impacts.ts";
import { applyLoads, filled } from "./loads.ts";
import { type Machine, readStage } from "./machine.ts";
import type { Play } from "./play.ts";
import { advanceSources, type Source, startSource } from "./sources.ts";
import { MOTION, type Stage } from "./stage.ts";

/** Hands Rapier the forces and joint settings of the coming substep. */
export function loadMachine({ physics, actors, vector }: Machine): void {
  const seconds = physics.timestep;
  for (const actor of actors) {
    applyLoads(physics, actor, vector);
    if (actor.joints.length > 0) driveJoints(physics, actor, seconds);
  }
}

function substep(machine: Machine): void {
  const { physics: p, events, gravity, vector } = machine;
  loadMachine(machine);
  if (events) {
    p.gravity = toRapierVector(gravity);
    return p.step(events);
  }
  // `World.step` would go on to walk every body and joint in search of torn soft bodies.
  p.physicsPipeline.raw.step(
    filled(vector, gravity, 1),
    p.integrationParameters.raw,
    p.islands.raw,
    p.broadPhase.raw,
    p.narrowPhase.raw,
    p.bodies.raw,
    p.colliders.raw,
    p.softBodies.raw,
    p.impulseJoints.raw,
    p.multibodyJoints.raw,
    p.ccdSolver.raw,
  );
}

/** Takes a substep and returns the sounds of what collided in it. */
function audibleSubstep(machine: Machine): Play[] {
  const before = readStage(machine);
  substep(machine);
  const after = readStage(machine);
  const slots = new Map(machine.actors.flatMap(({ handles }) => handles).map((h, i) => [h, i]));
  const slotOf = (handle: number): number => slots.get(handle)!;
  return impactsOf(machine.physics, machine.events!, slotOf, before, after);
}

/** Rapier brakes a part that would turn by π/4 in a step, so steps are cut up well before that. */
const MOST_TURN = 0.45, MOST_CUTS = 8;
/** How stiff contacts are, in Hz, at up to 60 steps a second. Shorter steps can bear more. */
const CONTACT_HZ = 30;

/** The substeps of the frame after `stage`: more than were asked for while something spins fast. */
function substepsAfter({ motion }: Stage, { substeps, world }: Machine): number {
  let fastest = 0;
  for (let at = 10; at < motion.length; at += MOTION) {
    const x = motion[at], y = motion[at + 1], z = motion[at + 2];
    fastest = Math.max(fastest, x * x + y * y + z * z);
  }
  const needed = Math.ceil(Math.sqrt(fastest) / (world.fps * MOST_TURN));
  return Math.max(substeps, Math.min(needed, MOST_CUTS * substeps));
}

/** Advances a machine by one frame from the stage `last`, and returns what is then on stage. */
export function stepMachine(machine: Machine, last: Stage): Stage {
  const { fps } = machine.world, substeps = substepsAfter(last, machine), index = machine.index + 1;
  const impacts: Source[] = [], parameters = machine.physics.integrationParameters;
  parameters.dt = 1 / (fps * substeps);
  parameters.contact_natural_frequency = CONTACT_HZ * Math.max(1, fps * machine.substeps / 60);
  for (let left = substeps - 1; left >= 0; left--) {
    if (!machine.events) {
      substep(machine);
      continue;
    }
    const frame = index - left / substeps;
    for (const play of audibleSubstep(machine)) impacts.push(startSource(play, frame, fps));
  }
  for (const actor of machine.actors) if (actor.pushes.length > 0) actor.pushes = [];
  machine.index = index;
  const stage = readStage(machine);
  machine.sources = advanceSources(machine.sources, stage, index, fps);
  if (impacts.length > 0) machine.sources = machine.sources.concat(impacts);
  return stage;
}
