// How a lone segment rolls itself from face to face.

import { type Body, contract, type Effects, type Frame, type VestibularEntry } from "../../mod.ts";

/** Four quarter turns by each muscle, which between them pass over every face. */
const TOUR = ["lift-1", "roll-1", "lift-2", "roll-2"].flatMap((muscle) => Array(4).fill(muscle));
const NEURONS = 31;
/** Turned this far, its momentum takes it over the edge. */
const TIPPED = 0.5;
/** It gives up on a pull after this many frames, and lies still for this many before the next. */
const [LONGEST_PULL, PAUSE] = [45, 15];
const STILL = 0.05;

type Balance = Frame<{ readonly balance: readonly VestibularEntry[] }>;

/** A controller that, by the sense of balance, tips the segment over, waits, and tips it again. */
export function tumble(segment: Body, fps: number): (frame: Balance) => Effects {
  let spin = 0;
  function* tour(): Generator<Effects> {
    for (let turn = 0;; turn++) {
      for (let still = 0; still < PAUSE; still = spin < STILL ? still + 1 : 0) yield;
      const muscle = TOUR[turn % TOUR.length];
      for (let angle = 0, age = 0; angle < TIPPED && age < LONGEST_PULL; age++) {
        yield contract(segment, { [muscle]: NEURONS });
        angle += spin / fps;
      }
      yield contract(segment, { [muscle]: 0 });
    }
  }
  const effects = tour();
  return ({ senses }) => {
    spin = Math.hypot(...senses.balance[0].angularVelocity);
    return effects.next().value;
  };
}
