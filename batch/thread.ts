import { cannotLoad } from "./experiment.ts";
import { abortable } from "./progress.ts";
import { failure, type Reply } from "./result.ts";
// This import also puts the worker's script into the tarball, which holds only imported modules.
import { type Setup, THREAD_NAME } from "./thread_main.ts";

/** A Web Worker that runs one input at a time. It starts when needed, and anew after a crash. */
export interface Thread {
  /** Rejects only if the experiment cannot be loaded, or the signal aborts. */
  run(input: unknown, signal: AbortSignal): Promise<Reply>;
  /** Loads the experiment ahead of the first input. */
  start(): Promise<void>;
  stop(): void;
}

/** A thread for an experiment, which may spend `timeout` seconds on each input. */
export function thread(experiment: URL, timeout?: number): Thread {
  if ((self as { name?: string }).name === THREAD_NAME) {
    throw new Error(
      "An experiment cannot start a batch of its own. If one file is both the experiment and " +
        "the script, put the call under `if (import.meta.main)`.",
    );
  }
  let worker: Worker | undefined;
  let answer: (reply: Reply) => void = () => {};

  function stop(): void {
    worker?.terminate();
    worker = undefined;
  }

  function crash(error: unknown): void {
    stop();
    answer(failure(error));
  }

  function ask(message: unknown): Promise<Reply> {
    return new Promise((resolve) => {
      answer = resolve;
      try {
        worker!.postMessage(message);
      } catch (notPlainData) {
        resolve(failure(notPlainData));
      }
    });
  }

  async function start(): Promise<void> {
    if (worker) return;
    // `deno pack` rewrites the extension in import.meta.resolve, but not in `new URL`.
    const script = import.meta.resolve("./thread_main.ts");
    worker = new Worker(script, { type: "module", name: THREAD_NAME });
    worker.onmessage = ({ data }) => answer(data);
    worker.onerror = (event) => {
      event.preventDefault();
      crash(event.message);
    };
    const loaded = await ask({ url: experiment.href, timeout } satisfies Setup);
    if (loaded.ok) return;
    stop();
    throw cannotLoad(experiment, loaded.error.message);
  }

  async function run(input: unknown, signal: AbortSignal): Promise<Reply> {
    signal.throwIfAborted();
    let timer: ReturnType<typeof setTimeout> | undefined;
    try {
      await abortable(start(), signal);
      if (timeout !== undefined) {
        const message = `The experiment ran for longer than its timeout of ${timeout} s.`;
        timer = setTimeout(() => crash(new DOMException(message, "TimeoutError")), timeout * 1000);
      }
      return await abortable(ask(input), signal);
    } catch (error) {
      stop();
      throw error;
    } finally {
      clearTimeout(timer);
    }
  }

  return { run, start, stop };
}
