// Many runs on two workers, beside the same runs one after another on this thread.

import { type BatchResult, workerPool } from "../../mod.ts";
import wiggle from "../batch/wiggle.ts";
import { median, type Row } from "../row.ts";

const RUNS = 24;
const ROUNDS = 15;

async function timed<T>(work: () => T | Promise<T>): Promise<[seconds: number, result: T]> {
  const start = performance.now();
  const result = await work();
  return [(performance.now() - start) / 1000, result];
}

export default async function (): Promise<Row[]> {
  const heights = Array.from({ length: RUNS }, (_, i) => i / RUNS);
  using pool = workerPool<number>(import.meta.resolve("../batch/wiggle.ts"), { workers: 2 });
  const rounds: number[][] = [];
  for (let round = 0; round <= ROUNDS; round++) {
    const [serial, expected] = await timed(() => heights.map(wiggle));
    const [parallel, results] = await timed(() => pool.map(heights));
    const isSame = (result: BatchResult<number>, i: number) =>
      result.ok && result.value === expected[i];
    if (!results.every(isSame)) throw new Error("The workers' results differ from a serial run's.");
    rounds.push([serial, parallel]);
  }
  const [serial, parallel] = [0, 1].map((i) => median(rounds.slice(1).map((round) => round[i])));
  return [{
    work: `${RUNS} runs of the worm on two workers, against one after another`,
    detail: `${parallel.toFixed(2)} s against ${serial.toFixed(2)} s`,
    // Each round's own ratio, since the machine's speed drifts between rounds.
    value: median(rounds.slice(1).map(([one, two]) => one / two)),
    unit: "×",
    atLeast: navigator.hardwareConcurrency > 1 ? 1.7 : undefined,
  }, {
    work: "Starting and warming up those workers",
    detail: `${rounds[0][1].toFixed(2)} s for the first batch`,
    value: rounds[0][1] - parallel,
    unit: " s",
  }];
}
