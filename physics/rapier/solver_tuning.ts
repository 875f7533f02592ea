// Fits Rapier's solver to a body. The solver cuts each step into iterations, and in each of those
// sweeps over the joints and contacts. With too few, joints stretch, shake and give way.

import { muscleTorquesOf } from "../../model/creature/muscle_torques.ts";
import { invert, length, normalize, rotate } from "../../model/math/vector.ts";
import { footMassRatio } from "./foot_load.ts";
import { isServo, type JointPlan, type Mechanism } from "./joint_plan.ts";
import { momentAbout } from "./loads.ts";

/** The iterations in a step of 1/60 s. */
export const MIN_ITERATIONS = 4, MAX_ITERATIONS = 32;
/** The sweeps that a body adds to Rapier's two if it has servos, or else is a tool on a mount. */
const SERVO_SWEEPS = 4, GRIP_SWEEPS = 2;
/** The most sweeps that are added in an iteration, and in a whole step without servos and with. */
const MAX_SWEEPS = 8, SWEEP_BUDGET = 64, SERVO_SWEEP_BUDGET = 144;
/** The sweeps, and the iterations, that each further multiple of its feet's mass calls for. */
const SWEEPS_PER_MASS_RATIO = 3;
const G = 9.81, FPS = 60;
/** How far, in radians, a muscle may turn its link from rest within one iteration. */
const MAX_MUSCLE_TURN = 0.02;
/** The share of its length by which a limb may stretch under its own weight. */
const MAX_STRETCH = 0.003;
/** How fast a servo must be able to change its load's speed, in 1/s. */
const SERVO_RATE = 150;

/** The mass or inertia that a row on an axis of a joint acts on: that of its two links alone. */
export function rowInertia({ masses }: Mechanism, plan: JointPlan, axis: number): number {
  let inverse = 0;
  for (const [link, frame] of [[plan.first, plan.inFirst], [plan.second, plan.inSecond]] as const) {
    const { mass, moments, rotation } = masses[link];
    if (mass === 0) continue;
    const along = rotate(frame.rotation, [
      Number(axis === 0),
      Number(axis === 1),
      Number(axis === 2),
    ]);
    const [x, y, z] = rotate(invert(rotation), along);
    inverse += plan.joint.type === "slider"
      ? 1 / mass
      : x * x / moments[0] + y * y / moments[1] + z * z / moments[2];
  }
  return 1 / inverse;
}

/** The mass or inertia that a joint really moves. */
export function loadInertia({ joint, load }: JointPlan): number {
  return joint.type === "slider" ? load.mass : load.inertia;
}

/** Whether a body has position or velocity motors, joint friction or mimics. */
export function hasServos({ creature, joints }: Mechanism): boolean {
  return joints.some(({ rows }) => rows.some((row) => isServo(creature, row)));
}

/** Whether a body has muscles or motors, and a fixed link to press against. */
function isMounted({ creature: { muscles, motors }, model }: Mechanism): boolean {
  return muscles.length + motors.length > 0 && model.links.some(({ isFixed }) => isFixed);
}

function forUnevenLinks({ joints, model }: Mechanism): number {
  const limbs = [...new Set(joints.flatMap(({ first, second }) => [first, second]))]
    .map((link) => model.links[link]).filter(({ isFixed }) => !isFixed).map(({ mass }) => mass);
  let needed = 0, lightest = Infinity, heaviest = 0;
  for (const { mass, moments } of limbs) {
    lightest = Math.min(lightest, mass);
    heaviest = Math.max(heaviest, mass);
    // A thin limb rolls far more easily than it swings, so it is light in one way.
    const slenderness = Math.max(...moments) / Math.min(...moments);
    needed = Math.max(needed, Math.sqrt(heaviest / lightest), 2 * slenderness);
  }
  return needed;
}

/** A limit is noticed only once it has been passed. */
function forMuscles({ creature, model, joints, masses }: Mechanism): number {
  const jointed = new Set(joints.flatMap(({ first, second }) => [first, second]));
  let fastest = 0;
  for (const { part, against, torque } of muscleTorquesOf(creature)) {
    const axis = rotate(creature.parts[part].rotation, normalize(torque));
    for (const end of against < 0 ? [part] : [part, against]) {
      const { link } = model.parts[end], lead = creature.parts[model.links[link].parts[0]];
      if (masses[link].mass === 0 || !jointed.has(link) || length(torque) === 0) continue;
      const inertia = momentAbout(masses[link], rotate(invert(lead.rotation), axis));
      fastest = Math.max(fastest, length(torque) / inertia);
    }
  }
  return Math.sqrt(fastest / MAX_MUSCLE_TURN) / FPS;
}

/**
 * A joint gives by its load's weight times the square of an iteration's time, over its links' mass.
 */
function forStretch(mechanism: Mechanism): number {
  const { joints, masses, model } = mechanism;
  let give = 0, reach = 0;
  for (const { first, second, load } of joints) {
    const moving = [first, second].filter((link) => masses[link].mass > 0);
    for (const link of moving) give += G * load.mass / masses[link].mass;
    reach += Math.max(...moving.map((link) => model.parts[model.links[link].parts[0]].size));
  }
  return joints.length < 2 || reach === 0 ? 0 : Math.sqrt(give / (2 * MAX_STRETCH * reach)) / FPS;
}

function forServos(mechanism: Mechanism): number {
  let needed = 0;
  for (const plan of mechanism.joints) {
    for (const row of plan.rows.filter((row) => isServo(mechanism.creature, row))) {
      const share = rowInertia(mechanism, plan, row.axis) / loadInertia(plan);
      needed = Math.max(needed, SERVO_RATE / ((2 + SERVO_SWEEPS) * share * FPS));
    }
  }
  return needed;
}

/** How hard the solver works on a body. */
export interface SolverEffort {
  /** In a step of 1/60 s. */
  readonly iterations: number;
  /** In each iteration, beyond Rapier's own two. */
  readonly extraSweeps: number;
}

/** The effort that a body needs. */
export function effortOf(mechanism: Mechanism): SolverEffort {
  const needs = [forUnevenLinks, forMuscles, forStretch, forServos];
  // Friction under a light link overshoots, and makes a standing body tremble.
  const excess = SWEEPS_PER_MASS_RATIO * (footMassRatio(mechanism) - 1);
  const most = Math.max(MIN_ITERATIONS, excess, ...needs.map((need) => need(mechanism)));
  const iterations = Math.min(MAX_ITERATIONS, Math.ceil(most));
  const affordable = (budget: number): number => Math.min(MAX_SWEEPS, budget / iterations);
  const sweeps = hasServos(mechanism)
    ? Math.max(SERVO_SWEEPS, affordable(SERVO_SWEEP_BUDGET))
    : Math.max(isMounted(mechanism) ? GRIP_SWEEPS : 0, Math.min(affordable(SWEEP_BUDGET), excess));
  return { iterations, extraSweeps: Math.round(sweeps) };
}
