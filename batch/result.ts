/**
 * What became of one input: the experiment's value, or the error that it threw.
 *
 * @example
 * ```ts
 * import type { BatchResult } from "@cortex/cortex";
 *
 * const distanceOrZero = (result: BatchResult<number>) => result.ok ? result.value : 0;
 * ```
 */
export type BatchResult<Output> =
  | { readonly ok: true; readonly value: Output }
  | { readonly ok: false; readonly error: Error };

/** A result as it travels. Cloning an `Error` would lose the name of a user's own class. */
export type Reply =
  | { readonly ok: true; readonly value: unknown }
  | { readonly ok: false; readonly error: Pick<Error, "name" | "message" | "stack"> };

/** The reply for anything thrown. */
export function failure(thrown: unknown): Reply {
  const { name, message, stack } = thrown instanceof Error
    ? thrown
    : new Error(typeof thrown === "string" ? thrown : Deno.inspect(thrown));
  return { ok: false, error: { name, message, stack } };
}

/** The result that a reply stands for. */
export function toResult<Output>(reply: Reply): BatchResult<Output> {
  if (reply.ok) return { ok: true, value: reply.value as Output };
  const { name, message, stack } = reply.error;
  const error = new Error(message);
  Object.defineProperty(error, "name", { value: name, writable: true, configurable: true });
  error.stack = stack;
  return { ok: false, error };
}
