import * as check from "../model/check.ts";
import { type BatchResult, type Reply, toResult } from "./result.ts";

/**
 * How to follow and cancel a batch.
 *
 * @example
 * ```ts
 * import type { BatchOptions } from "@cortex/cortex";
 *
 * const options: BatchOptions<number> = {
 *   signal: new AbortController().signal,
 *   onProgress: ({ done, total }) => console.log(`${done} of ${total}`),
 * };
 * ```
 */
export interface BatchOptions<Output> {
  /** Stops the work, and rejects the call with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Called once for each input, in the order they finish. A throw here cancels the batch. */
  readonly onProgress?: (progress: {
    readonly done: number;
    readonly total: number;
    /** Which input has just finished. */
    readonly index: number;
    readonly result: BatchResult<Output>;
  }) => void;
}

/** The keys of `BatchOptions`. */
export const BATCH_OPTIONS: readonly string[] = ["signal", "onProgress"];

/** The inputs of one batch, and their results so far. */
export interface Tally<Output> {
  readonly inputs: readonly unknown[];
  readonly results: BatchResult<Output>[];
  record(index: number, reply: Reply): void;
}

/** Checks what a batch was given, and starts to count its results. */
export function tally<Output>(
  given: Iterable<unknown>,
  { signal, onProgress }: BatchOptions<Output>,
): Tally<Output> {
  if (typeof given !== "object" || typeof given?.[Symbol.iterator] !== "function") {
    throw check.invalid("The inputs of a batch", "a list", given);
  }
  if (onProgress !== undefined && typeof onProgress !== "function") {
    throw check.invalid("onProgress", "a function", onProgress);
  }
  if (signal !== undefined && !(signal instanceof AbortSignal)) {
    throw check.invalid("signal", "an AbortSignal, such as `controller.signal`", signal);
  }
  signal?.throwIfAborted();

  const inputs = [...given];
  const results = new Array<BatchResult<Output>>(inputs.length);
  let done = 0;
  function record(index: number, reply: Reply): void {
    signal?.throwIfAborted();
    const result = results[index] = toResult<Output>(reply);
    onProgress?.({ done: ++done, total: inputs.length, index, result });
  }
  return { inputs, results, record };
}

/** Settles as `work` does, unless the signal aborts first. */
export function abortable<T>(work: Promise<T>, signal?: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = () => reject(signal?.reason);
    if (signal?.aborted) abort();
    signal?.addEventListener("abort", abort);
    work.then(resolve, reject).finally(() => signal?.removeEventListener("abort", abort));
  });
}
