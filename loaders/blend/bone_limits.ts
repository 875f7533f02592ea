// How far a posed bone may turn: by Limit Rotation, by inverse kinematics, and by locked channels.

import { FREE, LOCKED, type Range } from "../scene.ts";
import type { Struct } from "./struct.ts";

const CONSTRAINT_IS_OFF = 1 << 2 | 1 << 9;
/** The null constraint, and the game engine's joint. */
const IDLE_CONSTRAINTS = [0, 17];
const [LIMIT_ROTATION, LOCAL_SPACE] = [5, 1];
/** Each is the flag for X, and those for Y and Z follow it. */
const [IK_LOCK, IK_LIMIT, ROTATION_LOCK] = [1, 1 << 3, 1 << 3];

/** The constraints of an object or a posed bone that have an effect. */
export function liveConstraints(owner: Struct): Struct[] {
  return owner.list("constraints").filter((constraint) =>
    !(constraint.number("flag") & CONSTRAINT_IS_OFF) && constraint.number("enforce") !== 0 &&
    !IDLE_CONSTRAINTS.includes(constraint.number("type"))
  );
}

/** Whether a constraint is a Limit Rotation. */
export const isLimit = (constraint: Struct): boolean =>
  constraint.number("type") === LIMIT_ROTATION;

/** Whether a constraint measures its bone from the rest pose, as a joint does. */
export const isLocal = (constraint: Struct): boolean =>
  constraint.number("ownspace") === LOCAL_SPACE;

function limitsIn(constraint: Struct): Range[] {
  const data = constraint.follow("data");
  return [..."xyz"].map((axis, i) =>
    data && data.number("flag") & 1 << i
      ? [data.number(`${axis}min`), data.number(`${axis}max`)]
      : FREE
  );
}

/** Whether a constraint is a limit that leaves a bone at rest where it is. */
export function allowsRest(constraint: Struct): boolean {
  return isLimit(constraint) && isLocal(constraint) &&
    limitsIn(constraint).every(([low, high]) => low <= 0 && high >= 0);
}

/** The range of a posed bone about each of its own axes: what all its limits allow. */
export function rangesOf(channel: Struct, isUnderControl: boolean): Range[] {
  const limits = liveConstraints(channel).filter(isLimit).map(limitsIn);
  // A bone that constraints or a control turn is often locked only to keep the animator off it.
  const isDriven = isUnderControl || !liveConstraints(channel).every(isLimit);
  const locks = isDriven ? 0 : channel.number("protectflag");
  const inverse = channel.number("ikflag");
  const [least, most] = [channel.numbers("limitmin"), channel.numbers("limitmax")];
  return [0, 1, 2].map((i) => {
    if (inverse & IK_LOCK << i || locks & ROTATION_LOCK << i) return LOCKED;
    const ranges = limits.map((limit) => limit[i]);
    if (inverse & IK_LIMIT << i) ranges.push([least[i], most[i]]);
    const low = Math.max(...ranges.map((range) => range[0]));
    return [low, Math.max(low, Math.min(...ranges.map((range) => range[1])))];
  });
}
