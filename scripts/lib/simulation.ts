// The one way in which a script runs a simulation, so that all take the same flags.

import { loadReplay } from "../../mod.ts";
import { openFilm } from "./film.ts";
import { type Flags, type Usage, UsageError, type Values } from "./flags.ts";
import { clearProgress } from "./progress.ts";
import { script } from "./script.ts";
import { presenter, type Show } from "./show.ts";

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

/** The shared flags. `frames` is `Infinity` in a viewer that was given no limit. */
type SimulationValues = Values<typeof FLAGS> & { readonly frames: number };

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
    await using film = record ? await openFilm(record, given["scene-only"]) : undefined;

    const show = presenter({ frames, film, replay, viewer: view && { port, saveReplay } });
    await main({ ...typed, frames } as Values<F> & SimulationValues, show);
    if (!film) return;
    await film.finish();
    clearProgress();
    console.error(`Wrote ${record}`);
  });
}
