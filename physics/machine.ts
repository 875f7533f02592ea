// The mutable heart of a run: Rapier's world and the little that we keep beside it.

import type { RAPIER } from "../deps.ts";
import { memo } from "../model/memo.ts";
import type { Body, World } from "../model/scene.ts";
import type { Vec3 } from "../model/vector.ts";
import { type Actor, createActor } from "./actor.ts";
import { sizeOf } from "./colliders.ts";
import { type Rapier, rapierOf, toRapierVector } from "./engine.ts";
import type { RawVector } from "./loads.ts";
import type { Source } from "./sources.ts";
import { MOTION, type Roster, type Stage } from "./stage.ts";

/** A running world. */
export interface Machine {
  readonly world: World;
  readonly rapier: Rapier;
  readonly physics: RAPIER.World;
  readonly vector: RawVector;
  readonly events: RAPIER.EventQueue | undefined;
  actors: Actor[];
  /** The actors of each name, newest first. Only unnamed props share one. */
  readonly named: Map<string, Actor[]>;
  /** Unset when the actors have changed. */
  roster: Roster | undefined;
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

/** A machine with no actors yet, around a new Rapier world or one restored from `bytes`. */
export function emptyMachine(world: World, bytes?: Uint8Array): Machine {
  const rapier = rapierOf(world.engine);
  const gravity = toRapierVector(world.gravity);
  return {
    world,
    rapier,
    physics: bytes ? rapier.World.restoreSnapshot(bytes) : new rapier.World(gravity),
    vector: rapier.VectorOps.intoRaw(gravity),
    events: world.impactSounds ? new rapier.EventQueue(true) : undefined,
    actors: [],
    named: new Map(),
    roster: undefined,
    departed: new Map(),
    nextLabel: 1,
    index: 0,
    gravity: world.gravity,
    substeps: world.substeps,
    sources: [],
    isOver: false,
  };
}

/** Gives a machine's WebAssembly memory back. */
export function freeMachine(machine: Machine): void {
  if (machine.isOver) return;
  machine.isOver = true;
  machine.vector.free();
  machine.events?.free();
  machine.physics.free();
}

/** Lists an actor that is already in Rapier. */
export function enlist(machine: Machine, actor: Actor): void {
  machine.actors.push(actor);
  machine.named.set(actor.body.name, [actor, ...machine.named.get(actor.body.name) ?? []]);
  machine.roster = undefined;
}

/**
 * Rapier's tolerances suit things a metre across. Among smaller ones, every near neighbour would
 * count as a contact. So they shrink to these shares of the smallest part that moves.
 */
const SLACK_SHARE = 0.005, FORESIGHT_SHARE = 0.08;
const MOST_SLACK = 0.001;

/** Adds a body to the world. */
export function addBody(machine: Machine, body: Body): void {
  const { rapier, physics, world, nextLabel } = machine, { parts } = body.creature;
  enlist(machine, createActor(rapier, physics, body, nextLabel, world.impactSounds));
  machine.nextLabel += parts.length;
  const size = parts.reduce(
    (least, part) => part.mass > 0 ? Math.min(least, sizeOf(part)) : least,
    Infinity,
  );
  const parameters = physics.integrationParameters;
  const { normalizedAllowedLinearError: slack, normalizedPredictionDistance: foresight } =
    parameters;
  parameters.normalizedAllowedLinearError = Math.min(slack, MOST_SLACK, SLACK_SHARE * size);
  parameters.normalizedPredictionDistance = Math.min(foresight, FORESIGHT_SHARE * size);
}

/** Takes the newest body of a name out of the world. */
export function removeBody(machine: Machine, name: string): void {
  const { physics, named } = machine;
  const [actor, ...others] = named.get(name)!;
  for (const handle of actor.handles) physics.removeRigidBody(physics.getRigidBody(handle));
  machine.actors.splice(machine.actors.indexOf(actor), 1);
  machine.roster = undefined;
  if (others.length > 0) named.set(name, others);
  else named.delete(name);
  if (!machine.departed.has(name)) machine.departed.set(name, machine.index + 1);
}

function rosterOf(actors: readonly Actor[]): Roster {
  let slots = 0;
  const members = actors.map(({ body, parts }, index) => {
    slots += parts.length;
    return { body, index, first: slots - parts.length };
  });
  return { members, parts: actors.flatMap(({ parts }) => parts) };
}

/** A plain list, since for a few parts it is made much faster than a typed array. */
const blankMotion = memo(({ parts }: Roster) =>
  Array.from({ length: MOTION * parts.length }, () => NaN)
);

const read = new Float32Array(4);

function copyRead(motion: number[], at: number): void {
  motion[at] = read[0];
  motion[at + 1] = read[1];
  motion[at + 2] = read[2];
}

/** Copies the present out of Rapier. Throws if the simulation has blown up. */
export function readStage(machine: Machine): Stage {
  const roster = machine.roster ??= rosterOf(machine.actors);
  const motion = blankMotion(roster).slice();
  const { raw } = machine.physics.bodies;
  let at = 0;
  for (const { handles } of machine.actors) {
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
    const { body, part } = roster.parts[Math.floor(i / MOTION)];
    throw new RangeError(
      `The part "${part.name}" of "${body.name}" blew up at frame ${machine.index}. ` +
        "Use more substeps, smaller forces, or masses that are more alike.",
    );
  }
  return { roster, motion, tensions: machine.actors.map(({ tensions }) => tensions) };
}
