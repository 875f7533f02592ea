import * as check from "../model/check.ts";
import { POOL_OPTIONS, type WorkerPoolOptions } from "./thread_pool.ts";
import { BATCH_OPTIONS, type BatchOptions } from "./progress.ts";
import type { BatchResult } from "./result.ts";
import { workerPool } from "./worker_pool.ts";

/**
 * Runs an experiment on every input, on Web Workers. An experiment is a module whose default
 * export is a function, sync or async, from plain data to plain data.
 *
 * The results are in input order. An input that fails gets its error and costs no other result;
 * the call itself rejects only if the experiment cannot be loaded, or when it is cancelled.
 *
 * @param experiment A module whose default export takes one input and gives its result.
 * @param inputs Values that survive `structuredClone`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { batch } from "@cortex/cortex";
 *
 * const experiment = "data:text/javascript,export default (x) => x * x"; // or "walk.ts"
 * const results = await batch<number>(experiment, [1, 2, 3], { workers: 2 });
 * assert.deepEqual(results.map((result) => result.ok && result.value), [1, 4, 9]);
 * ```
 */
export async function batch<Output = unknown>(
  experiment: string | URL,
  inputs: Iterable<unknown>,
  options: BatchOptions<Output> & WorkerPoolOptions = {},
): Promise<BatchResult<Output>[]> {
  check.knownOptions("batch", options, [...BATCH_OPTIONS, ...POOL_OPTIONS]);
  const { workers, timeout, ...following } = options;
  const pool = workerPool<Output>(experiment, { workers, timeout });
  try {
    return await pool.map(inputs, following);
  } finally {
    pool.close();
  }
}
