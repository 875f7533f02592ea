// From pixels to a label: fit the body, imagine what it feels, and ask the predicates.

import { align, type Alignment, type Creature, type PhiSpace } from "../../mod.ts";
import type { Imagine } from "../worm/observers.ts";
import { type Label, labelOf } from "../worm/predicates.ts";
import type { Feelings } from "../worm/worm.ts";
import type { Footage, Shot } from "./footage.ts";

/** With a worse fit than this, the worm is taken to be out of sight. */
export const MIN_FIT = 0.3;

/** What was made of one picture. */
export interface Reading extends Shot {
  readonly alignment: Alignment;
  readonly angles: readonly number[];
  readonly imagined: Feelings;
  readonly label: Label;
}

/** Reads at most `count` pictures, each from those up to it alone. */
export async function* read(
  worm: Creature,
  experience: PhiSpace<Feelings>,
  imagine: Imagine,
  { camera, background, fps, shots }: Footage,
  count: number,
): AsyncGenerator<Reading> {
  const find = align(worm, camera, { background, experience, fps });
  let index = 0;
  for await (const shot of shots) {
    const alignment = find(shot.image), isSeen = alignment.fit >= MIN_FIT;
    const frames = imagine({ joints: isSeen ? alignment.joints : [], time: index / fps });
    yield {
      ...shot,
      alignment,
      angles: alignment.joints.map(({ roll }) => roll),
      imagined: frames[frames.length - 1].senses,
      label: isSeen ? labelOf(frames) : "unknown",
    };
    if (++index === count) return;
  }
}

/** What is kept of each reading. */
export type Result = Pick<Reading, "label" | "angles" | "truth"> & { readonly fit: number };

/** A reading without its pictures. */
export const resultOf = ({ label, angles, truth, alignment: { fit } }: Reading): Result => (
  { label, angles, truth, fit }
);

/** The middle of some numbers. */
export const median = (values: readonly number[]): number =>
  values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * The share of labels that are right and the median error in an angle, where the truth is known.
 */
export function accuracyOf(
  results: readonly Result[],
): { labelAccuracy: number; angleError: number } {
  const errors = results.flatMap(({ angles, truth }) =>
    angles.map((angle, i) => Math.abs(angle - truth!.angles[i]))
  );
  return {
    labelAccuracy: results.filter(({ label, truth }) => label === truth!.label).length /
      results.length,
    angleError: median(errors),
  };
}
