// Adds a source's sound to a stretch of an ear's samples.

import { FADE, type Source } from "../../physics/sound/sources.ts";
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

/** The hot loop counts its place in a block in whole numbers, with this many bits of fraction. */
const BITS = 18, ONE = 1 << BITS;

function addPoints(
  out: Float64Array,
  from: number,
  to: number,
  points: Float32Array,
  place: number,
  step: number,
  gain: number,
  gainStep: number,
): void {
  const stride = step * ONE + 0.5 | 0, rise = +gainStep;
  let at = place * ONE | 0, level = +gain;
  for (let n = from | 0, end = to | 0; n < end; n++, at = at + stride | 0, level += rise) {
    const i = at >> BITS, low = points[i];
    out[n] += level * (low + (at & ONE - 1) * (1 / ONE) * (points[i + 1] - low));
  }
}

/** Adds a wave from point `start` on, block by block. */
function addWave(
  out: Float64Array,
  { length, block }: Wave,
  loop: boolean,
  start: number,
  step: number,
  { from, to, gain, gainStep }: Ramp,
): void {
  for (let n = start >= 0 ? from : from + Math.ceil(-start / step); n < to;) {
    let place = Math.max(0, start + (n - from) * step);
    if (place >= length && !loop) return;
    place = Math.max(0, place - length * Math.floor(place / length));
    const index = Math.floor(place / BLOCK), left = Math.min(length, BLOCK * (index + 1)) - place;
    const end = Math.min(to, n + Math.ceil(left / step)), level = gain + (n - from) * gainStep;
    addPoints(out, n, end, block(index), place - BLOCK * index, step, level, gainStep);
    n = end;
  }
}

/** Adds a source that began at `began` seconds, without what it has above `highest` Hz. */
export function mix(
  out: Float64Array,
  { sound, voice: { pitch, loop }, silenced }: Source,
  began: number,
  highest: number,
  ramp: Ramp,
): void {
  const { from, to, time, timeStep } = ramp;
  const wave = waveOf(sound, highest / pitch, loop), speed = sound.rate * pitch * wave.fineness;
  const isFading = time + (to - from) * timeStep > silenced;
  const target = isFading ? new Float64Array(to) : out;
  addWave(target, wave, loop, (time - began) * speed, timeStep * speed, ramp);
  for (let n = from; n < to && isFading; n++) {
    const faded = Math.max(0, Math.min(1, (time + (n - from) * timeStep - silenced) / FADE));
    out[n] += target[n] * (1 - faded * faded * (3 - 2 * faded));
  }
}
