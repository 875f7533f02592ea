// Fits Rapier's solver to a creature. The solver makes several iterations in each step. An iteration carries
// only so much load through a light part, and notices a joint's limit only once it has been passed.
// With too few, joints stretch, shake and give way.

import type { Creature, Part } from "../../model/creature/anatomy.ts";
import { memo } from "../../model/memo.ts";
import { dot, invert, length, normalize, rotate, type Vec3 } from "../../model/math/vector.ts";
import { sizeOf } from "../geometry/solid.ts";
import { solidOf } from "../solids.ts";
import type { RAPIER } from "./builds.ts";
import { jointFramesOf } from "../../model/creature/joint_frames.ts";
import { muscleTorquesOf } from "../../model/creature/muscle_torques.ts";

/** The iterations that Rapier makes unless it is asked for more. */
export const MIN_ITERATIONS = 4;
const MAX_ITERATIONS = 48;
/** How far, in radians, a muscle may turn its part from rest within one iteration of a 1/60 s step. */
const MAX_TURN = 0.02;

/** The moments of inertia of a part's bounding box about its axes, for each kilogram. */
function spreadOf(part: Part): Vec3 {
  const { box } = solidOf(part);
  const [x, y, z] = [0, 1, 2].map((axis) => (box[axis + 3] - box[axis]) ** 2 / 12);
  return [y + z, x + z, x + y];
}

/** A thin limb rolls far more easily than it swings, so it is light in one way. */
function slenderness(part: Part): number {
  const spread = spreadOf(part);
  return Math.max(...spread) / Math.min(...spread);
}

/** The iterations that a creature needs. */
export const iterationsOf: (creature: Creature) => number = memo((creature: Creature) => {
  const { parts, joints } = creature;
  const jointed = new Set(joints.flatMap((joint) => joint.parts));
  const limbs = parts.filter(({ name, mass }) => mass > 0 && jointed.has(name));
  let iterations = MIN_ITERATIONS, lightest = Infinity, heaviest = 0;
  for (const part of limbs) {
    lightest = Math.min(lightest, part.mass);
    heaviest = Math.max(heaviest, part.mass);
    iterations = Math.max(iterations, Math.sqrt(heaviest / lightest), 2 * slenderness(part));
  }
  for (const { part, against, torque } of muscleTorquesOf(creature)) {
    const axis = rotate(parts[part].rotation, normalize(torque));
    for (const limb of [parts[part], parts[against]]) {
      if (!limb?.mass || !jointed.has(limb.name)) continue;
      const [x, y, z] = rotate(invert(limb.rotation), axis);
      const own = limb.mass * dot([x * x, y * y, z * z], spreadOf(limb));
      const acceleration = length(torque) / (own + (armaturesOf(creature).get(limb) ?? 0));
      if (acceleration > 0) {
        iterations = Math.max(iterations, Math.sqrt(acceleration / MAX_TURN) / 60);
      }
    }
  }
  return Math.min(MAX_ITERATIONS, Math.ceil(iterations));
});

/** The least time in which a joint's damper may stop a part, in seconds. */
const QUICKEST_STOP = 0.003;

/**
 * The rotational inertia that is added to each part, if any. A damper that stopped a part within
 * an iteration or two would overrule the limits of the part's other joints.
 */
export const armaturesOf: (creature: Creature) => ReadonlyMap<Part, number> = memo(
  (creature: Creature) => {
    const armatures = new Map<Part, number>();
    for (const { joint, first, second } of jointFramesOf(creature)) {
      for (const part of [creature.parts[first], creature.parts[second]]) {
        const lack = joint.damping * QUICKEST_STOP - part.mass * Math.min(...spreadOf(part));
        if (part.mass > 0 && lack > (armatures.get(part) ?? 0)) armatures.set(part, lack);
      }
    }
    return armatures;
  },
);

/**
 * Rapier's tolerances suit things a metre across. Among smaller ones, every near neighbour would
 * count as a contact. So they shrink to these shares of the smallest part that moves.
 */
const TOLERANCE_SHARE = 0.005, PREDICTION_SHARE = 0.08;
const MAX_TOLERANCE = 0.001;

/** Fits the contact tolerance and the prediction distance to a creature that joins the world. */
export function tightenTolerances(
  parameters: RAPIER.IntegrationParameters,
  { parts }: Creature,
): void {
  const size = parts.reduce(
    (least, part) => part.mass > 0 ? Math.min(least, sizeOf(solidOf(part))) : least,
    Infinity,
  );
  const { normalizedAllowedLinearError: tolerance, normalizedPredictionDistance: prediction } =
    parameters;
  parameters.normalizedAllowedLinearError = Math.min(
    tolerance,
    MAX_TOLERANCE,
    TOLERANCE_SHARE * size,
  );
  parameters.normalizedPredictionDistance = Math.min(prediction, PREDICTION_SHARE * size);
}
