// Where the trials run: on this machine's cores, or on a queue.

import { workerPool } from "../../mod.ts";
import { importCluster } from "../lib/cluster.ts";
import { progress } from "../lib/progress.ts";
import type { Evaluator } from "./generation.ts";

const TRIAL = import.meta.resolve("./trial.ts");

/** A evaluateAll that lasts as long as `stack`. With both options, these workers join the queue. */
export async function evaluate(
  stack: AsyncDisposableStack,
  { workers, redis }: { readonly workers?: number; readonly redis?: string },
): Promise<Evaluator> {
  let { map } = stack.use(workerPool<number>(TRIAL, { workers }));
  if (redis !== undefined) {
    const { batch, joinQueue } = await importCluster();
    if (workers !== undefined) stack.use(await joinQueue(TRIAL, { redis, workers }));
    map = (genomes, options) => batch(TRIAL, genomes, { ...options, redis });
  }
  return async (genomes) => {
    using bar = progress("trials", genomes.length);
    return await map(genomes, { onProgress: ({ done }) => bar.update(done) });
  };
}
