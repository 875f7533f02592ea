import { setTimeout as sleep } from "node:timers/promises";
import { type Job, Worker } from "./deps.ts";
import type { Payload } from "./format.ts";

/** The pause before asking Redis again after a failure. */
export const RETRY_MS = 1000;

type PayloadJob = Job<Payload, Payload>;

/** BullMQ's worker, with two of its faults worked around. */
export class JobWorker extends Worker<Payload, Payload> {
  /** Jobs that are being taken, run or handed in. */
  readonly #busy = new Set<Promise<unknown>>();

  #track<T>(work: Promise<T>): Promise<T> {
    this.#busy.add(work);
    return work.finally(() => this.#busy.delete(work));
  }

  /** BullMQ would ask again at once when Redis refuses, as it does when its memory is full. */
  protected override async moveToActive(token: string, name?: string): Promise<PayloadJob> {
    // BullMQ's own method gives nothing too when there is no job, whatever its type says.
    if (this.isPaused()) return undefined as never;
    try {
      return await this.#track(super.moveToActive(token, name));
    } catch (error) {
      if (!this.closing) await sleep(RETRY_MS);
      throw error;
    }
  }

  override processJob(...args: Parameters<Worker["processJob"]>): Promise<void | PayloadJob> {
    return this.#track(super.processJob(...args));
  }

  /**
   * Takes no more jobs, and waits until those it has are handed in. `close(false)` would do that,
   * but on a cluster it can reconnect while it waits for its connection to end, and never return.
   */
  async finishJobs(): Promise<void> {
    await this.pause(true);
    do {
      await Promise.allSettled(this.#busy);
      // A job that has just been taken starts a few promises later.
      await sleep(0);
    } while (this.#busy.size > 0);
  }
}
