// The mutable part of a run: an engine, and the little that we keep beside it.

import type { Part } from "../model/creature/anatomy.ts";
import type { Vec3 } from "../model/math/vector.ts";
import { memo } from "../model/memo.ts";
import type { Body, World } from "../model/scene/scene.ts";
import type { Actuation, PhysicsEngine } from "./engine.ts";
import { type BodyIndex, type Kinematics, MOTION } from "./kinematics.ts";
import { solidOf } from "./solids.ts";
import type { Source } from "./sound/sources.ts";
import type { WorldPart } from "./state.ts";

/** A body in a running world. It is plain data, so that a snapshot can hold a copy. */
export interface BodyInstance {
  readonly body: Body;
  parts: readonly WorldPart[];
  actuation: Actuation;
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

/** Adds a body to the world. */
export function addBody(physics: PhysicsWorld, body: Body): void {
  const { parts, muscles } = body.creature, centres = physics.engine.add(body);
  register(physics, {
    body,
    parts: parts.map((part, i) => ({
      body,
      part,
      label: physics.nextLabel++,
      centre: centres[i],
      materials: materialsOf(part),
    })),
    actuation: { tensions: muscles.map(() => 0), pushes: [] },
  });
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
  let slots = 0;
  const bodies = instances.map(({ body, parts }, index) => {
    slots += parts.length;
    return { body, index, first: slots - parts.length };
  });
  const parts = instances.flatMap(({ parts }) => parts);
  return { bodies, parts, solids: parts.map(({ part }) => solidOf(part)) };
}

/** A plain list, since for a few parts it is made much faster than a typed array. */
const blankMotion = memo(({ parts }: BodyIndex) =>
  Array.from({ length: MOTION * parts.length }, () => NaN)
);

/** Copies the present out of the engine. Throws if the simulation has blown up. */
export function readKinematics(physics: PhysicsWorld): Kinematics {
  const bodyIndex = physics.bodyIndex ??= indexBodies(physics.instances);
  const motion = blankMotion(bodyIndex).slice();
  for (const { index, first } of bodyIndex.bodies) physics.engine.read(index, motion, first);
  for (let i = 0; i < motion.length; i++) {
    if (Number.isFinite(motion[i])) continue;
    const { body, part } = bodyIndex.parts[Math.floor(i / MOTION)];
    throw new RangeError(
      `The part "${part.name}" of "${body.name}" blew up at frame ${physics.index}. ` +
        "Use more substeps, smaller forces, or masses that are more alike.",
    );
  }
  const tensions = physics.instances.map(({ actuation }) => actuation.tensions);
  return { bodyIndex, motion, tensions };
}

/** The present motion of one body alone, with the effects so far applied. */
export function readInstance(physics: PhysicsWorld, instance: BodyInstance): number[] {
  const motion: number[] = Array(MOTION * instance.parts.length).fill(NaN);
  physics.engine.read(physics.instances.indexOf(instance), motion, 0);
  return motion;
}
