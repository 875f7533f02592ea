// The contacts of any frame of a run. Most runs never ask for them, and copying them out of an
// engine costs a good part of a step. So they are read on demand, and a frame that the run has
// left is worked out by running again from a checkpoint, which gives the same frames bit for bit.

import type { World } from "../model/scene/scene.ts";
import type { Effect } from "./effects/effect.ts";
import type { Contact } from "./kinematics.ts";

/** A log is cut after so many steps or effects, which bounds its memory and its replay. */
const MAX_STEPS = 4096, MAX_EFFECTS = 200_000;

/** Runs from a world with these effects, and gives the contacts after each step. */
export type Rerun = (start: World, steps: readonly (readonly Effect[])[]) => (readonly Contact[])[];

/** Some steps of a run. The states that they led to keep it alive. */
export class StepLog {
  readonly #steps: (readonly Effect[])[] = [];
  #effects = 0;
  #contacts: ReturnType<Rerun> = [];

  constructor(readonly start: World, readonly rerun: Rerun) {}

  get isFull(): boolean {
    return this.#steps.length >= MAX_STEPS || this.#effects >= MAX_EFFECTS;
  }

  /** Whether a frame has been asked for after the run had left it. More are then likely to be. */
  get wasRerun(): boolean {
    return this.#contacts.length > 0;
  }

  /** Adds a step, and returns its number. */
  add(effects: readonly Effect[]): number {
    this.#effects += effects.length;
    return this.#steps.push(effects) - 1;
  }

  /** The contacts after one of its steps. */
  contactsAfter(step: number): readonly Contact[] {
    if (step >= this.#contacts.length) this.#contacts = this.rerun(this.start, this.#steps);
    return this.#contacts[step];
  }
}
