/**
 * Batches across machines, on BullMQ over Redis. `mod.ts` never loads this.
 *
 * @module
 */

export type { QueueOptions } from "./batch/queue/address.ts";
export { joinQueue, type JoinQueueOptions, type QueueWorker } from "./batch/queue/join.ts";
export { batch, type RedisBatchOptions } from "./batch/queue/submit.ts";
