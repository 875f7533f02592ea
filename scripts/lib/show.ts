import {
  type Frame,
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
import type { Direction, Film } from "./film.ts";
import { clearProgress, progress } from "./progress.ts";

/** What a script says about a run that it shows. `frames` defaults to the flag's. */
export type ShowOptions<S extends Senses> =
  & Pick<WatchOptions<S>, "frames" | "senses" | "act" | "keys" | "caption">
  & Direction<Readings<S>>;

/**
 * `run`, but it also records, serves the viewer and shows progress, as the flags ask. Several runs
 * follow one another in the same recording and the same page. A replay is of the first alone.
 */
export type Show = <S extends Senses = Record<never, never>>(
  world: World,
  options?: ShowOptions<S>,
) => AsyncGenerator<Frame<Readings<S>>, void>;

/** What the flags ask for. */
interface Wanted {
  readonly frames: number;
  readonly film?: Film;
  readonly replay?: Replay;
  readonly viewer: false | Pick<WatchOptions, "port" | "saveReplay">;
}

/** The extra sense that lends the film each state. It reads `undefined`, so it has no panel. */
const SPY = " state";

/** The `show` of one script. */
export function presenter({ frames, film, replay, viewer }: Wanted): Show {
  let runs = 0;
  let port = viewer ? viewer.port : undefined;

  function onListen(url: string): void {
    clearProgress();
    if (runs === 1) console.error(`Open ${url} to watch. Ctrl-C stops.`);
    port = Number(new URL(url).port || 80);
  }

  return async function* <S extends Senses>(world: World, options: ShowOptions<S> = {}) {
    const isFirst = ++runs === 1;
    const { sound: _, ...shown } = options;
    const replayed = isFirst ? replay : undefined;
    const count = Math.min(shown.frames ?? frames, replayed ? frames : Infinity);
    const shoot = await film?.take(world, options);
    let state: State, caption = "";
    const common = {
      frames: count,
      senses: { ...shown.senses, [SPY]: (now: State) => void (state = now) } as unknown as S,
      act: replayed ? replayProgram(replayed, shown) : shown.act,
    };
    const saveReplay = viewer && isFirst ? viewer.saveReplay : undefined;
    const source = viewer
      ? watch(world, { ...shown, ...common, port, saveReplay, onListen, caption: () => caption })
      : run(world, common);

    using bar = progress(film ? "recording" : "simulating", count);
    let done = 0;
    for await (const frame of source) {
      delete (frame.senses as Record<string, unknown>)[SPY];
      yield frame;
      caption = (typeof shown.caption === "function" ? shown.caption(frame) : shown.caption) ?? "";
      await shoot?.(frame, state!, caption);
      if (!viewer) bar.update(++done);
    }
  };
}
