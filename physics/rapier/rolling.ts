// Balls and wheels. Within a step Rapier lets a contact point turn with its part, up and away from
// the ground. So what rolls fast falls during each step, and is pushed back out at the next.

import {
  add,
  dot,
  length,
  scale,
  subtract,
  toOuter,
  type Vec3,
  ZERO,
} from "../../model/math/vector.ts";
import { centreVelocityAt, MOTION, poseAt, spinAt } from "../kinematics.ts";
import type { Context, RapierBody } from "./body_state.ts";
import { filled, PER_METRE } from "./units.ts";
import type { Wheel } from "./wheels.ts";

/** How far a wheel may sink in a step, in metres, and the speed of sinking that is not noticed. */
const MAX_DEPTH = 0.0004, MAX_SINKING = 0.0005;

/** The acceleration with which a wheel falls during a step. */
function fallOf(body: RapierBody, { link, radius }: Wheel, gravity: Vec3): number {
  const spin = spinAt(body, link);
  return Math.min(length(gravity), radius * dot(spin, spin));
}

/** The longest step, in seconds, in which none of a body's wheels sinks far. */
export function longestRollingStep(body: RapierBody, gravity: Vec3): number {
  let fall = 0;
  for (const wheel of body.plan.wheels) fall = Math.max(fall, fallOf(body, wheel, gravity));
  return Math.sqrt(2 * MAX_DEPTH / fall);
}

const read = new Float32Array(3);

/** For each thing that a wheel presses on, the velocity at which it moves into it. */
function approachesOf({ physics, vector }: Context, body: RapierBody, wheel: Wheel): Vec3[] {
  const { link, part, shape } = wheel, { raw } = physics.narrowPhase;
  const { handle } = body.handles.colliders.find((each) =>
    each.part === part && each.shape === shape
  )!;
  const others: number[] = [], approaches: Vec3[] = [];
  // Only collects: a throw inside one of Rapier's callbacks would leave the world locked.
  raw.contact_pairs_with(handle, (other: number) => void others.push(other));
  const centre = toOuter(poseAt(body, link), body.plan.masses[link].centre);
  for (const other of others) {
    using pair = raw.contact_pair(handle, other)!;
    for (let i = 0; i < pair.numContactManifolds(); i++) {
      using manifold = pair.contactManifold(i)!;
      const depths = Array.from(
        { length: manifold.num_contacts() },
        (_, k) => -manifold.contact_dist(k),
      );
      if (!depths.some((depth) => depth >= 0)) continue;
      manifold.normal(read);
      const normal = scale([read[0], read[1], read[2]], pair.collider1() === handle ? 1 : -1);
      const ground = physics.colliders.raw.coParent(other)!;
      physics.bodies.raw.rbVelocityAtPoint(ground, filled(vector, centre, PER_METRE), read);
      const own = subtract(
        centreVelocityAt(body, link),
        scale([read[0], read[1], read[2]], 1 / PER_METRE),
      );
      if (dot(own, normal) > 0) approaches.push(scale(normal, dot(own, normal)));
    }
  }
  return approaches;
}

/**
 * Takes the fall of the last step out of the velocities that have just been read. The contact will
 * stop it at the start of the next, and on average it is not there.
 */
export function removeSinking(
  context: Context,
  body: RapierBody,
  gravity: Vec3,
  step: number,
): void {
  const { wheels, movingLinks, masses } = body.plan;
  if (movingLinks.length < masses.length) return;
  let sum = ZERO, count = 0;
  for (const wheel of wheels) {
    const most = 1.5 * fallOf(body, wheel, gravity) * step;
    if (most < MAX_SINKING) continue;
    for (const approach of approachesOf(context, body, wheel)) {
      sum = add(sum, scale(approach, Math.min(1, most / length(approach))));
      count++;
    }
  }
  if (count === 0) return;
  for (const link of movingLinks) {
    for (let i = 0; i < 3; i++) body.motion[MOTION * link + 7 + i] -= sum[i] / count;
  }
}
