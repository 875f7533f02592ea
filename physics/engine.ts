// The boundary between Cortex and a physics engine. Everything that crosses it is in our axes and
// units. A body is known by its index: its place among those that were added and are still there.

import type { Pose, Vec3 } from "../model/math/vector.ts";
import type { Body, World } from "../model/scene/scene.ts";
import type { CollisionShape } from "./geometry/collision_shape.ts";
import type { MassProperties } from "./geometry/mass.ts";
import type { BodyState, Contact, IndexedBody, Kinematics } from "./kinematics.ts";

/** A part as an engine needs it. All is in the part's frame. */
export interface PartModel {
  /** None if nothing can hit it. */
  readonly shapes: readonly CollisionShape[];
  readonly mass: MassProperties;
  /** The longest side of its solid's bounds. */
  readonly size: number;
  /** The index of its link. */
  readonly link: number;
}

/** Parts that welds hold together, and that so move as one. Most links have only one part. */
export interface Link {
  /** The link's frame is that of the first, which is the nearest to the root. */
  readonly parts: readonly number[];
  /** Where each of them is in that frame. */
  readonly offsets: readonly Pose[];
  /** Whether only `place` and `moves` move it. */
  readonly isFixed: boolean;
  readonly mass: MassProperties;
}

/** A body as an engine needs it, beside its creature's joints, muscles and motors. */
export interface BodyModel {
  readonly parts: readonly PartModel[];
  readonly links: readonly Link[];
  /** The pairs of its links that do not collide, the lower first. Two fixed links never do. */
  readonly excluded: readonly (readonly [number, number])[];
}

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
  /** What each motor is driven to, or NaN while it is idle. In force mode it is from −1 to 1. */
  readonly targets: readonly number[];
  readonly pushes: readonly Push[];
  /** The fixed links that travel evenly during the frame, and where to. The others stand still. */
  readonly moves: readonly { readonly link: number; readonly pose: Pose }[];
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
  /** Adds a body after the others, at its place and velocity, in the rest pose. */
  add(body: Body, model: BodyModel): void;
  remove(index: number): void;
  /** Sets the state of a body at once. Its parts' motion agrees with its joints' coordinates. */
  place(index: number, state: BodyState): void;
  /** Called for every body before every step. */
  actuate(index: number, actuation: Actuation): void;
  step(settings: StepSettings): void;
  /** Writes the present state of a body's parts and joints, at its places in the two lists. */
  read(body: IndexedBody, motion: number[], coordinates: number[]): void;
  /** The contacts that bore a load in the frame so far. Reading them changes nothing. */
  contacts(): Contact[];
  /** Plain data from which `restore` goes on bit for bit. It changes nothing. */
  save(): unknown;
  /** Gives the engine's memory back. Nothing is called afterwards. */
  free(): void;
}

/** An engine that has been loaded. */
export interface EngineModule {
  /** Throws, naming the cause, if the engine cannot run a body. */
  check(body: Body): void;
  /** An engine with a world's settings, and no bodies yet. */
  create(world: World): PhysicsEngine;
  /** An engine in a saved state. The world's `bodies` are those that it held. */
  restore(world: World, saved: unknown, models: readonly BodyModel[]): PhysicsEngine;
}
