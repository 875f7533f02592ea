// Selection: from one generation to the next.

import { type BatchResult, seededRandom } from "../../mod.ts";
import { offspring, randomGenome } from "./breed.ts";
import type { Genome } from "./genome.ts";

/** A genome and the metres that it travelled. */
export interface Runner {
  readonly genome: Genome;
  readonly distance: number;
}

/** An evolution so far. With this alone it goes on just as if it had never stopped. */
export interface Evolution {
  readonly seed: number;
  readonly population: number;
  /** For each generation: the best and the mean distance, and how many bodies blew up. */
  readonly history: readonly { best: number; mean: number; failed: number }[];
  /** The latest generation, the best first. */
  readonly runners: readonly Runner[];
}

/** Runs the trial of each genome. */
export type Evaluator = (genomes: Genome[]) => Promise<BatchResult<number>[]>;

/** The share of a generation that lives on and breeds. */
const SURVIVING = 1 / 5;

/** Each generation has its own seed, so that a checkpoint need not hold a generator's state. */
function randomFor(seed: number, generation: number): () => number {
  return seededRandom((Math.floor(2 ** 32 * seededRandom(seed)()) + generation) % 2 ** 32);
}

/** Breeds and tries one more generation. A trial that fails scores nothing. */
export async function nextGeneration(
  evolution: Evolution,
  evaluateAll: Evaluator,
): Promise<Evolution> {
  const { seed, population, history } = evolution;
  const random = randomFor(seed, history.length);
  const survivors = evolution.runners.slice(0, Math.ceil(SURVIVING * population));
  // The lesser of two draws favours the better survivors.
  const parent = (): Genome =>
    survivors[Math.floor(Math.min(random(), random()) * survivors.length)].genome;
  const genomes = Array.from(
    { length: population - survivors.length },
    () => survivors.length > 0 ? offspring(parent(), parent(), random) : randomGenome(random),
  );

  const results = await evaluateAll(genomes);
  const young = results.map((result, i) => ({
    genome: genomes[i],
    distance: result.ok ? result.value : 0,
  }));
  const runners = [...survivors, ...young].sort((a, b) => b.distance - a.distance);
  const summary = {
    best: runners[0].distance,
    mean: runners.reduce((sum, { distance }) => sum + distance, 0) / population,
    failed: results.filter(({ ok }) => !ok).length,
  };
  return { seed, population, history: [...history, summary], runners };
}
