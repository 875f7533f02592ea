// Ctrl-C would end the process at once. While files are open, it first lets them be finished.

const EXIT_CODES = { SIGINT: 130, SIGTERM: 143 };
const cleanups = new Set<() => Promise<unknown>>();
let isInterrupted = false;

const listeners = (Object.keys(EXIT_CODES) as (keyof typeof EXIT_CODES)[])
  .filter((signal) => signal === "SIGINT" || Deno.build.os !== "windows")
  .map((signal) => [signal, () => cleanUpAndExit(EXIT_CODES[signal])] as const);

async function cleanUpAndExit(code: number): Promise<void> {
  // A task runner passes on the signal that its child has already had, so a second one is ignored.
  if (isInterrupted) return;
  isInterrupted = true;
  for (const result of await Promise.allSettled([...cleanups].map((cleanup) => cleanup()))) {
    if (result.status === "rejected") console.error(result.reason.message);
  }
  Deno.exit(code);
}

/** Runs `cleanup` before Ctrl-C ends the process, until the function returned is called. */
export function onInterrupt(cleanup: () => Promise<unknown>): () => void {
  // A Web Worker cannot end the process, so a listener there would only disable Ctrl-C.
  if ("WorkerGlobalScope" in globalThis) return () => {};
  if (cleanups.size === 0) listeners.forEach((pair) => Deno.addSignalListener(...pair));
  cleanups.add(cleanup);
  return (): void => {
    if (!cleanups.delete(cleanup) || cleanups.size > 0 || isInterrupted) return;
    listeners.forEach((pair) => Deno.removeSignalListener(...pair));
  };
}

/** After Ctrl-C this never settles, which holds the caller's loop still until the process ends. */
export function haltIfInterrupted(): Promise<void> {
  return isInterrupted ? new Promise(() => {}) : Promise.resolve();
}
