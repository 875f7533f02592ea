// Adds a source's sound to a stretch of an ear's samples.

import { FADE, type Source } from "../../physics/sources.ts";
import { BLOCK, type Wave, waveOf } from "./wave.ts";

/** Over a stretch of samples: when each left the source, and its gain. Both change evenly. */
export interface Ramp {
  /** The stretch is from `from` up to `to`. */
  readonly from: number;
  readonly to: number;
  readonly time: number;
  readonly timeStep: number;
  readonly gain: number;
  readonly gainStep: number;
}

function addPoints(
  out: Float32Array,
  from: number,
  to: number,
  points: Float32Array,
  place: number,
  step: number,
  gain: number,
  gainStep: number,
): void {
  for (let n = from; n < to; n++, place += step, gain += gainStep) {
    const i = place | 0, low = points[i];
    out[n] += gain * (low + (place - i) * (points[i + 1] - low));
  }
}

/** Adds a wave from point `start` on, block by block. */
function addWave(
  out: Float32Array,
  { length, block }: Wave,
  loop: boolean,
  start: number,
  step: number,
  { from, to, gain, gainStep }: Ramp,
): void {
  for (let n = start >= 0 ? from : from + Math.ceil(-start / step); n < to;) {
    let place = Math.max(0, start + (n - from) * step);
    if (place >= length && !loop) return;
    place %= length;
    const index = Math.floor(place / BLOCK), left = Math.min(length, BLOCK * (index + 1)) - place;
    const end = Math.min(to, n + Math.ceil(left / step)), level = gain + (n - from) * gainStep;
    addPoints(out, n, end, block(index), place - BLOCK * index, step, level, gainStep);
    n = end;
  }
}

/** Adds a source that began at `began` seconds, without what it has above `highest` Hz. */
export function mix(
  out: Float32Array,
  { sound, voice: { pitch, loop }, silenced }: Source,
  began: number,
  highest: number,
  ramp: Ramp,
): void {
  const { from, to, time, timeStep } = ramp;
  const wave = waveOf(sound, highest / pitch, loop), speed = sound.rate * pitch * wave.fineness;
  const isFading = time + (to - from) * timeStep > silenced;
  const target = isFading ? new Float32Array(to) : out;
  addWave(target, wave, loop, (time - began) * speed, timeStep * speed, ramp);
  for (let n = from; n < to && isFading; n++) {
    const faded = Math.max(0, Math.min(1, (time + (n - from) * timeStep - silenced) / FADE));
    out[n] += target[n] * (1 - faded * faded * (3 - 2 * faded));
  }
}
