import {
  type Frame,
  loadReplay,
  type Readings,
  type Replay,
  replayProgram,
  run,
  type Senses,
  type State,
  watch,
  type WatchOptions,
  type World,
} from "../../mod.ts";
import type { RecordOptions, ScriptRecording } from "./film.ts";
import { clearProgress, progress } from "./progress.ts";

/**
 * What a script says about a run that it shows. `frames` defaults to the flag's.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { world } from "@cortex/cortex";
 * import { type ShowOptions, simulationScript } from "@cortex/cortex/script";
 *
 * const brief: ShowOptions<Record<never, never>> = { frames: 3, caption: "Warming up" };
 * await simulationScript({ about: "Waits.", frames: 60 }, async (_, show) => {
 *   assert.equal((await Array.fromAsync(show(world([]), brief))).length, 3);
 * });
 * ```
 */
export type ShowOptions<S extends Senses> =
  & Pick<WatchOptions<S>, "frames" | "senses" | "act" | "keys" | "caption">
  & RecordOptions<Readings<S>>;

/**
 * `run`, but it also records, serves the viewer and shows progress, as the flags ask. Several runs
 * follow one another in the same recording and the same page. Each has its own replay file.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { world } from "@cortex/cortex";
 * import { type Show, simulationScript } from "@cortex/cortex/script";
 *
 * const count = async (show: Show) => (await Array.fromAsync(show(world([])))).length;
 * await simulationScript({ about: "Waits.", frames: 5 }, async (_, show) => {
 *   assert.equal(await count(show), 5);
 * });
 * ```
 */
export type Show = <S extends Senses = Record<never, never>>(
  world: World,
  options?: ShowOptions<S>,
) => AsyncGenerator<Frame<Readings<S>>, void>;

/** What the flags ask for. */
interface Requested {
  readonly frames: number;
  readonly recording?: ScriptRecording;
  /** The first run's replay file, and the most frames to take from it or any other. */
  readonly replay?: { readonly path: string; readonly frames: number };
  readonly viewer: false | Pick<WatchOptions, "port" | "saveReplay">;
}

/** The extra sense that gives the recording each state. It reads `undefined`, so it has no panel. */
const STATE_SENSE = " state";

/** The replay file of a script's nth run: `keys.json`, `keys-2.json`, `keys-3.json`, … */
function numbered(path: string, n: number): string {
  return n === 1 ? path : path.replace(/(\.json)?$/i, `-${n}$1`);
}

/** The replay of the nth run. There is none if the script was stopped before that. */
function replayOf(path: string, n: number): Promise<Replay | undefined> {
  return loadReplay(numbered(path, n)).catch((error) => {
    if (error.cause instanceof Deno.errors.NotFound) return undefined;
    throw error;
  });
}

/** The `show` of one script. */
export function createShow({ frames, recording, replay, viewer }: Requested): Show {
  let runs = 0;
  let port = viewer ? viewer.port : undefined;

  function onListen(url: string): void {
    clearProgress();
    if (runs === 1) console.error(`Open ${url} to watch. Ctrl-C stops.`);
    port = Number(new URL(url).port || 80);
  }

  return async function* <S extends Senses>(world: World, options: ShowOptions<S> = {}) {
    const n = ++runs;
    const { sound: _, ...shown } = options;
    const replayed = replay && await replayOf(replay.path, n);
    const count = replayed
      ? Math.min(shown.frames ?? Infinity, replay.frames, replayed.frames)
      : shown.frames ?? frames;
    const addFrame = await recording?.startRun(world, options);
    let state: State, caption = "";
    const common = {
      frames: count,
      senses: {
        ...shown.senses,
        [STATE_SENSE]: (now: State) => void (state = now),
      } as unknown as S,
      act: replayed ? replayProgram(replayed, shown) : shown.act,
    };
    const saveReplay = viewer && viewer.saveReplay ? numbered(viewer.saveReplay, n) : undefined;
    const source = viewer
      ? watch(world, { ...shown, ...common, port, saveReplay, onListen, caption: () => caption })
      : run(world, common);

    using bar = progress(recording ? "recording" : "simulating", count);
    let done = 0;
    for await (const frame of source) {
      delete (frame.senses as Record<string, unknown>)[STATE_SENSE];
      yield frame;
      caption = (typeof shown.caption === "function" ? shown.caption(frame) : shown.caption) ?? "";
      await addFrame?.(frame, state!, caption);
      if (!viewer) bar.update(++done);
    }
  };
}
