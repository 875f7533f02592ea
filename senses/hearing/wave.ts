// A sound made ready to be read between its samples: sampled so finely that a straight line between
// neighbours is close enough. That is done block by block as it is heard, so a long sound costs no
// wait and little memory.

import type { Sound } from "../../model/media/media.ts";
import { memo } from "../../model/memo.ts";
import { oversampler } from "./oversample.ts";

/** The points in a block, which also holds the first two of the next. */
export const BLOCK = 4096;
/** Points for each sample of a sound that fills its whole band, at 44.1 kHz. Slower ones get more. */
const FINENESS = 8;
/** The most blocks that one wave keeps: 16 MB. */
const KEPT = 1024;

/** A band-limited, finely sampled sound. */
export interface Wave {
  /** Points for each of the sound's samples, and in all. */
  readonly fineness: number;
  readonly length: number;
  readonly block: (index: number) => Float32Array;
}

function makeWave({ samples, rate }: Sound, band: number, loop: boolean): Wave {
  const wanted = FINENESS * band * Math.max(1, Math.min(8, 44100 / rate));
  const fineness = 2 ** Math.max(0, Math.ceil(Math.log2(wanted))),
    length = fineness * samples.length;
  const pointsFrom = oversampler(samples, loop, band, fineness);
  const blocks = new Map<number, Float32Array>();

  function block(index: number): Float32Array {
    let points = blocks.get(index);
    if (points) return points;
    if (blocks.size === KEPT) blocks.delete(blocks.keys().next().value!);
    points = pointsFrom(BLOCK * index / fineness, Math.min(BLOCK, length - BLOCK * index) + 2);
    blocks.set(index, points);
    return points;
  }

  return { fineness, length, block };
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
