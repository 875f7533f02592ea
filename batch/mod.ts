export { batch } from "./batch.ts";
export type { WorkerPoolOptions } from "./thread_pool.ts";
export type { BatchOptions } from "./progress.ts";
export type { BatchResult } from "./result.ts";
export { type WorkerPool, workerPool } from "./worker_pool.ts";
