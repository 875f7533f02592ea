// What runs inside each Web Worker. The first message names the experiment and each later one is
// an input. Every message gets one `Reply`.

import { loadEnginesOf } from "./input_engines.ts";
import { failure, type Reply } from "./result.ts";

/** The name of every worker that runs an experiment. */
export const THREAD_NAME = "cortex-batch";

interface WorkerScope {
  postMessage(reply: Reply): void;
  addEventListener(type: "message", listener: (event: MessageEvent) => void): void;
  close(): void;
}

/** The first message to a worker. */
export interface Setup {
  readonly url: string;
  readonly timeout?: number;
}

type Experiment = (input: unknown) => unknown;

async function load({ url, timeout }: Setup): Promise<Experiment> {
  const { default: experiment } = await import(url);
  if (typeof experiment !== "function") {
    throw new TypeError("It has no default function. Write `export default function (input) {…}`.");
  }
  if (timeout === undefined) return experiment;
  // Deno's `terminate` cannot break into a busy loop, but `node:vm` can. By the time it does, the
  // parent has reported the timeout and given this worker up.
  const { runInNewContext } = await import("node:vm");
  const limit = { timeout: Math.ceil(1000 * (timeout + 1)) };
  return (input) => runInNewContext("experiment(input)", { experiment, input }, limit);
}

function serve(scope: WorkerScope): void {
  // These end a worker without a word to its parent, which would wait for ever.
  Deno.exit = scope.close = (): never => {
    throw new Error("An experiment must return or throw, but it called Deno.exit() or close().");
  };

  let experiment: Experiment | undefined;
  scope.addEventListener("message", async ({ data }) => {
    try {
      let value;
      if (experiment) {
        await loadEnginesOf(data);
        value = await experiment(data);
      } else experiment = await load(data);
      scope.postMessage({ ok: true, value });
    } catch (error) {
      scope.postMessage(failure(error));
    }
  });
}

if (import.meta.main) serve(self as unknown as WorkerScope);
