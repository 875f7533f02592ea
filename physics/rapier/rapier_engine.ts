// Rapier behind the engine interface.

import { ZERO } from "../../model/math/vector.ts";
import type { Body, World } from "../../model/scene/scene.ts";
import type { Actuation, BodyModel, EngineModule, PhysicsEngine, StepSettings } from "../engine.ts";
import type { BodyState, Contact, IndexedBody } from "../kinematics.ts";
import { createBody, placeBody } from "./bodies.ts";
import {
  type Context,
  copyState,
  type Handles,
  IDLE,
  type RapierBody,
  type RapierState,
} from "./body_state.ts";
import { type RAPIER, type Rapier, toRapierVector } from "./builds.ts";
import { type ContactStiffness, contactStiffnessOf, stiffenedFor } from "./contact_stiffness.ts";
import { type ColliderOwner, colliderOwners, contactsOf } from "./contacts.ts";
import { loadedManifolds } from "./manifolds.ts";
import { startMoves } from "./moves.ts";
import {
  areAlike,
  createParameters,
  emptyWorldOf,
  freeParameters,
  type Parameters,
} from "./parameters.ts";
import { planOf } from "./plan.ts";
import { fastestSpeed, writeParts } from "./reading.ts";
import { scheduleFrame } from "./schedule.ts";
import { substep } from "./stepping.ts";

interface Saved {
  /** Rapier's own snapshot. It does not outlive a version of Rapier. */
  readonly bytes: Uint8Array;
  readonly bodies: readonly { readonly handles: Handles; readonly state: RapierState }[];
  readonly seconds: number;
}

class RapierEngine implements PhysicsEngine {
  readonly #fps: number;
  readonly #context: Context;
  readonly #bodies: RapierBody[];
  #parameters: Parameters | undefined;
  /** These two are unset when the bodies have changed. */
  #stiffness: ContactStiffness | undefined;
  #owners: Map<number, ColliderOwner> | undefined;
  /** The length of the last substep. */
  #seconds: number;

  constructor(
    rapier: Rapier,
    fps: number,
    physics: RAPIER.World,
    bodies: RapierBody[],
    seconds: number,
  ) {
    const vector = rapier.VectorOps.intoRaw(toRapierVector(ZERO));
    this.#fps = fps;
    this.#context = { rapier, physics, vector };
    this.#bodies = bodies;
    this.#seconds = seconds;
  }

  add(body: Body, model: BodyModel): void {
    this.#bodies.push(createBody(this.#context, body, planOf(body.creature, model)));
    this.#owners = this.#stiffness = undefined;
  }

  remove(index: number): void {
    const { physics } = this.#context, [{ handles }] = this.#bodies.splice(index, 1);
    for (const handle of handles.links) physics.removeRigidBody(physics.getRigidBody(handle));
    this.#owners = this.#stiffness = undefined;
  }

  place(index: number, state: BodyState): void {
    placeBody(this.#context, this.#bodies[index], state);
  }

  actuate(index: number, actuation: Actuation): void {
    this.#bodies[index].actuation = actuation;
  }

  step({ substeps: asked, gravity, afterSubstep }: StepSettings): void {
    const context = this.#context, bodies = this.#bodies;
    for (const body of bodies) startMoves(context, body, 1 / this.#fps);
    this.#stiffness ??= contactStiffnessOf(
      bodies.map(({ plan }) => plan.contactNeeds),
    );
    const fastest = bodies.reduce((most, body) => Math.max(most, fastestSpeed(body)), 0);
    const stiffness = stiffenedFor(fastest, this.#stiffness);
    const parameters = this.#parametersFor(stiffness);
    const schedule = scheduleFrame(context, bodies, stiffness, this.#fps, asked, gravity);
    this.#seconds = schedule.seconds;
    for (let left = schedule.substeps - 1; left >= 0; left--) {
      substep(context, parameters, bodies, schedule, left);
      afterSubstep?.(left, schedule.substeps);
    }
  }

  #parametersFor(wanted: ContactStiffness): Parameters {
    const old = this.#parameters;
    if (old && areAlike(old, wanted)) return old;
    if (old) freeParameters(old);
    return this.#parameters = createParameters(this.#context.rapier, wanted);
  }

  read({ index, first, firstJoint }: IndexedBody, motion: number[], coordinates: number[]): void {
    const body = this.#bodies[index], own = body.coordinates;
    writeParts(body, motion, first);
    for (let i = 0; i < own.length; i++) coordinates[2 * firstJoint + i] = own[i];
  }

  contacts(): Contact[] {
    const owners = this.#owners ??= colliderOwners(this.#bodies);
    return loadedManifolds(this.#context.physics, emptyWorldOf(this.#context.rapier))
      .flatMap((manifold) => contactsOf(manifold, owners, this.#seconds));
  }

  save(): Saved {
    const bodies = this.#bodies.map((body) => ({ handles: body.handles, state: copyState(body) }));
    return { bytes: this.#context.physics.takeSnapshot(), bodies, seconds: this.#seconds };
  }

  free(): void {
    if (this.#parameters) freeParameters(this.#parameters);
    this.#context.vector.free();
    this.#context.physics.free();
  }
}

/** The engine on one of Rapier's builds. */
export function rapierEngine(rapier: Rapier): EngineModule {
  return {
    check({ name, creature }: Body): void {
      if (!creature.mjcf) return;
      throw new Error(
        `"${name}" is an MJCF model, which only MuJoCo runs. Leave out the world's \`engine\`, ` +
          'or, to spawn it later, give the world `engine: await loadEngine("mujoco")`.',
      );
    },
    create({ fps }: World): PhysicsEngine {
      return new RapierEngine(rapier, fps, new rapier.World(toRapierVector(ZERO)), [], 1 / fps);
    },
    restore(world: World, saved: unknown, models: readonly BodyModel[]): PhysicsEngine {
      const { bytes, bodies, seconds } = saved as Saved;
      const restored = bodies.map(({ handles, state }, i) => {
        const plan = planOf(world.bodies[i].creature, models[i]);
        return { ...copyState(state), plan, handles, actuation: IDLE };
      });
      return new RapierEngine(
        rapier,
        world.fps,
        restoreWorld(rapier, bytes),
        restored,
        seconds,
      );
    },
  };
}

/** `World.restoreSnapshot` leaves 2 kB to the garbage collector, which a synchronous loop never runs. */
function restoreWorld(rapier: Rapier, bytes: Uint8Array): RAPIER.World {
  const pipeline = new rapier.SerializationPipeline(), raw = pipeline.raw.deserializeAll(bytes)!;
  const world = rapier.World.fromRaw(raw)!;
  raw.free();
  pipeline.free();
  return world;
}
