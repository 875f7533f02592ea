import * as check from "../model/check.ts";
import { POOL_OPTIONS, threadPool, type WorkerPoolOptions } from "./thread_pool.ts";
import { abortable, BATCH_OPTIONS, type BatchOptions, tally } from "./progress.ts";
import type { BatchResult } from "./result.ts";

/**
 * Workers that keep one experiment loaded. They keep the program alive until they are closed.
 *
 * @example
 * ```ts
 * import type { WorkerPool } from "@cortex/cortex";
 *
 * const tryTwice = (pool: WorkerPool<number>, input: unknown) => pool.map([input, input]);
 * ```
 */
export interface WorkerPool<Output> extends Disposable {
  /** As `batch`. Calls may overlap, and then share the workers. */
  map(inputs: Iterable<unknown>, options?: BatchOptions<Output>): Promise<BatchResult<Output>[]>;
  /** Stops the workers, and rejects any call that is still running. `using` calls it. */
  close(): void;
}

/**
 * Keeps workers for many batches of one experiment, such as the generations of an evolution, so
 * that they load and warm up only once.
 *
 * @param experiment A module whose default export takes one input and gives its result.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { workerPool } from "@cortex/cortex";
 *
 * using pool = workerPool("data:text/javascript,export default (x) => x * x");
 * assert.deepEqual(await pool.map([2, 3]), [{ ok: true, value: 4 }, { ok: true, value: 9 }]);
 * assert.deepEqual(await pool.map([10]), [{ ok: true, value: 100 }]);
 * ```
 */
export function workerPool<Output = unknown>(
  experiment: string | URL,
  options: WorkerPoolOptions = {},
): WorkerPool<Output> {
  check.knownOptions("workerPool", options, POOL_OPTIONS);
  const { size, run, stop, stopped } = threadPool(experiment, options);

  async function map(given: Iterable<unknown>, options: BatchOptions<Output> = {}) {
    check.knownOptions("map", options, BATCH_OPTIONS);
    const { inputs, results, record } = tally(given, options);
    const ended = new AbortController();
    const signal = AbortSignal.any([ended.signal, stopped, options.signal ?? stopped]);
    let next = 0;
    async function work(): Promise<void> {
      try {
        while (next < inputs.length) {
          const index = next++;
          const reply = await run(inputs[index], signal);
          signal.throwIfAborted();
          record(index, reply);
        }
      } catch (error) {
        ended.abort(error);
        throw error;
      }
    }
    await abortable(Promise.all(Array.from({ length: size }, work)), signal);
    return results;
  }

  return { map, close: stop, [Symbol.dispose]: stop };
}
