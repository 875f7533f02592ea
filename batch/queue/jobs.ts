import { failure, type Reply } from "../result.ts";
import type { Connection } from "./connection.ts";
import { Queue } from "./deps.ts";
import { type Payload, unwrap } from "./format.ts";

/** One input's job. */
export interface Order {
  readonly id: string;
  readonly payload: Payload;
}

/** A queue, as a submitter uses it. */
export interface Jobs {
  /** Adds those that are not there yet. */
  add(orders: readonly Order[], signal: AbortSignal): Promise<void>;
  look(orders: readonly Order[]): Promise<(Reply | "unfinished" | "missing")[]>;
  /** Removes all but those that are running. */
  remove(orders: readonly Order[]): Promise<void>;
  /** Whether any worker is running a job. */
  isServed(): Promise<boolean>;
}

/** How many commands go to Redis together. */
export const CHUNK = 500;

/** A result that nobody collects is dropped after a week. */
const KEEP = { age: 7 * 24 * 3600 };

async function inChunks<T>(all: readonly T[], send: (chunk: T[]) => Promise<unknown>) {
  for (let i = 0; i < all.length; i += CHUNK) await send(all.slice(i, i + CHUNK));
}

/** The queue of a connection. It lives as long as the client. */
export function jobs({ client, name, options }: Connection): Jobs {
  const queue = new Queue(name, {
    ...options,
    // BullMQ copies each result into a stream of events, which nobody here reads.
    streams: { events: { maxLen: 0 } },
    defaultJobOptions: { removeOnComplete: KEEP, removeOnFail: KEEP },
  });
  // Whatever matters also rejects the command that it befalls.
  queue.on("error", () => {});

  // `getJob` would fetch the whole input again at every look.
  async function look({ id }: Order): Promise<Reply | "unfinished" | "missing"> {
    const fields = ["timestamp", "finishedOn", "returnvalue", "failedReason"];
    const [added, finished, returned, reason] = await client.hmget(queue.toKey(id), ...fields);
    if (!finished) return added ? "unfinished" : "missing";
    try {
      return returned
        ? unwrap(JSON.parse(returned)) as Reply
        : failure(`No worker could finish it: ${reason}`);
    } catch (error) {
      return failure(error);
    }
  }

  const toJob = ({ id, payload }: Order) => ({ name: "input", data: payload, opts: { jobId: id } });
  return {
    add: (orders, signal) =>
      inChunks(orders, (chunk) => {
        signal.throwIfAborted();
        return queue.addBulk(chunk.map(toJob));
      }),
    look: (orders) => Promise.all(orders.map(look)),
    async remove(orders): Promise<void> {
      await inChunks(orders, (chunk) => Promise.all(chunk.map(({ id }) => queue.remove(id))));
      await client.del(queue.toKey("events"));
    },
    isServed: async () => await queue.getActiveCount() > 0,
  };
}
