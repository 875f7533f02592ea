// Makes a creature of grown limbs: skin on each, and a hinge and two muscles between them.

import { type Creature, creature, type Image } from "../../mod.ts";
import type { Limb } from "./grow.ts";

/** The motor neurons of each muscle. */
export const NEURONS = 40;

const DENSITY = 500;
/** Newton-metres for each kilogram of the lighter of a joint's limbs. */
const STRENGTH = 20;
/** In rad/s. The joint's damping lets a muscle go no faster, which rules out buzzing along. */
const TOP_SPEED = 6;
const BEND = 1.1;
/** Four feelers on each face. */
const SKIN: Image = { width: 6, height: 4, data: new Uint8Array(6 * 4 * 4).fill(255) };
const COLORS = ["#e8833a", "#3a8fe8", "#56b870", "#d65a8f"];

/** The name of a limb's part and joint. Readings come sorted by name, and so in this order. */
export const limbName = (index: number): string => `limb-${index}`;

const massOf = ({ size: [x, y, z] }: Limb): number => DENSITY * x * y * z;

/** The creature that these limbs make. */
export function anatomy(limbs: readonly Limb[]): Creature {
  const genes = [...new Set(limbs.map(({ gene }) => gene))];
  const hinges = limbs.slice(1).map((limb, i) => {
    const { parent, position, axis } = limb.joint!;
    const strength = STRENGTH * Math.min(massOf(limb), massOf(limbs[parent]));
    return { name: limbName(i + 1), parent: limbName(parent), position, axis, strength };
  });
  return creature({
    name: "creature",
    root: limbName(0),
    parts: limbs.map((limb, i) => ({
      name: limbName(i),
      box: limb.size,
      position: limb.centre,
      mass: massOf(limb),
      color: COLORS[genes.indexOf(limb.gene) % COLORS.length],
      friction: 1.5,
      touch: SKIN,
    })),
    joints: hinges.map(({ name, parent, position, axis, strength }) => ({
      name,
      type: "hinge",
      parts: [parent, name],
      position,
      axis,
      limit: [-BEND, BEND],
      collide: false,
      damping: strength / TOP_SPEED,
    })),
    // With `against` the parent takes the opposite torque, so no muscle can turn the whole body.
    muscles: hinges.flatMap(({ name, parent, axis: [x, y, z], strength }) => {
      const muscle = { part: name, against: parent, strength, pool: NEURONS };
      return [
        { ...muscle, name: `${name}-flex`, axis: [x, y, z] as const },
        { ...muscle, name: `${name}-ex`, axis: [-x, -y, -z] as const },
      ];
    }),
  });
}
