// The mutable heart of a run: Rapier's world and the little that we keep beside it.

import type { RAPIER } from "../deps.ts";
import { memo } from "../model/memo.ts";
import type { Body, World } from "../model/scene/scene.ts";
import type { Vec3 } from "../model/math/vector.ts";
import { type BodyInstance, createActor } from "./rapier/bodies.ts";
import { sizeOf } from "./rapier/colliders.ts";
import { type Rapier, rapierOf, toRapierVector } from "./rapier/builds.ts";
import type { RawVector } from "./rapier/forces.ts";
import type { Source } from "./sound/sources.ts";
import { type BodyIndex, type Kinematics, MOTION } from "./kinematics.ts";

/** A running world. */
export interface PhysicsWorld {
  readonly world: World;
  readonly rapier: Rapier;
  readonly physics: RAPIER.World;
  readonly vector: RawVector;
  readonly events: RAPIER.EventQueue | undefined;
  instances: BodyInstance[];
  /** The instances of each name, newest first. Only unnamed props share one. */
  readonly named: Map<string, BodyInstance[]>;
  /** Unset when the instances have changed. */
  bodyIndex: BodyIndex | undefined;
  /** For each name that has left the world, the first frame without it. */
  readonly departed: Map<string, number>;
  nextLabel: number;
  index: number;
  gravity: Vec3;
  substeps: number;
  sources: readonly Source[];
  /** Set once Rapier's world has been freed. */
  isOver: boolean;
}

/** A physicsWorld with no instances yet, around a new Rapier world or one restored from `bytes`. */
export function emptyWorld(world: World, bytes?: Uint8Array): PhysicsWorld {
  const rapier = rapierOf(world.engine);
  const gravity = toRapierVector(world.gravity);
  return {
    world,
    rapier,
    physics: bytes ? rapier.World.restoreSnapshot(bytes) : new rapier.World(gravity),
    vector: rapier.VectorOps.intoRaw(gravity),
    events: world.impactSounds ? new rapier.EventQueue(true) : undefined,
    instances: [],
    named: new Map(),
    bodyIndex: undefined,
    departed: new Map(),
    nextLabel: 1,
    index: 0,
    gravity: world.gravity,
    substeps: world.substeps,
    sources: [],
    isOver: false,
  };
}

/** Gives a physicsWorld's WebAssembly memory back. */
export function freeWorld(physicsWorld: PhysicsWorld): void {
  if (physicsWorld.isOver) return;
  physicsWorld.isOver = true;
  physicsWorld.vector.free();
  physicsWorld.events?.free();
  physicsWorld.physics.free();
}

/** Lists an instance that is already in Rapier. */
export function enlist(physicsWorld: PhysicsWorld, instance: BodyInstance): void {
  physicsWorld.instances.push(instance);
  physicsWorld.named.set(instance.body.name, [
    instance,
    ...physicsWorld.named.get(instance.body.name) ?? [],
  ]);
  physicsWorld.bodyIndex = undefined;
}

/**
 * Rapier's tolerances suit things a metre across. Among smaller ones, every near neighbour would
 * count as a contact. So they shrink to these shares of the smallest part that moves.
 */
const SLACK_SHARE = 0.005, FORESIGHT_SHARE = 0.08;
const MAX_SLACK = 0.001;

/** Adds a body to the world. */
export function addBody(physicsWorld: PhysicsWorld, body: Body): void {
  const { rapier, physics, world, nextLabel } = physicsWorld, { parts } = body.creature;
  enlist(physicsWorld, createActor(rapier, physics, body, nextLabel, world.impactSounds));
  physicsWorld.nextLabel += parts.length;
  const size = parts.reduce(
    (least, part) => part.mass > 0 ? Math.min(least, sizeOf(part)) : least,
    Infinity,
  );
  const parameters = physics.integrationParameters;
  const { normalizedAllowedLinearError: slack, normalizedPredictionDistance: foresight } =
    parameters;
  parameters.normalizedAllowedLinearError = Math.min(slack, MAX_SLACK, SLACK_SHARE * size);
  parameters.normalizedPredictionDistance = Math.min(foresight, FORESIGHT_SHARE * size);
}

/** Takes the newest body of a name out of the world. */
export function removeBody(physicsWorld: PhysicsWorld, name: string): void {
  const { physics, named } = physicsWorld;
  const [instance, ...others] = named.get(name)!;
  for (const handle of instance.handles) physics.removeRigidBody(physics.getRigidBody(handle));
  physicsWorld.instances.splice(physicsWorld.instances.indexOf(instance), 1);
  physicsWorld.bodyIndex = undefined;
  if (others.length > 0) named.set(name, others);
  else named.delete(name);
  if (!physicsWorld.departed.has(name)) physicsWorld.departed.set(name, physicsWorld.index + 1);
}

function indexBodies(instances: readonly BodyInstance[]): BodyIndex {
  let slots = 0;
  const bodies = instances.map(({ body, parts }, index) => {
    slots += parts.length;
    return { body, index, first: slots - parts.length };
  });
  return { bodies, parts: instances.flatMap(({ parts }) => parts) };
}

/** A plain list, since for a few parts it is made much faster than a typed array. */
const blankMotion = memo(({ parts }: BodyIndex) =>
  Array.from({ length: MOTION * parts.length }, () => NaN)
);

const read = new Float32Array(4);

function copyRead(motion: number[], at: number): void {
  motion[at] = read[0];
  motion[at + 1] = read[1];
  motion[at + 2] = read[2];
}

/** Copies the present out of Rapier. Throws if the simulation has blown up. */
export function readKinematics(physicsWorld: PhysicsWorld): Kinematics {
  const bodyIndex = physicsWorld.bodyIndex ??= indexBodies(physicsWorld.instances);
  const motion = blankMotion(bodyIndex).slice();
  const { raw } = physicsWorld.physics.bodies;
  let at = 0;
  for (const { handles } of physicsWorld.instances) {
    for (const handle of handles) {
      raw.rbTranslation(handle, read);
      copyRead(motion, at);
      raw.rbRotation(handle, read);
      copyRead(motion, at + 3);
      motion[at + 6] = read[3];
      raw.rbLinvel(handle, read);
      copyRead(motion, at + 7);
      raw.rbAngvel(handle, read);
      copyRead(motion, at + 10);
      at += MOTION;
    }
  }
  for (let i = 0; i < at; i++) {
    if (Number.isFinite(motion[i])) continue;
    const { body, part } = bodyIndex.parts[Math.floor(i / MOTION)];
    throw new RangeError(
      `The part "${part.name}" of "${body.name}" blew up at frame ${physicsWorld.index}. ` +
        "Use more substeps, smaller forces, or masses that are more alike.",
    );
  }
  return { bodyIndex, motion, tensions: physicsWorld.instances.map(({ tensions }) => tensions) };
}
