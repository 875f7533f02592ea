// The worm's actions, each told by how it feels. They cannot know whether the feeling is imagined.

import { contact, dominantFrequency, isStill, lastFrames, rectRegion } from "../../mod.ts";
import type { Experience, Feelings } from "./worm.ts";

// Faces of a segment in its skin's image.
const BELLY = rectRegion([0, 0], [7, 7]);
const FRONT = rectRegion([8, 8], [15, 15]);
const REAR = rectRegion([16, 8], [23, 15]);

const WIGGLE_FRAMES = 64;
/** The least tension, each way, that counts as a pull. */
const FIRM = 0.35;

/** No predicate needs more frames than this. */
export const LOOK_BACK = WIGGLE_FRAMES + 1;

const now = (experience: Experience): Feelings => experience[experience.length - 1].senses;

/** Every hinge is flexed by more than 40°. */
export function curled(experience: Experience): boolean {
  return now(experience).joints.every(({ roll }) => Math.sin(roll) > 0.64);
}

/** Every segment's belly is pressed to the ground. */
export function resting(experience: Experience): boolean {
  return now(experience).skin.every((segment) => contact(BELLY, segment) > 0.9);
}

/** It is curled so far that the head and the tail feel each other. */
export function grandCircle(experience: Experience): boolean {
  const { skin } = now(experience);
  return curled(experience) && contact(FRONT, skin[0]) > 0.55 && contact(REAR, skin[4]) > 0.55;
}

/** The muscles of the first hinge have pulled to and fro twice in the last 64 frames. */
export function wiggling(experience: Experience): boolean {
  if (experience.length <= WIGGLE_FRAMES) return false;
  const pull = lastFrames(experience, WIGGLE_FRAMES).map(({ senses }) => {
    const [extensor, flexor] = senses.muscles;
    return flexor.tension - extensor.tension;
  });
  // Holding a posture, or lunging once, can have the same frequency by chance.
  const goesBothWays = (half: number[]) => Math.min(...half) < -FIRM && Math.max(...half) > FIRM;
  return goesBothWays(pull.slice(0, 32)) && goesBothWays(pull.slice(32)) &&
    dominantFrequency(pull) === 2;
}

/** It lies slack and still on something, yet not flat on the ground. */
export function draped(experience: Experience): boolean {
  const recent = lastFrames(experience, 25).map(({ senses }) => senses);
  return !resting(experience) &&
    recent.every(({ muscles }) => muscles.every(({ tension }) => tension === 0)) &&
    isStill(recent.slice(-20).map(({ joints }) => joints)) &&
    now(experience).skin.slice(1).some((segment) => contact(BELLY, segment) > 0.03);
}

/** The actions by name. Where several hold, the first gives the label. */
export const ACTIONS = { "grand circle": grandCircle, curled, wiggling, draped, resting } as const;

/** The one word for what the worm is doing. */
export type Label = keyof typeof ACTIONS | "unknown";

/** Every label. */
export const LABELS = [...Object.keys(ACTIONS), "unknown"] as Label[];

/** What the worm is doing at the end of an experience. */
export function labelOf(experience: Experience): Label {
  return LABELS.find((label) => label === "unknown" || ACTIONS[label](experience))!;
}
