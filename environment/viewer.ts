// The live viewer, for episodes that the caller steps.

import * as check from "../model/check.ts";
import type { State } from "../physics/state.ts";
import type { CameraOptions } from "../senses/camera.ts";
import { Pacer } from "../view/live/pacer.ts";
import { servePage } from "../view/live/server.ts";
import { Session } from "../view/live/session.ts";
import { helloMessage } from "../view/live/hello.ts";
import type { SenseReadings } from "./observation.ts";
import type { EnvironmentViewer } from "./types.ts";

/** Serves one page for all episodes, which shows whatever `present` gives. */
export function openViewer(
  camera: CameraOptions,
  port: number,
  present: () => { readonly state: State; readonly readings: SenseReadings },
): EnvironmentViewer {
  check.whole("The viewer's port", port, 0, 65535);
  const first = present().state;
  const pacer = new Pacer(first.fps, { speed: 1, paused: false, awaitsPage: false });
  const session = new Session(helloMessage({ camera }, first), pacer, first);
  const server = servePage(port, (socket) => session.admit(socket));
  return {
    url: server.url,
    async show(): Promise<void> {
      const { state, readings } = present();
      session.advance({ index: state.index, time: state.time, senses: readings }, state);
      session.refresh();
      await pacer.due();
    },
    async [Symbol.asyncDispose](): Promise<void> {
      await session.end();
      await server.stop();
    },
  };
}
