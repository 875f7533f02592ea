// Rapier stops a part where it hits, and lets it bounce only at the end of the step, at the speed
// that it had at the start. So a step in which something may bounce is cut short.

import { add, IDENTITY, length, scale, toOuter, type Vec3 } from "../../model/math/vector.ts";
import { centreVelocityAt, poseAt } from "../kinematics.ts";
import type { Context, RapierBody } from "./body_state.ts";
import { toRapierRotation } from "./builds.ts";
import { PER_METRE, toRapierLength } from "./units.ts";

/** A slower part, in m/s, is settling and not bouncing. */
const MIN_SPEED = 0.3;

/** Whether one of a body's bouncy parts is on its way into something within so many seconds. */
export function mayBounce(
  { rapier, physics }: Context,
  body: RapierBody,
  gravity: Vec3,
  seconds: number,
): boolean {
  const { bouncyParts, parts, model } = body.plan;
  return bouncyParts.some((part) => {
    const { link, offset } = parts[part], now = centreVelocityAt(body, link);
    if (length(now) < MIN_SPEED) return false;
    const hit = physics.castShape(
      toRapierLength(toOuter(poseAt(body, link), toOuter(offset, model.parts[part].mass.centre))),
      toRapierRotation(IDENTITY),
      toRapierLength(add(now, scale(gravity, seconds))),
      new rapier.Ball(model.parts[part].size / 2 * PER_METRE),
      0,
      seconds,
      false,
      undefined,
      undefined,
      undefined,
      physics.getRigidBody(body.handles.links[link]),
    );
    // What it rolls or slides on is hit at once.
    return hit !== null && hit.time_of_impact > 0;
  });
}
