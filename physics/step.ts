import { driveJoints } from "./rapier/joint_drives.ts";
import { toRapierVector } from "./rapier/builds.ts";
import { impactsOf } from "./sound/impacts.ts";
import { applyLoads, filled } from "./rapier/forces.ts";
import { type PhysicsWorld, readKinematics } from "./physics_world.ts";
import type { Play } from "./sound/voice.ts";
import { advanceSources, type Source, startSource } from "./sound/sources.ts";
import { type Kinematics, MOTION } from "./kinematics.ts";

/** Hands Rapier the forces and joint settings of the coming substep. */
export function loadMachine({ physics, instances, vector }: PhysicsWorld): void {
  const seconds = physics.timestep;
  for (const instance of instances) {
    applyLoads(physics, instance, vector);
    if (instance.joints.length > 0) driveJoints(physics, instance, seconds);
  }
}

function substep(physicsWorld: PhysicsWorld): void {
  const { physics: p, events, gravity, vector } = physicsWorld;
  loadMachine(physicsWorld);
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
function audibleSubstep(physicsWorld: PhysicsWorld): Play[] {
  const before = readKinematics(physicsWorld);
  substep(physicsWorld);
  const after = readKinematics(physicsWorld);
  const slots = new Map(
    physicsWorld.instances.flatMap(({ handles }) => handles).map((h, i) => [h, i]),
  );
  const slotOf = (handle: number): number => slots.get(handle)!;
  return impactsOf(physicsWorld.physics, physicsWorld.events!, slotOf, before, after);
}

/** Rapier brakes a part that would turn by π/4 in a step, so steps are cut up well before that. */
const MAX_TURN = 0.45, MAX_CUTS = 8;
/** How stiff contacts are, in Hz, at up to 60 steps a second. Shorter steps can bear more. */
const CONTACT_HZ = 30;

/** The substeps of the frame after `kinematics`: more than were asked for while something spins fast. */
function substepsAfter({ motion }: Kinematics, { substeps, world }: PhysicsWorld): number {
  let fastest = 0;
  for (let at = 10; at < motion.length; at += MOTION) {
    const x = motion[at], y = motion[at + 1], z = motion[at + 2];
    fastest = Math.max(fastest, x * x + y * y + z * z);
  }
  const needed = Math.ceil(Math.sqrt(fastest) / (world.fps * MAX_TURN));
  return Math.max(substeps, Math.min(needed, MAX_CUTS * substeps));
}

/** Advances a physicsWorld by one frame from the kinematics `last`, and returns what is then on kinematics. */
export function stepWorld(physicsWorld: PhysicsWorld, last: Kinematics): Kinematics {
  const { fps } = physicsWorld.world,
    substeps = substepsAfter(last, physicsWorld),
    index = physicsWorld.index + 1;
  const impacts: Source[] = [], parameters = physicsWorld.physics.integrationParameters;
  parameters.dt = 1 / (fps * substeps);
  parameters.contact_natural_frequency = CONTACT_HZ * Math.max(1, fps * physicsWorld.substeps / 60);
  for (let left = substeps - 1; left >= 0; left--) {
    if (!physicsWorld.events) {
      substep(physicsWorld);
      continue;
    }
    const frame = index - left / substeps;
    for (const play of audibleSubstep(physicsWorld)) impacts.push(startSource(play, frame, fps));
  }
  for (const instance of physicsWorld.instances) {
    if (instance.pushes.length > 0) instance.pushes = [];
  }
  physicsWorld.index = index;
  const kinematics = readKinematics(physicsWorld);
  physicsWorld.sources = advanceSources(physicsWorld.sources, kinematics, index, fps);
  if (impacts.length > 0) physicsWorld.sources = physicsWorld.sources.concat(impacts);
  return kinematics;
}
