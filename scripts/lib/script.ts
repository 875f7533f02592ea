import { type Flags, helpText, parseFlags, type Usage, UsageError, type Values } from "./flags.ts";
import { clearProgress } from "./progress.ts";

/**
 * Runs a script's `main` with its checked flags, or prints its help. Any error ends the process
 * with one message and no stack trace: status 2 for a mistake in the flags, 1 for the rest.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { script } from "@cortex/cortex/script";
 *
 * await script({
 *   about: "Drops a ball.",
 *   flags: { height: { type: "number", min: 0, default: 2, help: "In metres" } },
 * }, ({ height }) => assert.equal(height, 2));
 * ```
 */
export async function script<const F extends Flags = Record<never, never>>(
  usage: Usage<F>,
  main: (flags: Values<F>) => unknown,
): Promise<void> {
  try {
    const flags = parseFlags(usage, Deno.args);
    if (flags !== "help") await main(flags);
    else console.log(helpText(Deno.mainModule.split("/").at(-1)!, usage));
  } catch (thrown) {
    // A failure to clean up must not hide the failure that came first.
    const error = thrown instanceof SuppressedError ? thrown.suppressed : thrown;
    const isUsage = error instanceof UsageError;
    clearProgress();
    console.error(
      `error: ${error instanceof Error ? error.message : error}${isUsage ? " See --help." : ""}`,
    );
    Deno.exit(isUsage ? 2 : 1);
  }
}
