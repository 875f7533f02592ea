import { setTimeout as sleep } from "node:timers/promises";
import * as check from "../model/check.ts";
import type { Frame } from "../model/scene/readings.ts";
import { explanation, filePath } from "./disk/errors.ts";
import { haltIfInterrupted, onInterrupt } from "./disk/interrupt.ts";
import { checkPlain } from "./plain.ts";
import { openWriter } from "./writer.ts";

/**
 * The options of `saveRecording`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { saveRecording, type SaveRecordingOptions } from "@cortex/cortex";
 *
 * const ownHandler: SaveRecordingOptions = { finishOnInterrupt: false };
 * const path = await Deno.makeTempFile();
 * await saveRecording(path, [{ index: 0, time: 0, senses: {} }], ownHandler);
 * assert.ok((await Deno.stat(path)).size > 0);
 * await Deno.remove(path);
 * ```
 */
export interface SaveRecordingOptions {
  /** Whether Ctrl-C and SIGTERM save the frames so far and then end the process. Default true. */
  readonly finishOnInterrupt?: boolean;
}

/** A run never waits, so the loop pauses this often to let a signal in. */
const PAUSE_EVERY_MS = 100;

/**
 * Writes a run's frames as a NumPy `.npz` file: one array a signal, frames first. Any sense that
 * gives plain data can be recorded. Frames go to the disk as they come, so memory stays flat, and
 * Ctrl-C keeps what was run. An earlier file stays as it is until the new one is complete.
 *
 * @param path Its folder is made if need be. Needs `--allow-read` and `--allow-write` there.
 * @param frames A run, a list of frames, or an async sequence of them.
 * @throws Before the run starts if the path cannot be written, or if a reading is not plain data.
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { loadRecording, pose, run, saveRecording, sphere, world } from "@cortex/cortex";
 *
 * const ball = sphere(0.1, { name: "ball" });
 * const frames = run(world([ball]), { frames: 60, senses: { ball: pose(ball) } });
 * const folder = await Deno.makeTempDir();
 * await saveRecording(`${folder}/fall.npz`, frames);
 * assert.equal((await loadRecording(`${folder}/fall.npz`)).length, 60);
 * await Deno.remove(folder, { recursive: true });
 * ```
 */
export async function saveRecording(
  path: string | URL,
  frames: Iterable<Frame<unknown>> | AsyncIterable<Frame<unknown>>,
  options: SaveRecordingOptions = {},
): Promise<void> {
  check.knownOptions("saveRecording", options, ["finishOnInterrupt"]);
  const target = filePath("The path of a recording", path);
  if (!(Symbol.iterator in Object(frames) || Symbol.asyncIterator in Object(frames))) {
    throw check.invalid("The frames of a recording", "a run or a list of frames", frames);
  }
  function explain(cause: unknown): never {
    const reason = explanation(target, cause, ["read", "write"]);
    throw new Error(`Cannot write the recording ${target}. ${reason}`, { cause });
  }
  using writer = await openWriter(target).catch(explain);
  // A list has been run already, so on Ctrl-C all of it is saved.
  const isList = Array.isArray(frames);
  let finishing: Promise<void> | undefined;
  const finish = (): Promise<void> => finishing ??= writer.finish().catch(explain);

  async function writeFrames(): Promise<void> {
    let pauseAt = 0;
    for await (const frame of frames) {
      if (!isList) await haltIfInterrupted();
      const checked = checkFrame(frame);
      try {
        writer.add(checked);
      } catch (cause) {
        explain(cause);
      }
      if (performance.now() < pauseAt) continue;
      await sleep(0);
      if (!isList) await haltIfInterrupted();
      pauseAt = performance.now() + PAUSE_EVERY_MS;
    }
    await finish();
    await sleep(0);
  }

  async function keepWhatWasRun(): Promise<void> {
    using _ = writer;
    if (isList) await writing;
    if (writer.length === 0) return;
    await finish();
    console.error(`Interrupted. ${target} has the ${writer.length} frames that were run.`);
  }

  const stopListening = options.finishOnInterrupt === false
    ? undefined
    : onInterrupt(keepWhatWasRun);
  const writing = writeFrames();
  await writing.finally(stopListening).finally(haltIfInterrupted);
}

function checkFrame(frame: Frame<unknown>): Frame<unknown> {
  const { index, time, senses } = frame ?? {};
  if (typeof index !== "number" || typeof time !== "number") {
    throw check.invalid("Each frame of a recording", "{ index, time, senses }", frame);
  }
  checkPlain(senses, [`frame ${index}'s senses`]);
  return { index, time, senses };
}
