import * as check from "../../model/check.ts";
import { POOL_OPTIONS, threadPool, type WorkerPoolOptions } from "../thread_pool.ts";
import { experimentUrl } from "../experiment.ts";
import { abortable } from "../progress.ts";
import { failure } from "../result.ts";
import { QUEUE_OPTIONS, type QueueOptions, redisUrl } from "./address.ts";
import { connect } from "./connection.ts";
import type { Job } from "./deps.ts";
import { type Payload, queueName, unwrap, wrap } from "./format.ts";
import { JobWorker, RETRY_MS } from "./job_worker.ts";
import { watchSilence } from "./silence.ts";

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
 * @throws If the address is malformed, the server is unreachable, or the experiment does not load.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { joinQueue } from "@cortex/cortex/redis";
 *
 * async function serveUntilInterrupted(redis: string): Promise<void> {
 *   const worker = await joinQueue("walk.ts", { redis });
 *   Deno.addSignalListener("SIGINT", worker.close);
 * }
 * await assert.rejects(serveUntilInterrupted("no address"), /in the form redis:/);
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
  const connection = await connect(url, queue, Infinity);
  const { client } = connection;
  function release(): void {
    threads.stop();
    client.disconnect();
  }
  await threads.start().catch((error) => {
    release();
    throw error;
  });

  // The experiment runs off this thread, which is thus free to renew the lease on a long job.
  async function process({ data }: Job<Payload>): Promise<Payload> {
    try {
      return wrap(await threads.run(unwrap(data), threads.stopped));
    } catch (error) {
      return wrap(failure(error));
    }
  }
  const worker = new JobWorker(connection.name, process, {
    ...connection.options,
    autorun: false,
    concurrency: threads.size,
    lockDuration: leaseMs,
    stalledInterval: Math.round(leaseMs / 2),
    maxStalledCount: MAX_DEATHS,
    runRetryDelay: RETRY_MS,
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
    using _ = watchSilence(connection, leaseMs / 1000, () => gone.abort());
    if (client.status === "ready") {
      await abortable(worker.finishJobs(), gone.signal).catch(() => {});
    }
    await worker.close(true);
    release();
  }

  // A worker that failed to start would try again without ever yielding, deaf even to Ctrl-C.
  await worker.waitUntilReady().catch(async (cause) => {
    await worker.close(true);
    release();
    throw new Error(`Cannot use Redis at ${url.host} (${cause.message}).`, { cause });
  });
  worker.run().catch(onError);
  return { queue, close, [Symbol.asyncDispose]: close };
}
