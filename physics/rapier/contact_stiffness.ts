// Rapier's contacts are springs, which ring at one frequency throughout a world, whatever their
// masses. A strong grip on a light thing needs a high one, and so does a tower of small things.
// But a spring that is quick beside an iteration shakes under a load, so a high frequency means
// more iterations for every body.

import { muscleTorquesOf } from "../../model/creature/muscle_torques.ts";
import { length } from "../../model/math/vector.ts";
import type { Mechanism } from "./joint_plan.ts";
import type { HiddenSettings } from "./parameters.ts";
import { MAX_ITERATIONS, MIN_ITERATIONS } from "./solver_tuning.ts";

/** What decides how stiff a body's contacts must be. */
export interface ContactNeeds {
  /** The least size and mass among its moving parts that can be hit. */
  readonly smallest: number;
  readonly lightest: number;
  /** The least size among those that can be stacked. */
  readonly smallestBlock: number;
  /** The greatest force with which one of its muscles or motors can press. */
  readonly force: number;
  /** Whether it has a muscle, a motor or a spring to press with. */
  readonly canGrip: boolean;
  readonly bounces: boolean;
}

/** How stiff a world's contacts are at 60 steps a second, and the iterations that this takes. */
export interface ContactStiffness extends HiddenSettings {
  readonly movingHz: number;
  readonly iterations: number;
  readonly smallest: number;
}

const G = 9.81, FPS = 60;
/** The frequency for each iteration of a step: as usual, and at most. */
const USUAL_HZ = 7.5, MAX_HZ = 12;
/**
 * One for each cut of a step with a bounce, so that cutting it changes nothing for a part in
 * flight.
 */
const BOUNCE_ITERATIONS = 8;
/** Feet tremble on stiffer ground. */
const MAX_FIXED_HZ = 240;
/**
 * The share of a contact's impulse that is dropped between the shortest iterations, which stills
 * the trembling of early friction. Longer ones drop less, or blocks would creep down slopes.
 */
const MAX_LEAK = 0.05;
/** How many times the smallest part's size a link may travel in a frame. */
const MAX_TRAVEL = 20;
/** The share of the smallest part's size by which a press may sink in. */
const MAX_DEPTH = 0.035;
/** A tower of `LOW_TOWER` blocks topples if one falls this share of its size in an iteration. */
const MAX_FALL = 0.0017, LOW_TOWER = 5, HIGH_TOWER = 10;

function greatestForce({ creature, model, joints }: Mechanism): number {
  const sizeOf = (link: number): number =>
    model.links[link].parts.reduce((most, part) => Math.max(most, model.parts[part].size), 0);
  let force = 0;
  for (const { part, torque } of muscleTorquesOf(creature)) {
    force = Math.max(force, length(torque) / (sizeOf(model.parts[part].link) || Infinity));
  }
  for (const { joint, second, rows } of joints) {
    const lever = joint.type === "slider" ? 1 : sizeOf(second) || Infinity;
    for (const row of rows) {
      if (row.type === "motor") {
        force = Math.max(force, creature.motors[row.motor].strength / lever);
      }
    }
  }
  return force;
}

/** The needs of one body. */
export function contactNeedsOf(mechanism: Mechanism): ContactNeeds {
  const { model, joints, masses } = mechanism;
  let smallest = Infinity, lightest = Infinity, smallestBlock = Infinity;
  for (const { link, shapes, size } of model.parts) {
    if (masses[link].mass === 0 || shapes.length === 0) continue;
    smallest = Math.min(smallest, size);
    lightest = Math.min(lightest, masses[link].mass);
    const isBlock = joints.length === 0 && shapes.some(({ type }) => type !== "sphere");
    if (isBlock) smallestBlock = Math.min(smallestBlock, size);
  }
  const force = greatestForce(mechanism);
  const canGrip = force > 0 || joints.some(({ joint }) => joint.stiffness > 0);
  const bounces = mechanism.creature.parts.some(({ restitution }) => restitution > 0);
  return { smallest, lightest, smallestBlock, force, canGrip, bounces };
}

/**
 * The stiffest contacts, for a frame in which something flies so fast that it would crush its way
 * through.
 */
export function stiffenedFor(speed: number, usual: ContactStiffness): ContactStiffness {
  if (speed < MAX_TRAVEL * usual.smallest * FPS) return usual;
  const movingHz = Math.max(usual.movingHz, MAX_HZ * MAX_ITERATIONS);
  return { ...usual, movingHz, fixedHz: 2 * movingHz, iterations: MAX_ITERATIONS };
}

/** The stiffness that suits all the bodies of a world. */
export function contactStiffnessOf(all: readonly ContactNeeds[]): ContactStiffness {
  const least = (key: "smallest" | "lightest" | "smallestBlock"): number =>
    all.reduce((value, each) => Math.min(value, each[key]), Infinity);
  const force = all.reduce((most, each) => Math.max(most, each.force), 0),
    smallest = least("smallest");
  const blocks = all.filter(({ smallestBlock }) => smallestBlock < Infinity).length;
  const height = Math.max(LOW_TOWER, Math.min(HIGH_TOWER, blocks)) / LOW_TOWER;
  const forTowers = height * Math.sqrt(G / (MAX_FALL * least("smallestBlock"))) / FPS;
  const fewest = all.some(({ bounces }) => bounces) ? BOUNCE_ITERATIONS : MIN_ITERATIONS;
  const usual = Math.min(MAX_ITERATIONS, Math.max(fewest, Math.ceil(forTowers)));
  const forGrips = Math.sqrt(force / (least("lightest") * MAX_DEPTH * smallest)) / (2 * Math.PI);
  const movingHz = Math.max(USUAL_HZ * usual, Math.min(forGrips, MAX_HZ * MAX_ITERATIONS));
  const iterations = Math.max(usual, Math.ceil(movingHz / MAX_HZ));
  const hasEarlyFriction = all.some(({ canGrip }) => canGrip);
  return {
    movingHz,
    fixedHz: Math.max(2 * USUAL_HZ * usual, Math.min(movingHz, MAX_FIXED_HZ)),
    iterations,
    smallest,
    hasEarlyFriction,
    warmStart: hasEarlyFriction ? 1 - MAX_LEAK * (iterations / MAX_ITERATIONS) ** 2 : 1,
  };
}
