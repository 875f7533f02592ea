import * as check from "../../model/check.ts";
import { POOL_OPTIONS, threadPool, type WorkerPoolOptions } from "../thread_pool.ts";
import { experimentUrl } from "../experiment.ts";
import { abortable } from "../progress.ts";
import { failure } from "../result.ts";
import { connect, QUEUE_OPTIONS, type QueueOptions, redisUrl } from "./connection.ts";
import { type Job, Worker } from "./deps.ts";
import { type Parcel, PREFIX, queueName, unwrap, wrap } from "./format.ts";

/**
 * The options of `joinQueue`.
 *
 * @example
 * ```ts
 * import type { JoinQueueOptions } from "@cortex/cortex/redis";
 *
 * const modest = (redis: string): JoinQueueOptions => ({ redis, workers: 2, timeout: 60 });
 * ```
 */
export interface JoinQueueOptions extends QueueOptions, WorkerPoolOptions {
  /** Seconds of silence after which this process counts as dead and loses its jobs. Default 15. */
  readonly lease?: number;
  /** Told of trouble that the worker outlives, such as a lost connection. Default: print it. */
  readonly onError?: (error: Error) => void;
}

/**
 * A process's place on a queue.
 *
 * @example
 * ```ts
 * import type { QueueWorker } from "@cortex/cortex/redis";
 *
 * const leaveInAnHour = (worker: QueueWorker) => setTimeout(worker.close, 3600_000);
 * ```
 */
export interface QueueWorker extends AsyncDisposable {
  /** The queue's whole name, with the digest of the experiment. */
  readonly queue: string;
  /** Finishes the running jobs and leaves. `await using` calls it. */
  close(): Promise<void>;
}

/** An input fails once it has been the death of more workers than this. */
const MAX_DEATHS = 3;

/**
 * Runs one experiment, on Web Workers, for every `batch` that is submitted for it, until closed.
 * Only data is read from the queue, never code. It waits for a lost server to come back.
 *
 * @example
 * ```ts
 * import { joinQueue } from "@cortex/cortex/redis";
 *
 * async function serveUntilInterrupted(redis: string): Promise<void> {
 *   const worker = await joinQueue("walk.ts", { redis });
 *   Deno.addSignalListener("SIGINT", worker.close);
 * }
 * ```
 */
export async function joinQueue(
  experiment: string | URL,
  options: JoinQueueOptions,
): Promise<QueueWorker> {
  check.knownOptions("joinQueue", options, [...QUEUE_OPTIONS, ...POOL_OPTIONS, "lease", "onError"]);
  const url = redisUrl(options.redis);
  const leaseMs = Math.round(1000 * check.between("lease", options.lease ?? 15, 1, 86400));
  const { onError = ({ message }) => console.error(message) } = options;
  const threads = threadPool(experiment, options);
  const queue = await queueName(experimentUrl(experiment), options.queue);
  const client = await connect(url, Infinity);
  function release(): void {
    threads.stop();
    client.disconnect();
  }
  await threads.start().catch((error) => {
    release();
    throw error;
  });

  // The experiment runs off this thread, which is thus free to renew the lease on a long job.
  async function process({ data }: Job<Parcel>): Promise<Parcel> {
    try {
      return wrap(await threads.run(unwrap(data), threads.stopped));
    } catch (error) {
      return wrap(failure(error));
    }
  }
  const worker = new Worker(queue, process, {
    connection: client,
    prefix: PREFIX,
    concurrency: threads.size,
    lockDuration: leaseMs,
    stalledInterval: Math.round(leaseMs / 2),
    maxStalledCount: MAX_DEATHS,
    runRetryDelay: 1000,
  });
  let lastTrouble = "";
  client.on("ready", () => lastTrouble = "");
  worker.on("error", (error) => {
    if (error.message !== lastTrouble) onError(error);
    lastTrouble = error.message;
  });

  async function close(): Promise<void> {
    // Without a server nothing can be handed in, and BullMQ would wait for one for ever.
    const gone = new AbortController();
    client.once("reconnecting", () => gone.abort());
    await abortable(worker.close(client.status !== "ready"), gone.signal).catch(() => {});
    release();
  }
  return { queue, close, [Symbol.asyncDispose]: close };
}
