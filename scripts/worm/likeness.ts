/** How near an imagined sense came to the real one, whose sensors read from 0 to 1. */
export interface Likeness {
  /** The mean difference, over sensors and frames. */
  readonly error: number;
  /** The error of always imagining that nothing is felt. */
  readonly errorOfNothing: number;
  /** The share of the variance explained: 1 is perfect, 0 no better than each sensor's mean. */
  readonly explained: number;
}

/** Gathers a `Likeness` frame by frame, in constant memory. */
export function likenessMeter(): {
  add(real: ArrayLike<number>, imagined: ArrayLike<number>): void;
  read(): Likeness;
} {
  let sums = new Float64Array(), frames = 0;
  const total = { error: 0, squaredError: 0, squared: 0 };
  return {
    add(real, imagined) {
      if (frames++ === 0) sums = new Float64Array(real.length);
      for (let i = 0; i < real.length; i++) {
        sums[i] += real[i];
        total.squared += real[i] ** 2;
        total.error += Math.abs(real[i] - imagined[i]);
        total.squaredError += (real[i] - imagined[i]) ** 2;
      }
    },
    read() {
      const count = frames * sums.length;
      const variation = sums.reduce((left, sum) => left - sum ** 2 / frames, total.squared);
      return {
        error: total.error / count,
        errorOfNothing: sums.reduce((all, sum) => all + sum, 0) / count,
        explained: variation > 0 ? 1 - total.squaredError / variation : NaN,
      };
    },
  };
}
