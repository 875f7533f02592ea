// The packages behind `redis.ts`, pinned. Nothing that `mod.ts` loads may import this file.

// ioredis must come before BullMQ, whose optional peer it is. Under a dynamic import Deno would
// otherwise resolve BullMQ twice, and look for a second copy that it never made.
export { Cluster, Redis } from "npm:ioredis@6.2.0";
export { type Job, Queue, Worker } from "npm:bullmq@6.7.12";
export * as devalue from "npm:devalue@6.0.4";
