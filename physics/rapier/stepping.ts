// Advances one of Rapier's worlds by a substep.

import type { Context, RapierBody } from "./body_state.ts";
import { applyForces } from "./forces.ts";
import { driveJoints } from "./joint_drives.ts";
import { finishMoves } from "./moves.ts";
import type { Parameters } from "./parameters.ts";
import { readCoordinates, readLinks, speedOf } from "./reading.ts";
import { needsStabilization } from "./stabilization.ts";
import { removeSinking } from "./rolling.ts";
import type { Schedule } from "./schedule.ts";
import { filled, PER_METRE } from "./units.ts";
import { removeFalseVelocities } from "./velocities.ts";

/** More than a link can travel in a step, in metres. */
const FARTHEST_STEP = 10;
/**
 * Contact tolerance and prediction distance: as shares of the smallest moving part, and at most.
 */
const TOLERANCE = { share: 0.005, most: 0.001 }, PREDICTION = { share: 0.08, most: 0.02 };

/**
 * Makes Rapier look a whole step ahead for links that are fast, since its own sweep sees neither
 * moving parts nor the floor. For slow ones that would do harm: it drops the contacts of a pair
 * whose bounds are a hair apart.
 */
function lookAhead(
  { physics }: Context,
  body: RapierBody,
  links: readonly number[],
  slow: number,
): void {
  for (const link of links) {
    const isFast = speedOf(body, link) > slow;
    if (isFast === body.looksAhead[link]) continue;
    body.looksAhead[link] = isFast;
    physics.bodies.raw.rbSetSoftCcdPrediction(
      body.handles.links[link],
      isFast ? FARTHEST_STEP * PER_METRE : 0,
    );
  }
}

/** Takes one substep, of which `left` more follow in the frame. */
export function substep(
  context: Context,
  { stabilized, unstabilized }: Parameters,
  bodies: readonly RapierBody[],
  schedule: Schedule,
  left: number,
): void {
  const { seconds, iterations, smallest, gravity } = schedule, p = context.physics;
  const prediction = Math.min(PREDICTION.most, PREDICTION.share * smallest);
  const slow = prediction / seconds / 2, shortestIteration = seconds / schedule.mostIterations;
  let nearsLimit = false;
  for (const body of bodies) {
    applyForces(context, body);
    lookAhead(context, body, body.plan.movingLinks, slow);
    lookAhead(context, body, body.travelling, slow);
    if (body.plan.joints.length === 0) continue;
    const iteration = seconds / (iterations + body.extraIterations);
    if (driveJoints(context, body, { step: seconds, iteration, shortestIteration })) {
      nearsLimit = true;
    }
  }

  const parameters = nearsLimit || needsStabilization(context, bodies) ? stabilized : unstabilized;
  parameters.dt = seconds;
  parameters.numSolverIterations = iterations;
  parameters.numInternalPgsIterations = 1 + schedule.extraSweeps;
  parameters.contact_natural_frequency = schedule.contactHz;
  parameters.normalizedPredictionDistance = prediction * PER_METRE;
  parameters.normalizedAllowedLinearError = Math.min(TOLERANCE.most, TOLERANCE.share * smallest) *
    PER_METRE;
  // `World.step` would go on to walk every body and joint in search of torn soft bodies.
  p.physicsPipeline.raw.step(
    filled(context.vector, gravity, PER_METRE),
    parameters.raw,
    p.islands.raw,
    p.broadPhase.raw,
    p.narrowPhase.raw,
    p.bodies.raw,
    p.colliders.raw,
    p.softBodies.raw,
    p.impulseJoints.raw,
    p.multibodyJoints.raw,
    p.ccdSolver.raw,
  );

  for (const body of bodies) {
    if (left === 0) finishMoves(context, body);
    const { hasServos, movingLinks, wheels } = body.plan;
    const before = hasServos ? { motion: body.motion.slice() } : undefined;
    readLinks(context, body, movingLinks);
    readLinks(context, body, body.travelling);
    if (before) removeFalseVelocities(body, before, seconds, iterations + body.extraIterations);
    else if (left === 0 && wheels.length > 0) removeSinking(context, body, gravity, seconds);
    readCoordinates(body);
  }
}
