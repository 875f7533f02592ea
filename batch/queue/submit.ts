import { setTimeout as sleep } from "node:timers/promises";
import * as check from "../../model/check.ts";
import { experimentUrl } from "../experiment.ts";
import { abortable, BATCH_OPTIONS, type BatchOptions, type Tally, tally } from "../progress.ts";
import { type BatchResult, failure } from "../result.ts";
import { QUEUE_OPTIONS, type QueueOptions, redisUrl } from "./address.ts";
import { connect } from "./connection.ts";
import { jobIds, queueName, wrap } from "./format.ts";
import { CHUNK, type Jobs, jobs, type Order } from "./jobs.ts";
import { watchSilence } from "./silence.ts";

/**
 * The options of a batch on Redis.
 *
 * @example
 * ```ts
 * import type { RedisBatchOptions } from "@cortex/cortex/redis";
 *
 * const patient = (redis: string): RedisBatchOptions<number> => ({ redis, patience: 600 });
 * ```
 */
export interface RedisBatchOptions<Output> extends BatchOptions<Output>, QueueOptions {
  /** For how many seconds to wait for a server that goes away or falls silent. Default 60. */
  readonly patience?: number;
}

type Task = Order & { readonly index: number };

/** The pause between looks, plus a millisecond for each job looked at. */
const POLL_MS = 20;
const NO_WORKER_WARNING_MS = 5000;
const CANCEL_SECONDS = 2;

/**
 * The `batch` of `mod.ts`, run by whichever workers have joined the experiment's queue. Only the
 * inputs travel: each worker has its own copy of the experiment.
 *
 * If the program dies, the work goes on, and the same call picks up the results.
 *
 * @throws If the address is malformed, or the server is unreachable or stays away past `patience`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { batch } from "@cortex/cortex/redis";
 *
 * const walkAll = (redis: string) => batch<number>("walk.ts", [1, 2, 3], { redis });
 * await assert.rejects(walkAll("no address"), /in the form redis:/);
 * ```
 */
export async function batch<Output = unknown>(
  experiment: string | URL,
  inputs: Iterable<unknown>,
  options: RedisBatchOptions<Output>,
): Promise<BatchResult<Output>[]> {
  check.knownOptions("batch on Redis", options, [...BATCH_OPTIONS, ...QUEUE_OPTIONS, "patience"]);
  const { signal } = options;
  const url = redisUrl(options.redis);
  const patience = check.nonNegative("patience", options.patience ?? 60);
  const count = tally(inputs, options);
  const name = await queueName(experimentUrl(experiment), options.queue);
  const connection = await connect(url, name, patience, signal);
  const { client } = connection;
  const queue = jobs(connection);
  const lost = new AbortController();
  client.on("end", () => lost.abort());
  using _ = watchSilence(connection, patience, () => lost.abort());
  const stop = AbortSignal.any([lost.signal, signal ?? lost.signal]);

  let tasks: Task[] = [];
  let isCollected = false;
  try {
    tasks = plan(count);
    await abortable(collect(queue, tasks, count, stop, `${name} (${experiment})`), stop);
    isCollected = true;
    return count.results;
  } catch (error) {
    const isGone = lost.signal.aborted || client.status === "end" || isOutOfTries(error);
    if (!isGone || signal?.aborted) throw error;
    throw new Error(
      `Redis at ${url.host} has been gone for ${patience} s. When it is back, repeat the call ` +
        "to collect what was finished.",
    );
  } finally {
    // After any other failure the jobs stay, for a repeated call to find.
    if (client.status === "ready" && (isCollected || signal?.aborted)) {
      // Someone who cancels should not wait out the whole patience for a silent server.
      const seconds = isCollected ? patience : Math.min(patience, CANCEL_SECONDS);
      using _ = watchSilence(connection, seconds, () => lost.abort());
      await abortable(queue.remove(tasks), lost.signal).catch(() => {});
    }
    client.disconnect();
  }
}

/** Whether a cluster has been without a node for the queue for as long as it was tried. */
function isOutOfTries(error: unknown): boolean {
  return error instanceof Error && error.message.startsWith("Too many Cluster redirections");
}

/** A task for each input that can be stored. The others fail here and now. */
function plan<Output>({ inputs, record }: Tally<Output>): Task[] {
  const payloads = inputs.map((input, index) => {
    try {
      return wrap(input);
    } catch (error) {
      record(index, failure(error));
    }
  });
  const ids = jobIds(payloads);
  return payloads.flatMap((payload, index) => payload ? [{ id: ids[index], payload, index }] : []);
}

/**
 * Records every task's reply. It asks rather than listens, so that no reconnection can lose a
 * message, and adds whatever job is missing, whether it is new or Redis has forgotten it.
 */
async function collect<Output>(
  queue: Jobs,
  tasks: readonly Task[],
  { record }: Tally<Output>,
  signal: AbortSignal,
  title: string,
): Promise<void> {
  let pending = tasks;
  let warnAt = performance.now() + NO_WORKER_WARNING_MS;
  while (pending.length > 0) {
    // Workers take jobs in order, so the news is at the front.
    const front = pending.slice(0, CHUNK);
    const news = await queue.look(front);
    signal.throwIfAborted();
    const left = front.filter((task, i) => {
      if (typeof news[i] === "string") return true;
      record(task.index, news[i]);
      warnAt = Infinity;
    });
    pending = [...left, ...pending.slice(CHUNK)];
    if (news.includes("missing")) await queue.add(pending, signal);
    else if (left.length > 0) await sleep(POLL_MS + left.length, undefined, { signal });

    if (performance.now() > warnAt) {
      warnAt = Infinity;
      if (await queue.isServed()) continue;
      console.warn(
        `Waiting for a worker to join the queue ${title}. It needs the same version of that file.`,
      );
    }
  }
}
