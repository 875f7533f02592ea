import * as check from "../../model/check.ts";
import type { CochleaEntry, HearingEntry } from "../../model/scene/readings.ts";

/**
 * Options of `cochlea`.
 *
 * @example
 * ```ts
 * import type { CochleaOptions } from "@cortex/cortex";
 *
 * const speech: CochleaOptions = { sensors: 16, low: 300, high: 3400 };
 * ```
 */
export interface CochleaOptions {
  /** How many sensors. Default 32. */
  readonly sensors?: number;
  /** What the first is tuned to, in Hz. Default 100. */
  readonly low?: number;
  /** What the last is tuned to. Default 8,000, or 0.4 of the sample rate if that is less. */
  readonly high?: number;
}

/** As along a human cochlea (the ERB scale), place goes with the logarithm of Hz plus this. */
const KNEE = 228.8;

/** A wave of one frequency under a Hann window. */
interface Wavelet {
  readonly real: Float64Array;
  readonly imaginary: Float64Array;
}

/** The same wavelets serve every frame, so they are kept, up to so many samples in all. */
const MAX_KEPT_SAMPLES = 1e6;
const kept = new Map<string, Wavelet>();
let keptSamples = 0;

function waveletOf(radiansPerSample: number, size: number): Wavelet {
  const key = `${radiansPerSample} ${size}`, known = kept.get(key);
  if (known) return known;
  const real = new Float64Array(size), imaginary = new Float64Array(size);
  for (let i = 0; i < size; i++) {
    const weight = 4 / size * Math.sin(Math.PI * (i + 0.5) / size) ** 2;
    real[i] = weight * Math.cos(radiansPerSample * i);
    imaginary[i] = weight * Math.sin(radiansPerSample * i);
  }
  if (keptSamples > MAX_KEPT_SAMPLES) {
    kept.clear();
    keptSamples = 0;
  }
  keptSamples += size;
  kept.set(key, { real, imaginary });
  return { real, imaginary };
}

/** The amplitude at one frequency: the RMS over Hann windows of `size` that overlap by half. */
function amplitude(samples: Float32Array, radiansPerSample: number, size: number): number {
  const { real, imaginary } = waveletOf(radiansPerSample, size);
  const slack = samples.length - size, windows = 1 + Math.ceil(2 * slack / size);
  let power = 0;
  for (let window = 0; window < windows; window++) {
    const start = Math.round(slack * window / Math.max(1, windows - 1));
    let x = 0, y = 0;
    for (let i = 0; i < size; i++) {
      x += real[i] * samples[start + i];
      y += imaginary[i] * samples[start + i];
    }
    power += x * x + y * y;
  }
  return Math.sqrt(power / windows);
}

/**
 * Turns an ear's samples into a row of frequency-tuned sensors. Each responds by half to its
 * neighbours' frequencies, or more broadly if there are too few samples to tell those apart.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { cochlea, tone } from "@cortex/cortex";
 *
 * const { frequencies, values } = cochlea({ name: "ear", ...tone(1000, 1 / 60) });
 * const loudest = frequencies[values.indexOf(Math.max(...values))];
 * assert.ok(Math.abs(loudest - 1000) < 70);
 * ```
 */
export function cochlea(ear: HearingEntry, options: CochleaOptions = {}): CochleaEntry {
  if (!(ear?.samples instanceof Float32Array)) {
    throw check.invalid("The first argument of cochlea", "one entry of a `hearing` reading", ear);
  }
  check.knownOptions("cochlea", options, ["sensors", "low", "high"]);
  const { name, samples } = ear, rate = check.positive("An ear's rate", ear.rate);
  const count = check.whole("A cochlea's sensors", options.sensors ?? 32, 2, 4096);
  const highest = options.high ?? Math.min(8000, 0.4 * rate);
  const high = check.between("A cochlea's high", highest, 1, rate / 2);
  const low = check.between("A cochlea's low", options.low ?? Math.min(100, high / 2), 1, high);
  const growth = Math.log((high + KNEE) / (low + KNEE)) / (count - 1);
  const frequencies = new Float32Array(count).map((_, i) =>
    (low + KNEE) * Math.exp(growth * i) - KNEE
  );
  const values = frequencies.map((hz) => {
    const size = Math.min(samples.length, Math.ceil(rate / (growth * (hz + KNEE))));
    return size > 0 ? amplitude(samples, 2 * Math.PI * hz / rate, size) : 0;
  });
  return { name, frequencies, values };
}
