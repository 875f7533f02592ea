// The test of empathy: an observer watches a worm's joints, and a judge knows what it really feels.

import { type Frame, type ProprioceptionEntry, seededRandom } from "../../mod.ts";
import { type Likeness, likenessMeter } from "./likeness.ts";
import type { Imagine } from "./observers.ts";
import { LOOK_BACK } from "./predicates.ts";
import { type Score, scoreOf, verdictOn, type Verdicts } from "./score.ts";
import type { Feelings } from "./worm.ts";

/** A trial's usual length: two minutes. */
export const WATCHED_FRAMES = 7200;

/** How the observer sees. */
export interface Sight {
  /** The standard deviation of the error in each angle, and the seed of those errors. */
  readonly noise?: number;
  readonly seed?: number;
  /** It sees one frame in this many. */
  readonly every?: number;
  /** A joint that it never sees. */
  readonly unseen?: string;
}

type Sensed = Pick<Feelings, "skin" | "muscles">;

/** A trial's figures. */
export interface Outcome extends Score {
  readonly touch: Likeness;
  readonly tension: Likeness;
}

/** A trial under way. */
export interface Trial {
  /** Takes the watched worm's next frame. */
  watch(frame: Frame<Feelings>): void;
  readonly verdicts: readonly Verdicts[];
  outcome(): Outcome;
}

/** Unrelated seeds for the parts of a trial. */
export function seedsOf(seed: number): Record<"training" | "watched" | "noise", number> {
  const random = seededRandom(seed);
  const [training, watched, noise] = [0, 1, 2].map(() => 2 ** 32 * random());
  return { training, watched, noise };
}

/** The joints that are seen of each frame, if it is seen. */
export function eyesight(
  { noise = 0, seed = 0, every = 1, unseen }: Sight,
): (frame: Frame<Feelings>) => ProprioceptionEntry[] | undefined {
  const random = seededRandom(seed);
  // Box and Muller's normal deviate.
  const blur = (angle: number): number =>
    angle + noise * Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  return ({ index, senses }) =>
    index % every > 0 ? undefined : senses.joints.filter(({ name }) => name !== unseen).map((
      { name, heading, pitch, roll },
    ) => ({ name, heading: blur(heading), pitch: blur(pitch), roll: blur(roll) }));
}

function pressures({ skin }: Sensed): Float32Array {
  const all = new Float32Array(skin.reduce((sum, { distance }) => sum + distance.length, 0));
  let at = 0;
  for (const { distance, length } of skin) {
    for (let i = 0; i < distance.length; i++) all[at++] = 1 - distance[i] / length[i];
  }
  return all;
}

const tensions = ({ muscles }: Sensed): number[] => muscles.map(({ tension }) => tension);

/** Takes the frames of any creature with what was imagined of each, and compares their senses. */
export function senseMeter(): {
  add(real: Sensed, imagined: Sensed): void;
  read(): Record<"touch" | "tension", Likeness>;
} {
  const [touch, tension] = [likenessMeter(), likenessMeter()];
  return {
    add(real, imagined) {
      touch.add(pressures(real), pressures(imagined));
      tension.add(tensions(real), tensions(imagined));
    },
    read: () => ({ touch: touch.read(), tension: tension.read() }),
  };
}

/** Starts a trial of an observer. It is judged on the frames that it sees. */
export function trial(imagine: Imagine, sight: Sight): Trial {
  const see = eyesight(sight), meter = senseMeter();
  const felt: Frame<Feelings>[] = [];
  const verdicts: Verdicts[] = [];
  return {
    verdicts,
    watch(frame) {
      if (felt.push(frame) > LOOK_BACK) felt.shift();
      const joints = see(frame);
      if (!joints) return;
      const imagined = imagine({ joints, time: frame.time });
      verdicts.push({ felt: verdictOn(felt), imagined: verdictOn(imagined) });
      meter.add(frame.senses, imagined[imagined.length - 1].senses);
    },
    outcome: () => ({ ...scoreOf(verdicts), ...meter.read() }),
  };
}
