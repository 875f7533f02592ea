// The packages behind `redis.ts`, pinned. Nothing that `mod.ts` loads may import this file.

export { type Job, Queue, Worker } from "npm:bullmq@6.7.12";
export { Redis } from "npm:ioredis@6.2.0";
export * as devalue from "npm:devalue@6.0.4";
