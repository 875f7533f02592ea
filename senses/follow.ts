import type { Body } from "../model/scene.ts";
import { add, scale, type Vec3, ZERO } from "../model/vector.ts";
import { nameOf } from "../physics/body.ts";
import type { Moment } from "../physics/moment.ts";
import { findMember, poseAt, type Stage } from "../physics/stage.ts";

/**
 * Where the middle of a followed body's parts is, on a moment's stage or the one before. It is the
 * origin if no body is followed, or if the body has been despawned.
 */
export function follower(body: Body | string | undefined): (moment: Moment, on: Stage) => Vec3 {
  if (body === undefined) return () => ZERO;
  const name = nameOf("`follow`", body);
  return (moment, on) => {
    if (!moment.sensed(name)) return ZERO;
    const stage = findMember(on.roster, name) ? on : moment.stage;
    const { first, body: { creature: { parts } } } = findMember(stage.roster, name)!;
    const sum = parts.reduce((sum, _, i) => add(sum, poseAt(stage, first + i).position), ZERO);
    return scale(sum, 1 / parts.length);
  };
}
