import type { Body } from "../model/scene/scene.ts";
import { add, scale, type Vec3, ZERO } from "../model/math/vector.ts";
import { nameOf } from "../physics/body.ts";
import type { SimulationState } from "../physics/simulation_state.ts";
import { findBody, type Kinematics, poseAt } from "../physics/kinematics.ts";

/**
 * Where the middle of a followed body's parts is, in this frame or the one before. It is the
 * origin if no body is followed, or if the body has been despawned.
 */
export function follower(
  body: Body | string | undefined,
): (current: SimulationState, on: Kinematics) => Vec3 {
  if (body === undefined) return () => ZERO;
  const name = nameOf("`follow`", body);
  return (current, on) => {
    if (!current.sensed(name)) return ZERO;
    const kinematics = findBody(on.bodyIndex, name) ? on : current.kinematics;
    const { first, body: { creature: { parts } } } = findBody(kinematics.bodyIndex, name)!;
    const sum = parts.reduce((sum, _, i) => add(sum, poseAt(kinematics, first + i).position), ZERO);
    return scale(sum, 1 / parts.length);
  };
}
