// Lends this machine's cores to the batches that are submitted for one experiment.

import { importCluster } from "./lib/cluster.ts";
import { UsageError } from "./lib/flags.ts";
import { script } from "./lib/script.ts";

await script({
  about: "Joins a queue on Redis and runs EXPERIMENT, a module's path or URL, on its inputs.\n" +
    "Ctrl-C finishes the running jobs and leaves; a second Ctrl-C leaves at once.",
  args: ["EXPERIMENT"],
  flags: {
    redis: { type: "string", value: "URL", help: "The server, as redis://host:port (required)" },
    queue: { type: "string", value: "NAME", help: "The `queue` that the submitter gave, if any" },
    workers: { type: "integer", min: 1, help: "Inputs to run at once (default one for each core)" },
    timeout: { type: "number", value: "SECONDS", help: "Fail an input that runs for longer" },
    lease: {
      type: "number",
      value: "SECONDS",
      default: 15,
      min: 1,
      help: "Silence after which other workers take over this one's jobs",
    },
  },
}, async ({ args: [experiment], redis, ...options }) => {
  if (redis === undefined) throw new UsageError("--redis is missing.");
  const { joinQueue } = await importCluster();
  const worker = await joinQueue(experiment, { redis, ...options });

  let isLeaving = false;
  async function leave(): Promise<void> {
    if (isLeaving) Deno.exit(130);
    isLeaving = true;
    console.log("Finishing the running jobs.");
    await worker.close();
    Deno.exit(0);
  }
  Deno.addSignalListener("SIGINT", leave);
  if (Deno.build.os !== "windows") Deno.addSignalListener("SIGTERM", leave);
  console.log(`Running ${experiment} for the queue ${worker.queue}.`);
});
