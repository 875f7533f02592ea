// The test of empathy: an observer watches a worm's joints, and a judge knows what it really feels.

import {
  empathize,
  type EmpathizeOptions,
  type Frame,
  type PhiSpace,
  type ProprioceptionEntry,
  seededRandom,
} from "../../mod.ts";
import { type Likeness, likenessMeter } from "./likeness.ts";
import { LOOK_BACK } from "./predicates.ts";
import { type Score, scoreOf, verdictOn, type Verdicts } from "./score.ts";
import type { Feelings } from "./worm.ts";

/** A trial's usual length: two minutes. */
export const WATCHED_FRAMES = 7200;

/** How the observer sees and thinks. */
export interface Observer extends Pick<EmpathizeOptions, "matcher"> {
  /** The standard deviation of the error in each angle that it sees. */
  readonly noise: number;
  readonly seed: number;
}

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

function eyesight({ noise, seed }: Observer): (joint: ProprioceptionEntry) => ProprioceptionEntry {
  const random = seededRandom(seed);
  // Box and Muller's normal deviate.
  const blur = (angle: number) =>
    angle + noise * Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  return ({ name, heading, pitch, roll }) => (
    { name, heading: blur(heading), pitch: blur(pitch), roll: blur(roll) }
  );
}

function pressures({ skin }: Feelings): Float32Array {
  const all = new Float32Array(skin.reduce((sum, { distance }) => sum + distance.length, 0));
  let at = 0;
  for (const { distance, length } of skin) {
    for (let i = 0; i < distance.length; i++) all[at++] = 1 - distance[i] / length[i];
  }
  return all;
}

const tensions = ({ muscles }: Feelings): number[] => muscles.map(({ tension }) => tension);

/** Starts a trial of an observer that has this experience. */
export function trial(space: PhiSpace<Feelings>, observer: Observer): Trial {
  const imagine = empathize(space, { matcher: observer.matcher });
  const see = eyesight(observer);
  const felt: Frame<Feelings>[] = [];
  const verdicts: Verdicts[] = [];
  const [touch, tension] = [likenessMeter(), likenessMeter()];
  return {
    verdicts,
    watch(frame) {
      const imagined = imagine(frame.senses.joints.map(see));
      if (felt.push(frame) > LOOK_BACK) felt.shift();
      verdicts.push({ felt: verdictOn(felt), imagined: verdictOn(imagined) });
      const guess = imagined[imagined.length - 1].senses;
      touch.add(pressures(frame.senses), pressures(guess));
      tension.add(tensions(frame.senses), tensions(guess));
    },
    outcome: () => ({ ...scoreOf(verdicts), touch: touch.read(), tension: tension.read() }),
  };
}
