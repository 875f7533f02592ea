// The ways in which the observer comes by its experience.

import { type Creature, type Frame, run } from "../../mod.ts";
import type { Show } from "../lib/simulation.ts";
import { byHand } from "./by_hand.ts";
import { exercise, EXERCISE_FRAMES } from "./exercise.ts";
import { freePlay } from "./free_play.ts";
import { MOODS } from "./games.ts";
import { labelOf } from "./predicates.ts";
import { type Experience, type Feelings, senses, sideView } from "./worm.ts";

const PLAY_FRAMES = 3600;
/** Ten minutes. Every frame is kept, so a page left open must not train for ever. */
const MAX_FRAMES_BY_HAND = 36_000;

/** A minute of practice, or the thesis's short exercise. */
export function train(worm: Creature, training: "play" | "exercise", seed: number): Experience {
  const [{ world, act }, frames] = training === "play"
    ? [freePlay(worm, seed, MOODS.practice), PLAY_FRAMES]
    : [exercise(worm), EXERCISE_FRAMES];
  return [...run(world, { senses, act, frames })];
}

/** What the worm feels under the keys, until Enter is pressed or the frames run out. */
export async function trainByHand(
  worm: Creature,
  seed: number,
  frames: number,
  show: Show,
): Promise<Experience> {
  const { world, isOver, ...steering } = byHand(worm, seed, false);
  const lived: Frame<Feelings>[] = [];
  const training = show(world, {
    ...steering,
    senses,
    frames: Math.min(frames, MAX_FRAMES_BY_HAND),
    title: "EMPATH: training",
    camera: sideView(world),
    caption: () => `Feels: ${labelOf(lived)}. Teach it by the keys, then press Enter.`,
  });
  for await (const frame of training) {
    lived.push(frame);
    if (isOver()) break;
  }
  return lived;
}
