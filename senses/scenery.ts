import type { Creature, Part } from "../model/creature/anatomy.ts";
import { memo } from "../model/memo.ts";

/** The scenery that comes with a creature: fixed parts with no joint, if something else moves. */
export const sceneryOf: (creature: Creature) => ReadonlySet<Part> = memo(
  ({ parts, joints }: Creature) => {
    const joined = new Set(joints.flatMap((joint) => joint.parts));
    const fixed = parts.filter(({ mass }) => mass === 0);
    return new Set(
      fixed.length < parts.length ? fixed.filter(({ name }) => !joined.has(name)) : [],
    );
  },
);
