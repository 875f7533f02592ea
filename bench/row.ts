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
  const entries = Object.entries<() => void>(work);
  const times = entries.map((): number[] => []);
  for (let round = 0; round <= rounds; round++) {
    entries.forEach(([, perform], i) => {
      const start = performance.now();
      perform();
      if (round > 0) times[i].push(performance.now() - start);
    });
  }
  const medians = entries.map(([name], i) => [name, median(times[i])]);
  return Object.fromEntries(medians) as Record<Name, number>;
}
