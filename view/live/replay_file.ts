import * as check from "../../model/check.ts";
import { loadText } from "../../recording/disk/load_text.ts";

const FORMAT = "cortex-replay";
const VERSION = 1;

/** One thing done by hand: a key, a muscle's or motor's slider, or the script's mute switch. */
export type Input = WithoutFrame<Replay["inputs"][number]>;
type WithoutFrame<Each> = Each extends unknown ? Omit<Each, "frame"> : never;

/**
 * What was done by hand in the viewer, and at which frames.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { loadReplay, type Replay } from "@cortex/cortex";
 *
 * const saved: Replay = await loadReplay("fixtures/replays/v1.json");
 * assert.deepEqual(saved.inputs[0], { frame: 10, key: "f", pressed: true });
 * ```
 */
export interface Replay {
  /** That of the run's world. */
  readonly fps: number;
  /** How many frames the run had. */
  readonly frames: number;
  /** Each took effect in the step after its `frame`. */
  readonly inputs: readonly (
    & { readonly frame: number }
    & (
      | { readonly key: string; readonly pressed: boolean }
      | { readonly body: string; readonly muscle: string; readonly neurons: number }
      | { readonly body: string; readonly motor: string; readonly value: number }
      | { readonly script: boolean }
    )
  )[];
}

/** A clean copy of `found`, if it is an input. */
export function asInput(found: unknown): Input | undefined {
  const { key, pressed, body, muscle, neurons, motor, value, script } = Object(found);
  if (typeof key === "string" && typeof pressed === "boolean") return { key, pressed };
  if (typeof body === "string" && typeof muscle === "string" && Number.isInteger(neurons)) {
    return { body, muscle, neurons };
  }
  if (typeof body === "string" && typeof motor === "string" && Number.isFinite(value)) {
    // JSON writes −0 as 0, and a replay must hold exactly what the run was given.
    return { body, motor, value: value + 0 };
  }
  if (typeof script === "boolean") return { script };
}

/** A replay as JSON, with one input to a line. */
export function replayJson({ fps, frames, inputs }: Replay): string {
  const head = JSON.stringify({ format: FORMAT, version: VERSION, fps, frames }).slice(0, -1);
  return `${head},"inputs":[\n${inputs.map((input) => JSON.stringify(input)).join(",\n")}\n]}\n`;
}

function parseReplay(json: string): Replay {
  const { format, version, fps, frames, inputs } = Object(JSON.parse(json));
  if (format !== FORMAT) throw new Error("It is not a replay that the viewer saved.");
  if (check.whole("Its version", version, 1) > VERSION) {
    throw new Error(`It has version ${version}, and this Cortex reads ${VERSION}. Upgrade Cortex.`);
  }
  if (!Array.isArray(inputs)) throw check.invalid("Its inputs", "a list", inputs);
  return {
    fps: check.positive("Its fps", fps),
    frames: check.whole("Its number of frames", frames, 0),
    inputs: inputs.map((found, i) => {
      const input = asInput(found);
      if (!input) throw check.invalid(`Input ${i}`, "a key, a slider or a script switch", found);
      return { frame: check.whole(`The frame of input ${i}`, found.frame, 0), ...input };
    }),
  };
}

/**
 * Reads a replay that the viewer saved, for `replayProgram`.
 *
 * @throws If the file is missing, is not a replay, or is of a later version.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { loadReplay } from "@cortex/cortex";
 *
 * const saved = await loadReplay("fixtures/replays/v1.json");
 * assert.equal(saved.frames, 60);
 * ```
 */
export async function loadReplay(path: string | URL): Promise<Replay> {
  try {
    return parseReplay(await loadText(path));
  } catch (cause) {
    const reason = cause instanceof Deno.errors.NotCapable
      ? `Run Deno with --allow-read=${path instanceof URL ? path.pathname : path}`
      : `${cause instanceof SyntaxError ? "It is damaged: " : ""}${(cause as Error).message}`;
    throw new Error(`Cannot load the replay "${path}". ${reason}`, { cause });
  }
}
