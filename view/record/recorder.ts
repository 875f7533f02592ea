import * as check from "../../model/check.ts";
import type { Image } from "../../model/media/media.ts";
import type { HearingEntry } from "../../model/scene/readings.ts";
import { haltIfInterrupted, onInterrupt } from "../../recording/disk/interrupt.ts";
import { drawPicture } from "../draw/picture.ts";
import { view } from "../view.ts";
import { type Destination, openDestination } from "./destination.ts";
import { checkSound, soundTrack } from "./sound_track.ts";

/**
 * A recording in progress. If it is disposed of before `finish`, as when the loop throws, what it
 * has is kept without replacing an earlier recording.
 *
 * @example
 * ```ts
 * import type { Image, Recorder } from "@cortex/cortex";
 *
 * async function holdStill(recorder: Recorder, picture: Image, frames: number) {
 *   for (let i = 0; i < frames; i++) await recorder.add(picture);
 * }
 * ```
 */
export interface Recorder extends AsyncDisposable {
  /**
   * Adds one frame: an image, or anything else that `view` draws, such as an eye's reading. An
   * empty reading repeats the last picture, and one of another size is fitted to the first.
   * `sound` is that frame's entry of one ear, or of two for stereo.
   */
  add(picture: unknown, sound?: HearingEntry | readonly HearingEntry[]): Promise<void>;
  /** Completes the recording and puts it in place of any earlier one. */
  finish(): Promise<void>;
}

/**
 * Starts a recording. A name that ends in `.mp4`, `.webm` or `.gif` makes a video with ffmpeg; one
 * with no ending, or "/", makes a folder of PNGs and a WAV. It throws at once if ffmpeg is missing
 * or the path cannot be written. Ctrl-C finishes the recording and then ends the process, unless
 * `finishOnInterrupt` is false.
 *
 * @param path A video file, which needs ffmpeg, or a folder for PNGs and a WAV.
 * @param world The world of the run, for its frame rate and sample rate.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { camera, floor, openRecorder, run, sphere, world } from "@cortex/cortex";
 *
 * const drop = world([floor(), sphere(0.2, { position: [0, 1, 0] })]);
 * const scene = camera({ position: [0, 1, 3], lookAt: [0, 0.5, 0], width: 64, height: 48 });
 * const folder = await Deno.makeTempDir();
 *
 * await using recorder = await openRecorder(`${folder}/drop/`, drop);
 * for (const frame of run(drop, { frames: 5, senses: { scene } })) {
 *   await recorder.add(frame.senses.scene);
 * }
 * await recorder.finish();
 * assert.equal([...Deno.readDirSync(`${folder}/drop`)].length, 5);
 * await Deno.remove(folder, { recursive: true });
 * ```
 */
export async function openRecorder(
  path: string,
  world: { readonly fps: number },
  options: { readonly finishOnInterrupt?: boolean } = {},
): Promise<Recorder> {
  check.knownOptions("openRecorder", options, ["finishOnInterrupt"]);
  const fps = check.positive("The fps in openRecorder(path, { fps })", world?.fps);
  const destination = await openDestination(check.name("The path of a recording", path));
  const take = startTake(destination, fps);
  let ending: Promise<string | undefined> | undefined;

  const end = (how: Placement): Promise<string | undefined> =>
    ending ??= take.end(how).finally(stopListening);
  const stopListening = options.finishOnInterrupt === false
    ? () => {}
    : onInterrupt(() => end("replaceWith"));

  return {
    async add(picture, sound): Promise<void> {
      await haltIfInterrupted();
      if (ending) throw new Error(`The recording "${path}" is already finished.`);
      await take.add(picture, checkSound(sound, fps));
    },
    async finish(): Promise<void> {
      if (!await end("replaceWith")) throw new Error(`No frame was added to "${path}".`);
    },
    async [Symbol.asyncDispose](): Promise<void> {
      // A throw from here would hide the error that ended the loop.
      const kept = !ending && await end("keepBeside").catch(({ message }) => console.warn(message));
      if (kept) console.warn(`The recording was not finished. What it had is in "${kept}".`);
    },
  };
}

type Placement = "replaceWith" | "keepBeside";

interface Take {
  add(picture: unknown, ears: readonly HearingEntry[]): Promise<void>;
  /** Gives where the recording went, or nothing if it had no frame. */
  end(how: Placement): Promise<string | undefined>;
}

/** Keeps pictures and sound in step, and in order even if the caller does not wait. */
function startTake(destination: Destination, fps: number): Take {
  const { draft, format } = destination;
  const encoder = format.encoder(draft.folder, fps);
  const wav = `${draft.folder}/sound.wav`;
  const track = soundTrack(wav, fps);
  let queue = Promise.resolve();
  let last: Image | undefined;
  let frames = 0;

  return {
    add(picture, ears): Promise<void> {
      const isEmpty = Array.isArray(picture) && picture.length === 0;
      if (picture == null) throw check.invalid("A recorded picture", "an image", picture);
      const image = isEmpty && last ? last : fitted(view(picture), last);
      track.add(frames, ears);
      frames++;
      last = image;
      return queue = queue.then(() => encoder.add(image));
    },
    async end(how): Promise<string | undefined> {
      using _ = draft;
      const sound = track.close(frames) ? wav : undefined;
      await queue;
      if (frames === 0) return;
      const recording = await encoder.finish(sound);
      return await destination[how](recording).catch((cause) => {
        draft.keep();
        const problem = `The recording is in "${recording}" and cannot be moved. ${cause.message}`;
        throw new Error(problem, { cause });
      });
    },
  };
}

/** `image` at the size of `model`, at its top so that a dashboard that gets shorter stays put. */
function fitted(image: Image, model: Image = image): Image {
  if (image.width === model.width && image.height === model.height) return image;
  const zoom = Math.min(model.width / image.width, model.height / image.height);
  const [width, height] = [image.width * zoom, image.height * zoom];
  const [x, y] = [(model.width - width) / 2, 0];
  return drawPicture(model.width, model.height, [{ type: "image", image, x, y, width, height }]);
}
