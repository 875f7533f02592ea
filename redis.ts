/**
 * Batches across machines, on BullMQ over Redis. `mod.ts` never loads this.
 *
 * @module
 */

export { joinQueue, type JoinQueueOptions, type QueueWorker } from "./batch/queue/join.ts";
export { batch, type RedisBatchOptions } from "./batch/queue/submit.ts";
