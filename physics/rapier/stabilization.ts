// After each iteration, Rapier's stabilization sweep takes out the speed with which errors were
// corrected. That steadies stacks and feet, and keeps joints from bouncing off their limits. But it
// also drains whatever swings: a 20 cm pendulum loses half its energy in 10 s. Without it the
// solver keeps energy, so it is left out of the steps in which it would only do harm.

import type { Context, RapierBody } from "./body_state.ts";
import { fastestSpin } from "./reading.ts";
import { PER_METRE } from "./units.ts";

/** A link that turns more slowly than this, in rad/s, loses no energy to speak of. */
const SLOW_SPIN = 0.3;

/** Parts nearer than this, in metres, may press on each other in the next step. */
const TOUCHING = 0.001;

/** Whether a body has links that swing with nothing to damp or hold them. */
function isSwinging(body: RapierBody): boolean {
  return body.plan.swingsFreely && fastestSpin(body) > SLOW_SPIN;
}

/** Whether a body touches anything, but for a loose thing that lies on the ground. */
function isPressed({ physics }: Context, { handles, plan }: RapierBody): boolean {
  const { raw } = physics.narrowPhase;
  return handles.colliders.some(({ handle, part }) => {
    if (plan.masses[plan.parts[part].link].mass === 0) return false;
    const others: number[] = [];
    // Only collects: a throw inside one of Rapier's callbacks would leave the world locked.
    raw.contact_pairs_with(handle, (other: number) => void others.push(other));
    return others.some((other) => {
      const isGround = !physics.bodies.raw.rbIsDynamic(physics.colliders.raw.coParent(other)!);
      if (isGround && plan.joints.length === 0) return false;
      using pair = raw.contact_pair(handle, other)!;
      for (let i = 0; i < pair.numContactManifolds(); i++) {
        using manifold = pair.contactManifold(i)!;
        for (let k = 0; k < manifold.num_contacts(); k++) {
          if (manifold.contact_dist(k) < TOUCHING * PER_METRE) return true;
        }
      }
      return false;
    });
  });
}

/** Whether the coming step is better with the stabilization sweep, limits apart. */
export function needsStabilization(context: Context, bodies: readonly RapierBody[]): boolean {
  return !bodies.some(isSwinging) || bodies.some((body) => isPressed(context, body));
}
