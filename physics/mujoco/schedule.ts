// How a frame is cut into substeps.

import type { Vec3 } from "../../model/math/vector.ts";
import { MOTION } from "../kinematics.ts";
import { SHORTEST_STEP, STANDARD_GRAVITY } from "./build/time_step.ts";
import type { Instance, OwnInstance } from "./instance.ts";

/** One of the steps of a frame. */
export interface Substep {
  readonly seconds: number;
  /** How many more follow in this frame. */
  readonly left: number;
  /** Its share of the frame. */
  readonly share: number;
  /** Whether the parts' poses and velocities are wanted after it. */
  readonly isRead: boolean;
  /** How often it has been halved. */
  readonly halvings: number;
  /** In MuJoCo's axes. */
  readonly gravity: Vec3;
  /** What pushes are multiplied by, where the substeps do not add up to exactly a frame. */
  readonly pushShare: number;
}

/** The substeps of a frame. */
export interface Schedule {
  readonly count: number;
  readonly seconds: number;
  /** How far the physics will be ahead of the frame's time, in seconds. */
  readonly lead: number;
}

/** How far in radians a part that is not a ball may turn in a substep. */
const MAX_TURN = 0.25;

function fastestSpin({ blueprint, state: { motion } }: OwnInstance): number {
  if (blueprint.isBall) return 0;
  let most = 0;
  for (let at = 10; at < motion.length; at += MOTION) {
    most = Math.max(most, motion[at] ** 2 + motion[at + 1] ** 2 + motion[at + 2] ** 2);
  }
  return Math.sqrt(most);
}

/**
 * The substeps of a frame of so many seconds, at least `asked`, in gravity of strength `g`. MJCF
 * models keep their own step even if it does not divide the frame: a frame then ends at the nearest.
 */
export function scheduleOf(
  instances: readonly Instance[],
  frame: number,
  asked: number,
  g: number,
  lead: number,
): Schedule {
  const weight = Math.sqrt(Math.max(1, g / STANDARD_GRAVITY));
  let longest = Infinity, given = Infinity;
  for (const instance of instances) {
    if (!instance.blueprint) given = Math.min(given, instance.body.creature.mjcf!.timestep);
    else if (instance.blueprint.nv > 0) {
      const { longestStep } = instance.blueprint;
      longest = Math.min(longest, longestStep / weight, MAX_TURN / fastestSpin(instance));
    }
  }
  if (given === Infinity) {
    const count = Math.max(asked, Math.ceil(frame / Math.max(longest, SHORTEST_STEP) - 0.01));
    return { count, seconds: frame / count, lead: 0 };
  }
  // A world's default of 60 steps a second is no wish for a shorter step than the model's.
  const isFiner = asked > Math.ceil(60 * frame - 0.01) && frame / asked < given * (1 - 1e-9);
  if (isFiner) return { count: asked, seconds: frame / asked, lead };
  const count = Math.max(0, Math.round((frame - lead) / given));
  return { count, seconds: given, lead: lead + count * given - frame };
}
