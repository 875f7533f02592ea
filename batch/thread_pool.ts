import * as check from "../model/check.ts";
import { experimentUrl } from "./experiment.ts";
import type { Reply } from "./result.ts";
import { type Thread, thread } from "./thread.ts";

/**
 * How many workers run an experiment, and for how long.
 *
 * @example
 * ```ts
 * import type { WorkerPoolOptions } from "@cortex/cortex";
 *
 * const options: WorkerPoolOptions = { workers: 4, timeout: 60 };
 * ```
 */
export interface WorkerPoolOptions {
  /** Default one for each core. */
  readonly workers?: number;
  /** Seconds after which an input is stopped and fails. Default no limit. */
  readonly timeout?: number;
}

/** The keys of `WorkerPoolOptions`. */
export const POOL_OPTIONS: readonly string[] = ["workers", "timeout"];

/** Some threads, lent to inputs in the order that they ask. */
export interface ThreadPool {
  readonly size: number;
  /** Aborts when the pool is stopped. */
  readonly stopped: AbortSignal;
  run(input: unknown, signal: AbortSignal): Promise<Reply>;
  /** Loads the experiment in every thread. */
  start(): Promise<void>;
  stop(): void;
}

/** About 23 days: a longer delay overflows `setTimeout`, which then fires at once. */
const MAX_TIMEOUT = 2e6;

/** A thread pool for an experiment. No thread starts until it is needed. */
export function threadPool(experiment: string | URL, options: WorkerPoolOptions): ThreadPool {
  const url = experimentUrl(experiment);
  const size = check.whole("workers", options.workers ?? navigator.hardwareConcurrency, 1, 1024);
  const { timeout } = options;
  if (timeout !== undefined) check.between("timeout, in seconds,", timeout, 0.001, MAX_TIMEOUT);
  const threads = Array.from({ length: size }, () => thread(url, timeout));
  const idle = [...threads];
  const waiting: ((free: Thread) => void)[] = [];
  const life = new AbortController();

  return {
    size,
    stopped: life.signal,
    async run(input, signal) {
      const lent = idle.pop() ?? await new Promise<Thread>((resolve) => waiting.push(resolve));
      try {
        return await lent.run(input, signal);
      } finally {
        const next = waiting.shift();
        if (next) next(lent);
        else idle.push(lent);
      }
    },
    async start() {
      await Promise.all(threads.map((each) => each.start()));
    },
    stop() {
      life.abort(new Error("The worker pool is closed."));
      for (const each of threads) each.stop();
    },
  };
}
