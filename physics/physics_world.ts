// The mutable part of a run: an engine, and the little that we keep beside it.

import type { Part } from "../model/creature/anatomy.ts";
import type { Pose, Vec3 } from "../model/math/vector.ts";
import type { Clip, LoopMode } from "../model/creature/clip.ts";
import { memo } from "../model/memo.ts";
import type { Body, World } from "../model/scene/scene.ts";
import { bodyModelOf } from "./body_model.ts";
import type { Actuation, PhysicsEngine } from "./engine.ts";
import { type BodyIndex, type BodyState, type Kinematics, MOTION } from "./kinematics.ts";
import { solidOf } from "./solids.ts";
import type { Source } from "./sound/sources.ts";
import type { WorldPart } from "./state.ts";

/** A clip that a body plays. */
export interface Playback {
  readonly clip: Clip;
  readonly loop: LoopMode;
  readonly speed: number;
  /** The seconds of the clip that have been played, over all its loops. */
  readonly time: number;
  /** Whether the parts have yet to jump to where the clip has them. */
  readonly isNew: boolean;
}

/** A body in a running world. It is plain data, so that a snapshot can hold a copy. */
export interface BodyInstance {
  readonly body: Body;
  parts: readonly WorldPart[];
  actuation: Actuation;
  /** Where its model's origin is, if it has fixed parts. Keyframes are played in this frame. */
  frame: Pose;
  playback?: Playback;
}

/** A running world. */
export interface PhysicsWorld {
  readonly world: World;
  readonly engine: PhysicsEngine;
  /** In the engine's order. */
  readonly instances: BodyInstance[];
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
  /** Set once the engine has been freed. */
  isOver: boolean;
}

/** A running world that lists no bodies yet. */
export function emptyWorld(world: World, engine: PhysicsEngine): PhysicsWorld {
  return {
    world,
    engine,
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

/** Gives the engine's memory back. */
export function freeWorld(physics: PhysicsWorld): void {
  if (physics.isOver) return;
  physics.isOver = true;
  physics.engine.free();
}

/** Lists an instance that is already in the engine. */
export function register(physics: PhysicsWorld, instance: BodyInstance): void {
  const { name } = instance.body;
  physics.instances.push(instance);
  physics.named.set(name, [instance, ...physics.named.get(name) ?? []]);
  physics.bodyIndex = undefined;
}

const materialsOf = memo(({ mesh }: Part) => mesh.groups.map(({ material }) => material));

/** Adds a body to the world, in the rest pose. */
export function addBody(physics: PhysicsWorld, body: Body): BodyInstance {
  const { parts, muscles, motors } = body.creature, model = bodyModelOf(body);
  physics.engine.add(body, model);
  const instance: BodyInstance = {
    body,
    parts: parts.map((part, i) => ({
      body,
      part,
      label: physics.nextLabel++,
      centre: model.parts[i].mass.centre,
      materials: materialsOf(part),
    })),
    actuation: {
      tensions: muscles.map(() => 0),
      targets: motors.map(() => NaN),
      pushes: [],
      moves: [],
    },
    frame: { position: body.position, rotation: body.rotation },
  };
  register(physics, instance);
  return instance;
}

/** Takes the newest body of a name out of the world. */
export function removeBody(physics: PhysicsWorld, name: string): void {
  const { instances, named, departed } = physics;
  const [instance, ...others] = named.get(name)!, index = instances.indexOf(instance);
  physics.engine.remove(index);
  instances.splice(index, 1);
  physics.bodyIndex = undefined;
  if (others.length > 0) named.set(name, others);
  else named.delete(name);
  if (!departed.has(name)) departed.set(name, physics.index + 1);
}

function indexBodies(instances: readonly BodyInstance[]): BodyIndex {
  let slots = 0, joints = 0;
  const bodies = instances.map(({ body, parts }, index) => {
    const entry = { body, index, first: slots, firstJoint: joints };
    slots += parts.length;
    joints += body.creature.joints.length;
    return entry;
  });
  const parts = instances.flatMap(({ parts }) => parts);
  return { bodies, parts, joints, solids: parts.map(({ part }) => solidOf(part)) };
}

/** Plain lists, since for a few parts they are made much faster than typed arrays. */
function emptyState(parts: number, joints: number): { motion: number[]; coordinates: number[] } {
  // Filling with NaN first makes V8 keep doubles in them from the start.
  const doubles = (length: number): number[] => Array.from({ length }, () => NaN);
  return { motion: doubles(MOTION * parts), coordinates: doubles(2 * joints).fill(0) };
}

const blankState = memo(({ parts, joints }: BodyIndex) => emptyState(parts.length, joints));

/** Copies the present out of the engine. Throws if the simulation has blown up. */
export function readKinematics(physics: PhysicsWorld): Kinematics {
  const bodyIndex = physics.bodyIndex ??= indexBodies(physics.instances);
  const blank = blankState(bodyIndex),
    motion = blank.motion.slice(),
    coordinates = blank.coordinates.slice();
  for (const body of bodyIndex.bodies) physics.engine.read(body, motion, coordinates);
  for (let i = 0; i < motion.length; i++) {
    if (Number.isFinite(motion[i])) continue;
    const { body, part } = bodyIndex.parts[Math.floor(i / MOTION)];
    throw new RangeError(
      `The part "${part.name}" of "${body.name}" blew up at frame ${physics.index}. ` +
        "Use more substeps, smaller forces, or masses that are more alike.",
    );
  }
  const tensions = physics.instances.map(({ actuation }) => actuation.tensions);
  return { bodyIndex, motion, coordinates, tensions };
}

/** The present state of one body alone, with the effects so far applied. */
export function readInstance(physics: PhysicsWorld, instance: BodyInstance): BodyState {
  const { body } = instance, index = physics.instances.lastIndexOf(instance);
  const state = emptyState(body.creature.parts.length, body.creature.joints.length);
  physics.engine.read({ body, index, first: 0, firstJoint: 0 }, state.motion, state.coordinates);
  return state;
}
