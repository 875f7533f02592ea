// How many passes Rapier's solver makes over a creature in each step. A pass carries only so much
// load through a light part, and notices a joint's limit only once it has been passed. With too
// few, joints stretch, shake and give way.

import type { Creature, Part } from "../model/anatomy.ts";
import { memo } from "../model/memo.ts";
import { dot, invert, rotate, type Vec3 } from "../model/vector.ts";
import { solidOf } from "./geometry/solid.ts";

const RAPIERS_OWN = 4, MOST = 48;
/** How far, in radians, a muscle may turn its part from rest within one pass of a 1/60 s step. */
const TURN_IN_A_PASS = 0.02;

/** The moments of inertia of a part's bounding box about its axes, for each kilogram. */
function spreadOf(part: Part): Vec3 {
  const { box } = solidOf(part);
  const [x, y, z] = [0, 1, 2].map((axis) => (box[axis + 3] - box[axis]) ** 2 / 12);
  return [y + z, x + z, x + y];
}

/** A thin limb rolls far more easily than it swings, so it is light in one way. */
function slenderness(part: Part): number {
  const spread = spreadOf(part);
  return Math.max(...spread) / Math.min(...spread);
}

/** The passes that a creature needs beyond Rapier's own. */
export const extraPasses: (creature: Creature) => number = memo((creature: Creature) => {
  const jointed = new Set(creature.joints.flatMap((joint) => joint.parts));
  const limbs = creature.parts.filter(({ name, mass }) => mass > 0 && jointed.has(name));
  const byName = new Map(limbs.map((part) => [part.name, part]));
  let passes = RAPIERS_OWN, lightest = Infinity, heaviest = 0;
  for (const part of limbs) {
    lightest = Math.min(lightest, part.mass);
    heaviest = Math.max(heaviest, part.mass);
    passes = Math.max(passes, Math.sqrt(heaviest / lightest), 2 * slenderness(part));
  }
  for (const { part, against, axis, strength } of creature.muscles) {
    for (const limb of [byName.get(part), byName.get(against ?? part)]) {
      if (!limb) continue;
      const [x, y, z] = rotate(invert(limb.rotation), axis);
      const acceleration = strength / (limb.mass * dot([x * x, y * y, z * z], spreadOf(limb)));
      passes = Math.max(passes, Math.sqrt(Math.abs(acceleration) / TURN_IN_A_PASS) / 60);
    }
  }
  return Math.min(MOST, Math.ceil(passes)) - RAPIERS_OWN;
});
