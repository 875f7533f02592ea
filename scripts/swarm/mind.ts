// A cricket chirps now and then, and between chirps drives towards those of its own kind and
// away from strangers.

import {
  type Body,
  contract,
  type Effect,
  type HearingEntry,
  play,
  type VestibularEntry,
} from "../../mod.ts";
import { chirp, CHIRP_FRAMES, type Kind, KINDS, NEURONS } from "./cricket.ts";
import { locate } from "./listening.ts";

/** All that a cricket knows. */
export interface Feelings {
  readonly ears: readonly HearingEntry[];
  readonly balance: VestibularEntry;
}

/** How far one frame of a chirp moves the goal towards where it came from. */
const GOAL_GAIN = 0.08;

/** The metres that it likes to keep from another kind. */
const AVOID_DISTANCE = 8;

/** Where a chirp makes a cricket want to be: at its source, or clear of it. */
function goalFrom(ears: readonly HearingEntry[], own: Kind): number[] | undefined {
  for (const kind of KINDS) {
    const source = locate(ears, kind.hertz);
    if (!source) continue;
    if (kind === own) return source;
    const distance = Math.hypot(...source);
    return distance < AVOID_DISTANCE
      ? source.map((each) => each * (1 - AVOID_DISTANCE / distance))
      : undefined;
  }
}

const clamp = (value: number): number => Math.max(0, Math.min(1, value));

const wheel = (side: string, drive: number) => ({
  [`${side}-forth`]: Math.round(NEURONS * clamp(drive)),
  [`${side}-back`]: Math.round(NEURONS * clamp(-drive)),
});

/**
 * A controller, which knows only what it hears and how fast it turns. It chirps about once in
 * `pause` frames, and rests when its goal is within `near` metres.
 */
export function mind(
  self: Body,
  kind: Kind,
  { pause, near, random }: { pause: number; near: number; random: () => number },
): (feelings: Feelings) => Effect[] {
  const voice = chirp(kind);
  let [ahead, left] = [0, 0], chirping = 0;

  return ({ ears, balance }) => {
    const turned = balance.angularVelocity[1] / 60,
      [cos, sin] = [Math.cos(turned), Math.sin(turned)];
    [ahead, left] = [cos * ahead + sin * left, cos * left - sin * ahead];
    const heard = chirping-- > 0 ? undefined : goalFrom(ears, kind);
    if (heard) [ahead, left] = [ahead, left].map((goal, i) => goal + GOAL_GAIN * (heard[i] - goal));

    const urge = clamp((Math.hypot(ahead, left) - near) / 2), bearing = Math.atan2(left, ahead);
    const speed = urge * clamp(Math.cos(bearing)), steer = urge * Math.tanh(bearing) / 2;
    const drive = contract(self, {
      ...wheel("left", speed - steer),
      ...wheel("right", speed + steer),
    });
    if (chirping > 0 || random() >= 1 / pause) return [drive];
    chirping = CHIRP_FRAMES + 1;
    return [drive, play(voice, { from: self })];
  };
}
