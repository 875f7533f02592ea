// How well imagined experience agrees with what was really felt.

import { curled, grandCircle, type Label, labelOf, LABELS, wiggling } from "./predicates.ts";
import type { Experience } from "./worm.ts";

/** What the predicates say at the end of an experience. */
export interface Verdict {
  readonly label: Label;
  /** The answers of the three predicates that the thesis compares. */
  readonly answers: string;
}

/** The verdicts on one frame. */
export interface Verdicts {
  readonly felt: Verdict;
  readonly imagined: Verdict;
}

/** Shares of the frames, from 0 to 1. */
export interface Score {
  /** On which grand circle, curled and wiggling all agree. */
  readonly accuracy: number;
  /** The accuracy of always giving the commonest answers. */
  readonly baseline: number;
  /** On which the labels agree. */
  readonly labelAccuracy: number;
  /** Of those with each felt label, on which it was imagined too; `NaN` if it was never felt. */
  readonly recall: Record<Label, number>;
  /** Counts of frames, by felt and then by imagined label. */
  readonly confusion: Record<Label, Record<Label, number>>;
}

/** The verdict on an experience. */
export function verdictOn(experience: Experience): Verdict {
  const answers = [grandCircle, curled, wiggling].map((holds) => +holds(experience)).join("");
  return { label: labelOf(experience), answers };
}

const byLabel = <Value>(valueOf: (label: Label) => Value) =>
  Object.fromEntries(LABELS.map((label) => [label, valueOf(label)])) as Record<Label, Value>;

/** The score of a run's verdicts. */
export function scoreOf(frames: readonly Verdicts[]): Score {
  const share = (among: readonly Verdicts[], key: keyof Verdict) =>
    among.filter(({ felt, imagined }) => felt[key] === imagined[key]).length / among.length;
  const whenFelt = byLabel((label) => frames.filter(({ felt }) => felt.label === label));
  const alike = Map.groupBy(frames, ({ felt }) => felt.answers);
  return {
    accuracy: share(frames, "answers"),
    baseline: Math.max(...alike.values().map(({ length }) => length)) / frames.length,
    labelAccuracy: share(frames, "label"),
    recall: byLabel((label) => share(whenFelt[label], "label")),
    confusion: byLabel((felt) =>
      byLabel((label) => whenFelt[felt].filter(({ imagined }) => imagined.label === label).length)
    ),
  };
}
