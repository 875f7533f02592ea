// Where a chirp comes from, by its loudness and by which ear it reaches first.

import type { HearingEntry } from "../../mod.ts";
import { EAR_SPACING } from "./cricket.ts";

const SPEED_OF_SOUND = 343.3;
/** The share of all that is heard which must be at the pitch, for it to count. */
const MIN_POWER_SHARE = 0.9;

/** The complex amplitude of one pitch in an ear, and its share of the ear's energy. */
function componentAt({ samples, rate }: HearingEntry, hertz: number) {
  let real = 0, imaginary = 0, energy = 0;
  for (let i = 0; i < samples.length; i++) {
    if (samples[i] === 0) continue;
    real += samples[i] * Math.cos(2 * Math.PI * hertz * i / rate);
    imaginary -= samples[i] * Math.sin(2 * Math.PI * hertz * i / rate);
    energy += samples[i] ** 2;
  }
  const amplitude = 2 * Math.hypot(real, imaginary) / samples.length;
  const share = amplitude ** 2 * samples.length / 2 / energy;
  return { amplitude, share, phase: Math.atan2(imaginary, real) };
}

/** How far ahead and how far to the left a note of amplitude 1 is, if it is clearly heard. */
export function locate(ears: readonly HearingEntry[], hertz: number): number[] | undefined {
  const tuned = ears.map((ear) => componentAt(ear, hertz));
  if (!tuned.every(({ share }) => share > MIN_POWER_SHARE)) return undefined;
  const [left, right, tail] = tuned;
  /** By how many spacings the sound reaches one ear before another. */
  function lead(first: typeof left, second: typeof left): number {
    const turns = (first.phase - second.phase) / (2 * Math.PI);
    return (turns - Math.round(turns)) / hertz * SPEED_OF_SOUND / EAR_SPACING;
  }
  const way = [(lead(left, tail) + lead(right, tail)) / Math.sqrt(3), lead(left, right)];
  // Two notes at once seem to come from no real direction.
  if (Math.abs(Math.hypot(...way) - 1) > 0.15) return undefined;
  return way.map((share) => share * 2 / (left.amplitude + right.amplitude));
}
