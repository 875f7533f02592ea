// Which muscles have pulled together in experience. Where many efforts move a body alike, as when
// it lies on the floor, one that is like those that were lived is likelier than the least.

import { LeastSquares } from "../least_squares.ts";

/** Experience is thinned to about this many frames. */
const SAMPLES = 2000;
/** The share of the variance that is taken to be each muscle's own, to leave room for new efforts. */
const INDEPENDENT = 0.3;

/**
 * A row for each actuator. Its product with a command's errors, in units of their usual size, is
 * how many standard deviations that actuator is from what those before it foretell.
 */
export type Synergies = readonly (readonly number[])[];

/** The pulls over their root mean square, or none if nothing pulled. */
function standardised(pulls: readonly (readonly number[])[]): number[][] {
  const all = pulls.flat(), size = Math.sqrt(all.reduce((sum, x) => sum + x * x, 0) / all.length);
  return size > 0 ? pulls.map((each) => each.map((pull) => pull / size)) : [];
}

/** The regression of one pull on those before it, as a row of `Synergies`. */
function regression(samples: readonly number[][], index: number): number[] {
  const system = new LeastSquares(index), weight = (1 - INDEPENDENT) / samples.length;
  for (const sample of samples) system.add(sample, sample[index], weight);
  for (let i = 0; i < index; i++) system.pull(i, 0, INDEPENDENT);
  const slopes = Array.from(system.solve());
  let variance = INDEPENDENT;
  for (const sample of samples) {
    const expected = slopes.reduce((sum, slope, i) => sum + slope * sample[i], 0);
    variance += weight * sample[index] * (sample[index] - expected);
  }
  return [...slopes.map((slope) => -slope), 1].map((each) => each / Math.sqrt(variance));
}

/** The synergies of `count` actuators, of which the first have `lived` through these pulls. */
export function synergiesOf(count: number, lived: readonly (readonly number[])[]): Synergies {
  const stride = Math.ceil(lived.length / SAMPLES);
  const samples = standardised(lived.filter((_, i) => i % stride === 0));
  return Array.from({ length: count }, (_, index) => {
    const row = index < samples[0]?.length ? regression(samples, index) : [];
    return Array.from({ length: count }, (_, i) => row[i] ?? Number(i === index));
  });
}
