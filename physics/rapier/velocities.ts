// Under a steady load, Rapier leaves a link with a velocity that it never moves by: the solver's
// last sweep gives way a little, and the next iteration takes that back. So a robot that stands
// still would report that its joints turn. Such a velocity is found by comparing what Rapier
// reports with how far the link really went, and is taken out of what is read.

import { scale, subtract, toOuter } from "../../model/math/vector.ts";
import { MOTION, type Motion, poseAt } from "../kinematics.ts";
import type { RapierBody } from "./body_state.ts";
import { turnBetween } from "./moves.ts";

/** The smaller of two numbers if they have one sign, or else 0. */
function agreed(a: number, b: number): number {
  return a * b <= 0 ? 0 : Math.abs(a) < Math.abs(b) ? a : b;
}

/** Corrects the velocities that have just been read. `before` is the motion a step earlier. */
export function removeFalseVelocities(
  body: RapierBody,
  before: Motion,
  seconds: number,
  iterations: number,
): void {
  const { motion, reported, surpluses, plan: { movingLinks, masses } } = body;
  for (const link of movingLinks) {
    const [from, to] = [poseAt(before, link), poseAt(body, link)], { centre } = masses[link];
    const travel = subtract(toOuter(to, centre), toOuter(from, centre));
    const real = [...scale(travel, 1 / seconds), ...scale(turnBetween(from, to), 1 / seconds)];
    for (let i = 0; i < 6; i++) {
      const at = MOTION * link + 7 + i, own = 6 * link + i, now = motion[at];
      // The mean over the step, if the acceleration was steady.
      const surplus = now - (now - reported[own]) * (1 - 1 / iterations) / 2 - real[i] || 0;
      // An impact also upsets the comparison, but not twice in a row.
      motion[at] -= agreed(surplus, surpluses[own]);
      reported[own] = now;
      surpluses[own] = surplus;
    }
  }
}
