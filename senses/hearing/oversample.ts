// Finds the points between a sound's samples. A long windowed sinc, which is costly, gives twice
// as many as its band needs. From there a short polynomial is enough to double them again and again.

/** The filter reaches over this many of its zero crossings each way. */
const LOBES = 16;
/** Each doubling uses up points at both ends. This many are enough for any number of them. */
const MARGIN = 8;

function blackman(x: number): number {
  const cosine = Math.cos(Math.PI * x);
  return Math.abs(x) < 1 ? 0.34 + 0.5 * cosine + 0.16 * cosine * cosine : 0;
}

/** The weights of the samples around a point that lies `offset` past the middle one. */
function sincWeights(band: number, offset: number): Float64Array {
  if (band === 1 && offset === 0) return Float64Array.of(1, 0);
  const reach = Math.ceil(LOBES / band);
  const weights = new Float64Array(2 * reach).map((_, tap) => {
    const x = band * (tap + 1 - reach - offset);
    return x === 0 ? 1 : blackman(x / LOBES) * Math.sin(Math.PI * x) / (Math.PI * x);
  });
  const sum = weights.reduce((a, b) => a + b);
  return weights.map((weight) => weight / sum);
}

/** Writes the filtered samples of `near`, from `from` on, to every `stride`th place from `first`. */
function convolve(
  out: Float32Array,
  first: number,
  stride: number,
  near: Float64Array,
  from: number,
  weights: Float64Array,
): void {
  for (let point = first; point < out.length; point += stride, from++) {
    let even = 0, odd = 0;
    for (let tap = 0; tap < weights.length; tap += 2) {
      even += weights[tap] * near[from + tap];
      odd += weights[tap + 1] * near[from + tap + 1];
    }
    out[point] = even + odd;
  }
}

/** Twice as many points, from the fourth on, by Lagrange's polynomial through eight. */
function doubled(points: Float32Array): Float32Array {
  const out = new Float32Array(2 * (points.length - 7));
  for (let i = 3, at = 0; at < out.length; i++, at += 2) {
    out[at] = points[i];
    out[at + 1] = (1225 * (points[i] + points[i + 1]) - 245 * (points[i - 1] + points[i + 2]) +
      49 * (points[i - 2] + points[i + 3]) - 5 * (points[i - 3] + points[i + 4])) / 2048;
  }
  return out;
}

/**
 * Gives a function for the `count` points from sample `first` on, `fineness` (a power of two) to a
 * sample, of a sound cut down to a share `band` of its frequencies.
 */
export function oversampler(
  samples: Float32Array,
  loop: boolean,
  band: number,
  fineness: number,
): (first: number, count: number) => Float32Array {
  const coarse = band > 0.5 ? 2 : 1, reach = Math.ceil(LOBES / band), size = samples.length;
  const filters = [0, 0.5].slice(0, coarse).map((offset) => sincWeights(band, offset));
  return (first, count) => {
    const span = Math.ceil(count / fineness) + 2 * MARGIN;
    const near = new Float64Array(span + 2 * reach);
    for (let i = 0, at = first - MARGIN + 1 - reach; i < near.length; i++, at++) {
      if (at >= 0 && at < size) near[i] = samples[at];
      else if (loop) near[i] = samples[(at % size + size) % size];
    }
    let points: Float32Array = new Float32Array(coarse * span), lead = coarse * MARGIN;
    filters.forEach((weights, phase) =>
      convolve(points, phase, coarse, near, reach - weights.length / 2, weights)
    );
    for (let step = coarse; step < fineness; step *= 2, lead = 2 * (lead - 3)) {
      points = doubled(points);
    }
    return points.subarray(lead, lead + count);
  };
}
