// Rapier behind the engine interface.

import type { Vec3 } from "../../model/math/vector.ts";
import type { Body, World } from "../../model/scene/scene.ts";
import type { Actuation, BodyModel, EngineModule, PhysicsEngine, StepSettings } from "../engine.ts";
import {
  type BodyState,
  type Contact,
  type IndexedBody,
  type Kinematics,
  MOTION,
} from "../kinematics.ts";
import { createBody, placeBody, type RapierBody, readBody } from "./bodies.ts";
import { type RAPIER, type Rapier, toRapierVector } from "./builds.ts";
import { contactsOf } from "./contacts.ts";
import { applyForces, filled, type RawVector } from "./forces.ts";
import { driveJoints } from "./joint_drives.ts";
import { tightenTolerances } from "./solver_tuning.ts";

/** Rapier brakes a part that would turn by π/4 in a step, so steps are cut up well before that. */
const MAX_TURN = 0.45, MAX_CUTS = 8;
/** How stiff contacts are, in Hz, at up to 60 steps a second. Shorter steps can bear more. */
const CONTACT_HZ = 30;

/** The substeps of the next frame: more than were asked for while something spins fast. */
function substepsAfter({ motion }: Kinematics, substeps: number, fps: number): number {
  let fastest = 0;
  for (let at = 10; at < motion.length; at += MOTION) {
    const x = motion[at], y = motion[at + 1], z = motion[at + 2];
    fastest = Math.max(fastest, x * x + y * y + z * z);
  }
  const needed = Math.ceil(Math.sqrt(fastest) / (fps * MAX_TURN));
  return Math.max(substeps, Math.min(needed, MAX_CUTS * substeps));
}

interface Saved {
  /** Rapier's own snapshot. It does not outlive a version of Rapier. */
  readonly bytes: Uint8Array;
  readonly bodies: readonly RapierBody[];
}

class RapierEngine implements PhysicsEngine {
  readonly #rapier: Rapier;
  readonly #fps: number;
  readonly #physics: RAPIER.World;
  readonly #vector: RawVector;
  readonly #events: RAPIER.EventQueue | undefined;
  readonly #bodies: RapierBody[];

  constructor(rapier: Rapier, world: World, saved?: Saved) {
    const gravity = toRapierVector(world.gravity);
    this.#rapier = rapier;
    this.#fps = world.fps;
    this.#physics = saved ? rapier.World.restoreSnapshot(saved.bytes) : new rapier.World(gravity);
    this.#vector = rapier.VectorOps.intoRaw(gravity);
    this.#events = world.impactSounds ? new rapier.EventQueue(true) : undefined;
    this.#bodies = saved?.bodies.map((body) => ({ ...body })) ?? [];
  }

  add(body: Body, model: BodyModel): void {
    const made = createBody(this.#rapier, this.#physics, body, model, this.#events !== undefined);
    this.#bodies.push(made);
    tightenTolerances(this.#physics.integrationParameters, body.creature);
  }

  remove(index: number): void {
    const physics = this.#physics, [{ handles }] = this.#bodies.splice(index, 1);
    for (const handle of handles) physics.removeRigidBody(physics.getRigidBody(handle));
  }

  place(index: number, { motion }: BodyState): void {
    placeBody(this.#physics, this.#bodies[index], motion);
  }

  actuate(index: number, actuation: Actuation): void {
    this.#bodies[index].actuation = actuation;
  }

  step({ substeps: asked, gravity, last, afterSubstep }: StepSettings): void {
    const fps = this.#fps, substeps = substepsAfter(last, asked, fps);
    const parameters = this.#physics.integrationParameters;
    parameters.dt = 1 / (fps * substeps);
    parameters.contact_natural_frequency = CONTACT_HZ * Math.max(1, fps * asked / 60);
    for (let left = substeps - 1; left >= 0; left--) {
      this.#substep(gravity);
      afterSubstep?.(left, substeps);
    }
  }

  #substep(gravity: Vec3): void {
    const p = this.#physics, seconds = p.timestep;
    for (const body of this.#bodies) {
      applyForces(p, body, this.#vector);
      if (body.joints.length > 0) driveJoints(p, body, seconds);
    }
    if (this.#events) {
      p.gravity = toRapierVector(gravity);
      return p.step(this.#events);
    }
    // `World.step` would go on to walk every body and joint in search of torn soft bodies.
    p.physicsPipeline.raw.step(
      filled(this.#vector, gravity, 1),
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

  read({ index, first }: IndexedBody, motion: number[]): void {
    readBody(this.#physics, this.#bodies[index], motion, first);
  }

  contacts(): Contact[] {
    return this.#events ? contactsOf(this.#physics, this.#events, this.#bodies) : [];
  }

  save(): Saved {
    const bodies = this.#bodies.map((body) => ({ ...body }));
    return { bytes: this.#physics.takeSnapshot(), bodies };
  }

  free(): void {
    this.#vector.free();
    this.#events?.free();
    this.#physics.free();
  }
}

/** The engine on one of Rapier's builds. */
export function rapierEngine(rapier: Rapier): EngineModule {
  return {
    check({ name, creature }: Body): void {
      if (!creature.mjcf) return;
      throw new Error(
        `"${name}" is an MJCF model, which only MuJoCo runs. Leave out the world's \`engine\`.`,
      );
    },
    create: (world: World): PhysicsEngine => new RapierEngine(rapier, world),
    restore: (world: World, saved: unknown): PhysicsEngine =>
      new RapierEngine(rapier, world, saved as Saved),
  };
}
