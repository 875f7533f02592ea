// What memory has to offer while a body is imitated.

import type { Creature } from "../../model/creature/anatomy.ts";
import type { Pose } from "../../model/math/vector.ts";
import type { MovementEntry, TouchEntry } from "../../model/scene/readings.ts";
import { withJoints } from "../memory/matcher.ts";
import { pathMatcher } from "../memory/path.ts";
import { frameRateOf, jointsAt, type PhiSpace, senseOf } from "../memory/phi_space.ts";
import type { Observed } from "../observation.ts";
import { shortWay } from "../posture.ts";
import { skeletonOf } from "../skeleton.ts";

/**
 * Motion is the change over this many frames, compared by running means that forget at this rate.
 */
const [SPAN, FORGETTING] = [3, 1 / 24];
/** Motion that is slower than this, in radians a second, hardly counts. */
const FAINT = 0.2;
/** A memory is half alike at this mean error in radians, and this share of unexplained motion. */
const HALF_ALIKE = { posture: 0.15, motion: 0.15 };

/** Near 1 for an error well under 1, and near 0 for one well over it. */
const likeness = (error: number): number => 1 / (1 + error ** 4);

/** The moment of experience that best explains what has been seen. */
export interface Recollection {
  /** Its coordinates. */
  readonly values: readonly number[];
  /** From 0 to 1: how like the observed posture it is, and how like the observed motion lately. */
  readonly samePosture: number;
  readonly sameMotion: number;
  /** Whether the observed motion has lately been too faint to compare. */
  readonly isStill: boolean;
  /**
   * The root's pose, the muscles' tensions and the skins' touch, if the experience has those
   * senses.
   */
  readonly root?: Pose;
  readonly tensions?: readonly number[];
  readonly skins?: readonly TouchEntry[];
}

/** An experience, as `imitate` uses it. */
export interface Memory {
  /** The muscles' tensions in every frame, if it has them. */
  readonly tensions: readonly (readonly number[])[];
  /** Takes the observed frames one by one. */
  recall(observed: Observed): Recollection;
}

/** The memory of a creature that has had this experience. */
export function memoryOf(creature: Creature, space: PhiSpace<unknown>): Memory {
  const match = pathMatcher(space, 1), skeleton = skeletonOf(creature);
  const muscles = senseOf(space, creature.muscles, "tension");
  const skin = senseOf(space, creature.parts.filter((part) => part.skin), "distance");
  const parts = senseOf(space, creature.parts, "rotation");
  const sensesAt = (index: number): Record<string, unknown> =>
    space.frames[index].senses as Record<string, unknown>;
  const tensions = muscles === undefined
    ? []
    : space.frames.map((_, index) =>
      (sensesAt(index)[muscles] as MovementEntry[]).map(({ tension }) => tension)
    );
  const fps = frameRateOf(space), recent: number[][] = [];
  let difference = 0, motion = 0, unrest = 0;
  return {
    tensions,
    recall({ posture, seen, uncertainty }) {
      const [index] = match(posture, withJoints(space, seen)), senses = sensesAt(index);
      const [values, earlier] = [index, Math.max(0, index - SPAN)].map((i) =>
        skeleton.values(jointsAt(space, i))
      );
      const observed = skeleton.values(posture);
      if (recent.push(observed) > SPAN + 1) recent.shift();
      const inSight = [...observed.keys()].filter((i) =>
        seen.includes(skeleton.coordinates[i].joint.name)
      );
      const meanSquare = (of: (i: number) => number): number =>
        inSight.reduce((sum, i) => sum + shortWay(of(i)) ** 2 / inSight.length, 0);
      const [moved, recalled] = [
        (i: number) => observed[i] - recent[0][i],
        (i: number) => values[i] - earlier[i],
      ];
      difference += FORGETTING * (meanSquare((i) => moved(i) - recalled(i)) - difference);
      motion += FORGETTING * (meanSquare(moved) + meanSquare(recalled) - motion);
      unrest += 3 * FORGETTING * (meanSquare(moved) - unrest);
      const faint = (FAINT * SPAN / fps) ** 2 + (4 * uncertainty) ** 2;
      return {
        root: parts === undefined ? undefined : (senses[parts] as Pose[])[skeleton.root],
        values,
        isStill: unrest < (FAINT * SPAN / fps) ** 2 + 4 * uncertainty ** 2,
        samePosture: likeness(
          meanSquare((i) => observed[i] - values[i]) / (HALF_ALIKE.posture ** 2 + uncertainty ** 2),
        ),
        sameMotion: likeness(difference / (motion + faint) / HALF_ALIKE.motion),
        tensions: tensions[index],
        skins: skin === undefined ? undefined : senses[skin] as TouchEntry[],
      };
    },
  };
}
