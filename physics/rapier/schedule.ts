// Chooses how finely each frame is stepped.

import type { Vec3 } from "../../model/math/vector.ts";
import type { Context, RapierBody } from "./body_state.ts";
import { mayBounce } from "./bounces.ts";
import type { ContactStiffness } from "./contact_stiffness.ts";
import { fastestSpin } from "./reading.ts";
import { longestRollingStep } from "./rolling.ts";

/** Rapier brakes a link that would turn by π/4 in a step, so steps are cut up well before that. */
const MAX_TURN = 0.45, MAX_CUTS = 8;
/** A link turns less than it should if it turns by more than this in an iteration. */
const MAX_ITERATION_TURN = 0.12;
/** The step in which a part bounces, in seconds. */
const BOUNCE_STEP = 1 / 480;
/** The longest step in which joints that mimic each other stay together, in seconds. */
const MIMIC_STEP = 1 / 480;

/** How one frame is stepped. */
export interface Schedule {
  readonly substeps: number;
  readonly seconds: number;
  /** The frequency of contacts between moving parts. */
  readonly contactHz: number;
  /** The iterations of every body, and of the one that takes the most. */
  readonly iterations: number;
  readonly mostIterations: number;
  /** The sweeps that every body takes beyond Rapier's own two. */
  readonly extraSweeps: number;
  /** The size of the smallest moving part. */
  readonly smallest: number;
  readonly gravity: Vec3;
}

/** A cut step shares out the iterations, so that one body's haste changes little for the others. */
function iterationsIn(body: RapierBody, least: number, cuts: number, seconds: number): number {
  const uncut = Math.max(least, body.plan.iterations), shared = Math.ceil(uncut / cuts);
  if (cuts === 1) return shared;
  const forSpin = Math.ceil(fastestSpin(body) * seconds / MAX_ITERATION_TURN);
  return Math.max(shared, Math.min(uncut, forSpin));
}

function setEffort(
  { physics }: Context,
  body: RapierBody,
  iterations: number,
  sweeps: number,
): void {
  if (iterations === body.extraIterations && sweeps === body.extraSweeps) return;
  body.extraIterations = iterations;
  body.extraSweeps = sweeps;
  for (const link of body.plan.movingLinks) {
    physics.bodies.raw.rbSetAdditionalSolverIterations(body.handles.links[link], iterations);
    physics.bodies.raw.rbSetAdditionalPgsIterations(body.handles.links[link], sweeps);
  }
}

/** Chooses the substeps of a frame, at least as many as `asked`, and each body's iterations. */
export function scheduleFrame(
  context: Context,
  bodies: readonly RapierBody[],
  stiffness: ContactStiffness,
  fps: number,
  asked: number,
  gravity: Vec3,
): Schedule {
  let longest = Infinity, mostSweeps = 0, isUniform = false;
  for (const body of bodies) {
    const { plan } = body;
    longest = Math.min(longest, MAX_TURN / fastestSpin(body));
    if (plan.wheels.length > 0) longest = Math.min(longest, longestRollingStep(body, gravity));
    if (plan.bouncyParts.length > 0 && longest > BOUNCE_STEP) {
      if (mayBounce(context, body, gravity, 1 / fps)) longest = BOUNCE_STEP;
    }
    if (plan.mimics.length > 0) longest = Math.min(longest, MIMIC_STEP);
    mostSweeps = Math.max(mostSweeps, plan.extraSweeps);
    isUniform ||= body.hasTravelled;
  }
  let cuts = 1;
  while (cuts < MAX_CUTS && fps * asked * cuts * longest < 0.999) cuts *= 2;
  const substeps = asked * cuts, seconds = 1 / (fps * substeps);

  const least = Math.ceil(stiffness.iterations / cuts);
  let mostIterations = least;
  for (const body of bodies) {
    mostIterations = Math.max(
      mostIterations,
      iterationsIn(body, stiffness.iterations, cuts, seconds),
    );
  }
  // Rapier solves bodies of unlike effort one after the other. All but the first would see a
  // travelling link only where it ends up.
  const iterations = isUniform ? mostIterations : least, extraSweeps = isUniform ? mostSweeps : 0;
  for (const body of bodies) {
    if (isUniform) setEffort(context, body, 0, 0);
    else {setEffort(
        context,
        body,
        iterationsIn(body, stiffness.iterations, cuts, seconds) - least,
        body.plan.extraSweeps,
      );}
  }
  // Shorter steps can bear stiffer contacts.
  const contactHz = stiffness.movingHz * Math.max(1, fps * asked / 60), { smallest } = stiffness;
  return {
    substeps,
    seconds,
    contactHz,
    iterations,
    mostIterations,
    extraSweeps,
    smallest,
    gravity,
  };
}
