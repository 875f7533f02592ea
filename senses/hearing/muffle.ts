import { add, length, scale, subtract, type Vec3 } from "../../model/math/vector.ts";
import { broadphaseOf, castBroadphase } from "../../physics/broadphase.ts";
import type { Source } from "../../physics/sound/sources.ts";
import { findSlot, type Kinematics } from "../../physics/kinematics.ts";

/** Behind a solid this share of a sound is left, and below `DULL_HZ` this much more. */
export const THROUGH = 0.05, DULL = 0.25, DULL_HZ = 1000;

/** Ears and sources often lie on a surface, so this much of each end of the way is not tested. */
const MARGIN = 0.01;

/** Whether a solid lies between an ear and a source. Their own bodies do not count. */
export function isBlocked(
  kinematics: Kinematics,
  listener: string | undefined,
  ear: Vec3,
  source: Source,
  origin: Vec3,
): boolean {
  const way = subtract(origin, ear), distance = length(way), { parts } = kinematics.bodyIndex;
  if (distance <= 2 * MARGIN) return false;
  const carrier = parts[findSlot(kinematics.bodyIndex, source.carrier) ?? -1]?.body;
  const along = scale(way, 1 / distance);
  const ray = Float64Array.of(...add(ear, scale(along, MARGIN)), ...along);
  const isOwn = (slot: number): boolean =>
    parts[slot].body === carrier || parts[slot].body.name === listener;
  return castBroadphase(broadphaseOf(kinematics), ray, distance - 2 * MARGIN, isOwn) !== undefined;
}
