// The boundary between Cortex and a physics engine. Everything that crosses it is in our axes and
// units. A body is known by its index: its place among those that were added and are still there.

import type { Vec3 } from "../model/math/vector.ts";
import type { Body, World } from "../model/scene/scene.ts";
import type { Contact, Kinematics } from "./kinematics.ts";

/** A force and a torque on one part's centre of mass, in world axes. */
export interface Push {
  readonly part: number;
  readonly force: Vec3;
  readonly torque: Vec3;
}

/** What acts on one body throughout a frame. It is replaced, never changed. */
export interface Actuation {
  /** From 0 to 1, for each muscle. */
  readonly tensions: readonly number[];
  readonly pushes: readonly Push[];
}

/** How to advance by one frame. */
export interface StepSettings {
  /** An engine may take more. */
  readonly substeps: number;
  readonly gravity: Vec3;
  /** The world at the last frame, before this step's effects. */
  readonly last: Kinematics;
  /** Called after each substep with how many are left, of how many. It may `read` and `contacts`. */
  readonly afterSubstep?: (left: number, substeps: number) => void;
}

/** One running world inside an engine. */
export interface PhysicsEngine {
  /** Adds a body after the others, and returns each part's centre of mass. */
  add(body: Body): Vec3[];
  remove(index: number): void;
  /** Sets the pose and velocity of each of a body's parts. `motion` is as in `Kinematics`. */
  place(index: number, motion: readonly number[]): void;
  /** Called for every body before every step. */
  actuate(index: number, actuation: Actuation): void;
  step(settings: StepSettings): void;
  /** Writes the pose and velocity of a body's parts, from the slot `first` on. */
  read(index: number, motion: number[], first: number): void;
  /** The contacts that bore a load in the last substep. */
  contacts(): Contact[];
  /** Plain data from which `restore` goes on bit for bit. It changes nothing. */
  save(): unknown;
  /** Gives the engine's memory back. Nothing is called afterwards. */
  free(): void;
}

/** An engine that has been loaded. */
export interface EngineModule {
  /** An engine with a world's settings, and no bodies yet. */
  create(world: World): PhysicsEngine;
  /** An engine in a saved state. The world's `bodies` are those that it held. */
  restore(world: World, saved: unknown): PhysicsEngine;
}
