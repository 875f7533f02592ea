/**
 * The entry point for clusters. Its packages read the environment as they load, and Deno would
 * fetch them at start-up for a literal import, even in a run that never asks for Redis.
 */
export function importCluster(): Promise<typeof import("../../redis.ts")> {
  return import(import.meta.resolve("../../redis.ts"));
}
