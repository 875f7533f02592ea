// A sound made ready to be read between its samples. It is filtered by a windowed sinc, and sampled
// so finely that a straight line between neighbours is close enough. That is done block by block
// as it is heard, so a long sound costs no wait and little memory.

import type { Sound } from "../../model/media.ts";
import { memo } from "../../model/memo.ts";

/** The points in a block, which also holds the first two of the next. */
export const BLOCK = 4096;
/** Points for each sample of a sound that fills its whole band, at 44.1 kHz. Slower ones get more. */
const FINENESS = 8;
/** The filter reaches over this many of its zero crossings each way. */
const LOBES = 16;
/** The most blocks that one wave keeps: 16 MB. */
const KEPT = 1024;

/** A band-limited, finely sampled sound. */
export interface Wave {
  /** Points for each of the sound's samples, and in all. */
  readonly fineness: number;
  readonly length: number;
  readonly block: (index: number) => Float32Array;
}

function blackman(x: number): number {
  return Math.abs(x) < 1
    ? 0.42 + 0.5 * Math.cos(Math.PI * x) + 0.08 * Math.cos(2 * Math.PI * x)
    : 0;
}

/** For each point between two samples, the weights of the `2 × reach` samples around it. */
function filterOf(band: number, fineness: number, reach: number): Float64Array[] {
  return Array.from({ length: fineness }, (_, phase) => {
    const weights = Float64Array.from({ length: 2 * reach }, (_, tap) => {
      const x = band * (tap + 1 - reach - phase / fineness);
      return x === 0 ? 1 : blackman(x / LOBES) * Math.sin(Math.PI * x) / (Math.PI * x);
    });
    const sum = weights.reduce((a, b) => a + b);
    return weights.map((weight) => weight / sum);
  });
}

const filters = new Map<string, Float64Array[]>();

function makeWave({ samples, rate }: Sound, band: number, loop: boolean): Wave {
  const wanted = FINENESS * band * Math.max(1, Math.min(8, 44100 / rate));
  const fineness = 2 ** Math.max(0, Math.ceil(Math.log2(wanted))), kind = `${band} ${fineness}`;
  const reach = Math.ceil(LOBES / band), count = samples.length;
  if (!filters.has(kind)) filters.set(kind, filterOf(band, fineness, reach));
  const filter = filters.get(kind)!, blocks = new Map<number, Float32Array>();

  function compute(index: number): Float32Array {
    const points = new Float32Array(Math.min(BLOCK, fineness * count - BLOCK * index) + 2);
    const first = index * BLOCK / fineness + 1 - reach;
    const near = new Float64Array(Math.ceil(points.length / fineness) + 2 * reach);
    for (let i = 0, at = first; i < near.length; i++, at++) {
      if (at >= 0 && at < count) near[i] = samples[at];
      else if (loop) near[i] = samples[(at % count + count) % count];
    }
    filter.forEach((weights, phase) => {
      for (let point = phase, from = 0; point < points.length; point += fineness, from++) {
        let even = 0, odd = 0;
        for (let tap = 0; tap < weights.length; tap += 2) {
          even += weights[tap] * near[from + tap];
          odd += weights[tap + 1] * near[from + tap + 1];
        }
        points[point] = even + odd;
      }
    });
    return points;
  }

  function block(index: number): Float32Array {
    let points = blocks.get(index);
    if (points) return points;
    if (blocks.size === KEPT) blocks.delete(blocks.keys().next().value!);
    blocks.set(index, points = compute(index));
    return points;
  }

  return { fineness, length: fineness * count, block };
}

const wavesOf = memo((_: Sound) => new Map<number, Wave>());

/** A sound without what lies above `highest` Hz at its own speed. */
export function waveOf(sound: Sound, highest: number, loop: boolean): Wave {
  // Whole semitones keep the copies few. The filter's slope takes the tenth below `highest`.
  const share = 2 * highest / sound.rate;
  const semitones = share >= 1 ? 0 : Math.min(144, Math.ceil(-12 * Math.log2(0.9 * share)));
  const waves = wavesOf(sound), key = 2 * semitones + Number(loop);
  if (!waves.has(key)) waves.set(key, makeWave(sound, 2 ** (-semitones / 12), loop));
  return waves.get(key)!;
}
