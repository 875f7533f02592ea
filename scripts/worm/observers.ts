// The ways in which a worm imagines what another feels.

import {
  type Creature,
  empathize,
  imitate,
  type PhiSpace,
  type ProprioceptionEntry,
} from "../../mod.ts";
import { type Experience, type Feelings, senses, WORM, wormWorld } from "./worm.ts";

/** Takes observations one by one, and gives what is imagined to have been felt lately. */
export type Imagine = (
  observation: { joints: readonly ProprioceptionEntry[]; time: number },
) => Experience;

/** The flags that say what the observer has lived. */
export const OBSERVER_FLAGS = {
  seed: { type: "integer", min: 0, max: 2 ** 32 - 1, default: 1, help: "Chooses both plays" },
  training: {
    type: "string",
    choices: ["play", "exercise"],
    help: "60 s of play (the default without --view), or the thesis's 700-frame exercise",
  },
  experience: { type: "string", value: "FILE", help: "Load a .npz file instead of training" },
} as const;

/** The flag that chooses how it imagines. */
export const MATCHER_FLAG = {
  type: "string",
  choices: ["imitate", "path", "thread"],
  help: "Simulate with memory's help, or only recall: by the best path, or as the thesis does",
} as const;

/** An observer with this experience. */
export function observerOf(
  worm: Creature,
  experience: PhiSpace<Feelings>,
  matcher: typeof MATCHER_FLAG.choices[number],
): Imagine & Disposable {
  if (matcher === "imitate") return imitate(wormWorld(worm), WORM, { senses, experience });
  return Object.assign(empathize(experience, { matcher }), { [Symbol.dispose](): void {} });
}
