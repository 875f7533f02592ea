// What the engine keeps about a body beside Rapier's own state.

import type { Actuation } from "../engine.ts";
import { MOTION } from "../kinematics.ts";
import type { RAPIER, Rapier } from "./builds.ts";
import type { Plan } from "./plan.ts";
import type { RawVector } from "./units.ts";

/** One of Rapier's worlds, with what is needed to talk to it. */
export interface Context {
  readonly rapier: Rapier;
  readonly physics: RAPIER.World;
  readonly vector: RawVector;
}

/** Rapier's handles for a body. */
export interface Handles {
  readonly links: readonly number[];
  /** For each joint of the plan, one for each layer. */
  readonly joints: readonly (readonly number[])[];
  /** `shape` counts among the part's shapes. */
  readonly colliders: readonly { handle: number; part: number; shape: number }[];
}

/** What changes as a body runs. It is plain data, so that a snapshot can hold a copy. */
export interface RapierState {
  /** Each link's pose and velocity, as in `Kinematics`. It is read out after every step. */
  readonly motion: number[];
  /** A position and a velocity for each of the creature's joints. */
  readonly coordinates: number[];
  /** For each of those joints, the angle that Rapier counts from. */
  readonly zeros: number[];
  /** For each, how far it still is beyond a limit that it started outside of. */
  readonly excesses: number[];
  /** For each row, what Rapier was last told. */
  readonly settings: number[];
  /** For each row that holds a speed, where the joint should be by now, or NaN. */
  readonly anchors: number[];
  /** For each link, whether Rapier looks a whole step ahead for its contacts. */
  readonly looksAhead: boolean[];
  /** The fixed links that have a velocity. */
  travelling: readonly number[];
  /** For each link, the velocities that Rapier last reported, and how much too high they were. */
  readonly reported: number[];
  readonly surpluses: number[];
  hasTravelled: boolean;
  /** What Rapier has been told to add for it to the whole world's effort. */
  extraIterations: number;
  extraSweeps: number;
  /** Whether Rapier still holds forces for it, as it does until they are reset. */
  hasForces: boolean;
}

/** A body as it lives in Rapier. */
export interface RapierBody extends RapierState {
  readonly plan: Plan;
  readonly handles: Handles;
  actuation: Actuation;
}

/** The numbers in `settings` for each row. */
export const SETTINGS = 5;

/** The actuation of a body that has not been stepped yet. */
export const IDLE: Actuation = { tensions: [], targets: [], pushes: [], moves: [] };

function doubles(length: number, value: number): number[] {
  // Filling with NaN first makes V8 keep doubles in the list from the start.
  return Array.from({ length }, () => NaN).fill(value);
}

/** The state of a body in its rest pose, before anything has been read or set. */
export function initialState({ creature, masses, rowInertias }: Plan): RapierState {
  return {
    motion: doubles(MOTION * masses.length, 0),
    coordinates: doubles(2 * creature.joints.length, 0),
    zeros: doubles(creature.joints.length, 0),
    excesses: doubles(creature.joints.length, 0),
    settings: doubles(SETTINGS * rowInertias.length, NaN),
    anchors: doubles(rowInertias.length, NaN),
    looksAhead: masses.map(() => false),
    travelling: [],
    reported: doubles(6 * masses.length, NaN),
    surpluses: doubles(6 * masses.length, 0),
    hasTravelled: false,
    extraIterations: 0,
    extraSweeps: 0,
    hasForces: false,
  };
}

/** A copy that shares nothing which changes. */
export function copyState(state: RapierState): RapierState {
  return {
    motion: state.motion.slice(),
    coordinates: state.coordinates.slice(),
    zeros: state.zeros.slice(),
    excesses: state.excesses.slice(),
    settings: state.settings.slice(),
    anchors: state.anchors.slice(),
    looksAhead: state.looksAhead.slice(),
    travelling: state.travelling,
    reported: state.reported.slice(),
    surpluses: state.surpluses.slice(),
    hasTravelled: state.hasTravelled,
    extraIterations: state.extraIterations,
    extraSweeps: state.extraSweeps,
    hasForces: state.hasForces,
  };
}
