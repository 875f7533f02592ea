import * as check from "../../model/check.ts";
import type { Frame } from "../../model/scene/readings.ts";
import type { World } from "../../model/scene/scene.ts";
import { type Readings, run, type Senses } from "../../physics/run.ts";
import type { State } from "../../physics/state.ts";
import { haltIfInterrupted, onInterrupt } from "../../recording/disk/interrupt.ts";
import { checkWritable, saveFile } from "../../recording/disk/save_file.ts";
import { Pacer } from "./pacer.ts";
import { servePage } from "./server.ts";
import { Session } from "./session.ts";
import { steering } from "./steering.ts";
import type { WatchOptions } from "./watch_options.ts";
import { helloMessage } from "./hello.ts";

/** The name of the extra sense through which the viewer gets each frame's state. */
const STATE = "\0state";

function announce(url: string): void {
  console.error(`Open ${url} to watch. Ctrl-C stops.`);
}

/** The frames of `watch`. */
export async function* watchedFrames<S extends Senses>(
  world: World,
  options: WatchOptions<S>,
): AsyncGenerator<Frame<Readings<S>>, void> {
  const { caption, saveReplay, onListen = announce } = options;
  const port = check.whole("The viewer's port", options.port ?? 0, 0, 65535);
  const steer = steering(options);
  const pacer = new Pacer(world?.fps, {
    speed: check.between("The viewer's speed", options.speed ?? 1, 0.001, Infinity),
    paused: options.paused ?? false,
    awaitsPage: options.waitForPage ?? true,
  });

  let effects: ReturnType<typeof steer>;
  let viewer: Viewer | undefined;
  let failure: string | undefined;
  const senses: Senses = { ...options.senses, [STATE]: (state: State) => state };
  try {
    for (const seen of run(world, { frames: options.frames, senses, act: () => effects })) {
      const { [STATE]: state, ...readings } = seen.senses as { [STATE]: State };
      const frame = { ...seen, senses: readings as Readings<S> };
      if (!viewer) {
        const session = new Session(helloMessage(options, state), pacer, state);
        viewer = openViewer(session, port, saveReplay);
        onListen(viewer.url);
      }
      const { session } = viewer;
      session.advance(frame, state);
      yield frame;

      session.caption = String((typeof caption === "function" ? caption(frame) : caption) ?? "");
      session.refresh();
      await pacer.due();
      await haltIfInterrupted();
      if (session.frames === options.frames) break;
      effects = steer(frame, session.inputs.take(state), session.inputs.isScriptOn);
    }
  } catch (error) {
    failure = String(error);
    throw error;
  } finally {
    await viewer?.close(failure);
  }
}

interface Viewer {
  readonly session: Session;
  readonly url: string;
  close(failure?: string): Promise<void>;
}

/** Serves a session until it is closed, by the run's end or by Ctrl-C. */
function openViewer(session: Session, port: number, replayPath?: string): Viewer {
  const replacesFile = replayPath !== undefined && checkWritable(replayPath);
  const server = servePage(port, (socket) => session.admit(socket));
  const stopListening = onInterrupt(() => close(undefined, true));
  let closing: Promise<void> | undefined;

  async function shutDown(failure: string | undefined, isInterrupted: boolean): Promise<void> {
    try {
      await session.end(failure);
      if (replayPath === undefined) return;
      const isEmpty = session.inputs.log.length === 0;
      if (isEmpty && replacesFile && (failure || isInterrupted)) {
        console.error(`Nothing was done by hand, so "${replayPath}" is left as it was.`);
      } else if (!isEmpty || !failure) await saveFile(replayPath, session.replay());
    } finally {
      stopListening();
      await server.stop();
    }
  }
  const close = (failure?: string, isInterrupted = false): Promise<void> =>
    closing ??= shutDown(failure, isInterrupted);
  return { session, url: server.url, close };
}
