/** One line of the benchmark's table. A file of `bench/rows/` exports a function that gives some. */
export interface Row {
  /** What was compared with what. */
  readonly work: string;
  /** The raw figures behind `value`, with their units. */
  readonly detail: string;
  readonly value: number;
  /** What follows the value, such as `"×"` or `" MB"`. */
  readonly unit: string;
  /** Without either bound the row only informs. */
  readonly atLeast?: number;
  readonly atMost?: number;
}

/** The middle of some measurements. */
export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/**
 * The median milliseconds that each piece of work takes. They take turns, after a round to warm
 * up, so that a slow spell of the machine falls on all alike.
 */
export function race<Name extends string>(
  rounds: number,
  work: Record<Name, () => void>,
): Record<Name, number> {
  const timed = Object.entries<() => void>(work).map(([name, perform]) => [name, () => {
    const start = performance.now();
    perform();
    return performance.now() - start;
  }]);
  return compare(rounds, Object.fromEntries(timed));
}

/** As `race`, for work that times itself, so as to leave part of itself out. */
export function compare<Name extends string>(
  rounds: number,
  work: Record<Name, () => number>,
): Record<Name, number> {
  const entries = Object.entries<() => number>(work);
  const times = Array.from({ length: rounds + 1 }, () => entries.map(([, perform]) => perform()));
  const medians = entries.map((
    [name],
    i,
  ) => [name, median(times.slice(1).map((round) => round[i]))]);
  return Object.fromEntries(medians) as Record<Name, number>;
}

/** Uses every value of a reading, as a controller would. */
export function sum(values: Float32Array): number {
  let a = 0, b = 0, c = 0, d = 0, i = 0;
  for (; i + 3 < values.length; i += 4) {
    a += values[i], b += values[i + 1], c += values[i + 2], d += values[i + 3];
  }
  while (i < values.length) a += values[i++];
  return a + b + c + d;
}

/** The megabytes that this process holds, once its garbage is gone. */
export function residentMegabytes(): number {
  (globalThis as { gc?: () => void }).gc?.();
  return Deno.memoryUsage().rss / 1e6;
}
