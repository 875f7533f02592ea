// What `--record` makes: the scene through a camera, beside a panel for each sense.

import {
  camera,
  type CameraOptions,
  dashboard,
  type Frame,
  type HearingEntry,
  microphone,
  openRecorder,
  overview,
  type Recorder,
  type State,
  type World,
} from "../../mod.ts";

/**
 * What `--record` makes of one run.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { world } from "@cortex/cortex";
 * import { type RecordOptions, simulationScript } from "@cortex/cortex/script";
 *
 * const fromAbove: RecordOptions<object> = { camera: { position: [0, 5, 1], lookAt: [0, 0, 0] } };
 * await simulationScript({ about: "Looks down.", frames: 2 }, async (_, show) => {
 *   assert.equal((await Array.fromAsync(show(world([]), fromAbove))).length, 2);
 * });
 * ```
 */
export interface RecordOptions<Readings> {
  /** The heading over the panels. */
  readonly title?: string;
  /** Default an overview of the world, 640 × 360. */
  readonly camera?: CameraOptions;
  /** The ear, or two, to record. Default a microphone at the camera. */
  readonly sound?: (frame: Frame<Readings>) => HearingEntry | readonly HearingEntry[];
}

/** Adds one frame to a recording. */
export type AddFrame<Readings> = (
  frame: Frame<Readings>,
  state: State,
  caption: string,
) => Promise<void>;

/** One recording of all the runs that a script shows, one after another. */
export interface ScriptRecording extends AsyncDisposable {
  startRun<Readings extends object>(
    world: World,
    options: RecordOptions<Readings>,
  ): Promise<AddFrame<Readings>>;
  finish(): Promise<void>;
}

/** The scene as scripts show it. */
export function sceneCamera(world: World, chosen?: CameraOptions): CameraOptions {
  const isPlaced = chosen?.position !== undefined || chosen?.follow !== undefined;
  const look = { width: 640, height: 360, shadows: true, antialias: true };
  return { ...look, ...!isPlaced && overview(world), ...chosen };
}

/** Throws now, not after a script's long preparations, if the recording cannot be made. */
export async function openScriptRecording(
  path: string,
  isSceneOnly: boolean,
): Promise<ScriptRecording> {
  // The frame rate is not known until a world is shown, so this recorder is only a trial.
  await (await openRecorder(path, { fps: 60 }))[Symbol.asyncDispose]();
  let recorder: Recorder | undefined;

  return {
    async startRun(world, { title, camera: chosen, sound }) {
      const output = recorder ??= await openRecorder(path, world);
      const options = sceneCamera(world, chosen);
      const scene = camera(options);
      const listen = microphone({
        position: options.position ?? [5, 3, 5],
        follow: options.follow,
      });
      const shown: Record<string, unknown> = {};

      return (frame, state, caption) => {
        for (const [name, reading] of Object.entries(frame.senses)) {
          // An eye that looks on every nth frame keeps its picture between them.
          if (!isEmpty(reading) || !isVision(shown[name])) shown[name] = reading;
        }
        const picture = isSceneOnly
          ? scene(state)
          : dashboard({ ...frame, senses: { "": scene(state), ...shown } }, { title, caption });
        return output.add(picture, sound ? sound(frame) : listen(state));
      };
    },
    async finish(): Promise<void> {
      if (!recorder) throw new Error(`There was no run to record in "${path}".`);
      await recorder.finish();
    },
    [Symbol.asyncDispose]: async () => await recorder?.[Symbol.asyncDispose](),
  };
}

const isEmpty = (reading: unknown): boolean => Array.isArray(reading) && reading.length === 0;
const isVision = (reading: unknown): boolean => Array.isArray(reading) && !!reading[0]?.channel;
