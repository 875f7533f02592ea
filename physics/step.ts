import { driveJoints } from "./drives.ts";
import { toRapierVector } from "./engine.ts";
import { impactsOf } from "./impacts.ts";
import { applyLoads, filled } from "./loads.ts";
import { type Machine, readStage } from "./machine.ts";
import type { Play } from "./play.ts";
import { advanceSources, startSource } from "./sources.ts";
import type { Stage } from "./stage.ts";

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

/** Advances a machine by one frame and returns what is then on stage. */
export function stepMachine(machine: Machine): Stage {
  const { fps } = machine.world;
  const impacts: Play[] = [];
  machine.physics.timestep = 1 / (fps * machine.substeps);
  for (let i = 0; i < machine.substeps; i++) {
    if (machine.events) impacts.push(...audibleSubstep(machine));
    else substep(machine);
  }
  for (const actor of machine.actors) if (actor.pushes.length > 0) actor.pushes = [];
  const index = ++machine.index;
  const stage = readStage(machine);
  machine.sources = advanceSources(machine.sources, stage, index, fps);
  if (impacts.length > 0) {
    machine.sources = machine.sources.concat(impacts.map((play) => startSource(play, index, fps)));
  }
  return stage;
}
