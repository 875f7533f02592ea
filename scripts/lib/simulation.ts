// The one way in which a script runs a simulation, so that all take the same flags.

import { loadReplay } from "../../mod.ts";
import { openScriptRecording } from "./film.ts";
import { type Flags, type Usage, UsageError, type Values } from "./flags.ts";
import { clearProgress } from "./progress.ts";
import { script } from "./script.ts";
import { createShow, type Show } from "./show.ts";

export type { Show, ShowOptions } from "./show.ts";

const FLAGS = {
  record: {
    type: "string",
    value: "FILE",
    help: "Record to a .mp4, .webm or .gif file, or a folder of PNGs",
  },
  "scene-only": { type: "boolean", help: "Record the scene without the senses' panels" },
  view: { type: "boolean", help: "Watch and steer in a browser" },
  port: { type: "integer", min: 0, max: 65535, help: "The viewer's port (default any free one)" },
  "save-replay": { type: "string", value: "FILE", help: "Save what is done by hand in the viewer" },
  replay: { type: "string", value: "FILE", help: "Do again what a saved replay holds" },
} as const satisfies Flags;

/**
 * The values of the flags that all simulations share.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { simulationScript, type SimulationValues } from "@cortex/cortex/script";
 *
 * const isWatched = ({ view, record }: SimulationValues) => view || record !== undefined;
 * await simulationScript({ about: "Waits.", frames: 5 }, (flags) => assert.ok(!isWatched(flags)));
 * ```
 */
export interface SimulationValues {
  /** How many frames to run. It is `Infinity` in a viewer that was given no limit. */
  readonly frames: number;
  /** The video, or folder of PNGs, to record to. */
  readonly record: string | undefined;
  /** Whether the recording leaves out the senses' panels. */
  readonly "scene-only": boolean;
  /** Whether the run is shown in a browser. */
  readonly view: boolean;
  /** The viewer's port. */
  readonly port: number | undefined;
  /** Where to save what is done by hand. */
  readonly "save-replay": string | undefined;
  /** The replay to play. */
  readonly replay: string | undefined;
}

function checkTogether(flags: Values<typeof FLAGS>): void {
  const needs = [["scene-only", "record"], ["port", "view"], ["save-replay", "view"]] as const;
  for (const [flag, needed] of needs) {
    const isGiven = flags[flag] !== undefined && flags[flag] !== false;
    if (isGiven && !flags[needed]) throw new UsageError(`--${flag} needs --${needed}.`);
  }
  if (flags.replay && flags["save-replay"]) {
    throw new UsageError("--replay and --save-replay do not go together.");
  }
}

/**
 * `script`, for one that simulates. It adds `--frames`, `--record`, `--view` and their kin, and
 * hands `main` the function through which to get the frames that the user should see.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { pose, sphere, world } from "@cortex/cortex";
 * import { simulationScript } from "@cortex/cortex/script";
 *
 * await simulationScript({ about: "Drops a ball.", frames: 30 }, async (_flags, show) => {
 *   const ball = sphere(0.1);
 *   const frames = await Array.fromAsync(show(world([ball]), { senses: { ball: pose(ball) } }));
 *   assert.ok(frames[29].senses.ball[0].position[1] < -1);
 * });
 * ```
 */
export function simulationScript<const F extends Flags = Record<never, never>>(
  usage: Usage<F> & { readonly frames: number },
  main: (flags: Values<F> & SimulationValues, show: Show) => unknown,
): Promise<void> {
  const help = `How many frames to run (default ${usage.frames}, or endless with --view)`;
  const common = { frames: { type: "integer", min: 1, help }, ...FLAGS } as const;

  return script({ ...usage, flags: { ...usage.flags, ...common } }, async (typed) => {
    const given = typed as Values<typeof common>;
    checkTogether(given);
    const { record, view, port, "save-replay": saveReplay } = given;
    const replay = given.replay
      ? { path: given.replay, frames: given.frames ?? Infinity }
      : undefined;
    const saved = replay && await loadReplay(replay.path);
    const frames = given.frames ?? saved?.frames ?? (view ? Infinity : usage.frames);
    await using recording = record
      ? await openScriptRecording(record, given["scene-only"])
      : undefined;

    const show = createShow({ frames, recording, replay, viewer: view && { port, saveReplay } });
    await main({ ...typed, frames } as Values<F> & SimulationValues, show);
    if (!recording) return;
    await recording.finish();
    clearProgress();
    console.error(`Wrote ${record}`);
  });
}
