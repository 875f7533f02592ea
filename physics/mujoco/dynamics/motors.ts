// How a motor that holds a position or a speed sets its force.

import type { Motor } from "../../../model/creature/anatomy.ts";
import type { RowTendon } from "../build/joints.ts";
import { wrapped } from "./joint_angles.ts";

/** A servo's time to close most of a small error, in seconds. */
const SETTLING = 0.03;
/** The errors in radians and metres at which a servo uses its whole strength. */
const GIVE = { turning: 0.005, sliding: 0.0002 };
/** The share of its strength that a servo counts on for braking. The rest is for its load. */
const BRAKING = 0.25;

/** The speed that a motor aims at, and its force for each unit that it falls short by. */
export function controlLaw(
  { mode, strength, stiffness, damping }: Motor,
  { inertia, layout }: RowTendon,
  target: number,
  position: number,
  seconds: number,
): { speed: number; gain: number } {
  const settling = Math.max(SETTLING, 1.5 * seconds);
  const firm = strength * settling / (layout.joint.type === "slider" ? GIVE.sliding : GIVE.turning);
  if (mode === "velocity") return { speed: target, gain: damping ?? 100 * firm };
  const error = layout.dofs === 1 ? target - position : wrapped(target - position);
  if (stiffness !== undefined || damping !== undefined) {
    const spring = stiffness ?? firm / settling;
    const gain = (damping ?? 2 * Math.sqrt(spring * inertia)) + seconds * spring;
    return { speed: gain > 0 ? spring * error / gain : 0, gain };
  }
  // Never faster than it can brake from, so that it does not overshoot.
  const stoppable = Math.sqrt(2 * BRAKING * strength / inertia * Math.abs(error));
  return { speed: Math.sign(error) * Math.min(Math.abs(error) / settling, stoppable), gain: firm };
}
