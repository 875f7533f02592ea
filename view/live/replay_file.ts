import * as check from "../../model/check.ts";

const FORMAT = "cortex-replay";
const VERSION = 1;

/** One thing done by hand: a key, a muscle's slider, or the switch that mutes the script. */
export type Input =
  | { readonly key: string; readonly pressed: boolean }
  | { readonly body: string; readonly muscle: string; readonly neurons: number }
  | { readonly script: boolean };

/**
 * What was done by hand in the viewer, and at which frames.
 *
 * @example
 * ```ts
 * import { loadReplay, type Replay } from "@cortex/cortex";
 *
 * const saved: Replay = await loadReplay("fixtures/replays/v1.json");
 * console.log(`${saved.inputs.length} inputs in ${saved.frames / saved.fps} s`);
 * ```
 */
export interface Replay {
  readonly fps: number;
  /** How many frames the run had. */
  readonly frames: number;
  /** Each took effect in the step after its `frame`. */
  readonly inputs: readonly (Input & { readonly frame: number })[];
}

/** A clean copy of `value`, if it is an input. */
export function asInput(value: unknown): Input | undefined {
  const { key, pressed, body, muscle, neurons, script } = Object(value);
  if (typeof key === "string" && typeof pressed === "boolean") return { key, pressed };
  if (typeof body === "string" && typeof muscle === "string" && Number.isInteger(neurons)) {
    return { body, muscle, neurons };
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
      if (!input) throw check.invalid(`Input ${i}`, "a key, a muscle or a script switch", found);
      return { frame: check.whole(`The frame of input ${i}`, found.frame, 0), ...input };
    }),
  };
}

/**
 * Reads a replay that the viewer saved, for `replayProgram`.
 *
 * @example
 * ```ts
 * import { loadReplay } from "@cortex/cortex";
 *
 * const saved = await loadReplay("fixtures/replays/v1.json");
 * ```
 */
export async function loadReplay(path: string | URL): Promise<Replay> {
  try {
    return parseReplay(await Deno.readTextFile(path));
  } catch (cause) {
    const reason = cause instanceof Deno.errors.NotCapable
      ? `Run Deno with --allow-read=${path instanceof URL ? path.pathname : path}`
      : `${cause instanceof SyntaxError ? "It is damaged: " : ""}${(cause as Error).message}`;
    throw new Error(`Cannot load the replay "${path}". ${reason}`, { cause });
  }
}
