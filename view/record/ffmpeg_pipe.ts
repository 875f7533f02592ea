// Feeds pictures to ffmpeg from a thread of its own. A pipe takes only 64 kB at a time, and only
// while its thread is idle, so on the main thread each picture would hold up drawing the next.

import { once } from "node:events";
import { type MessagePort, Worker } from "node:worker_threads";
import { startFfmpeg } from "../../model/media/ffmpeg.ts";

/** A running ffmpeg that reads pictures of one size. Each call must await the one before. */
export interface FfmpegPipe {
  /** Queues a picture's bytes. Gives false if ffmpeg has stopped reading. */
  write(bytes: ArrayLike<number>): Promise<boolean>;
  /** Ends the input and the thread, and gives what ffmpeg said. */
  close(): Promise<Deno.CommandOutput>;
}

interface Setup {
  readonly args: readonly string[];
  readonly alternative: string;
  readonly picture: Uint8Array;
}

/** The thread's program. It runs from its source text, so it can use nothing but its arguments. */
function feed(port: MessagePort, setup: Setup, start: typeof startFfmpeg): void {
  const child = start(setup.args, "piped", setup.alternative);
  const output = child.output(), pipe = child.stdin.getWriter();
  port.on("message", async (request: "write" | "close") => {
    const done = request === "write" ? pipe.write(setup.picture) : pipe.close();
    const isOpen = await done.then(() => true, () => false);
    if (request === "write") return port.postMessage(isOpen);
    const { success, code, signal, stdout, stderr } = await output;
    port.postMessage({ success, code, signal, stdout, stderr });
  });
}

/** Starts ffmpeg as `startFfmpeg` does, for pictures of `size` bytes. */
export function openFfmpegPipe(args: string[], alternative: string, size: number): FfmpegPipe {
  const picture = new Uint8Array(new SharedArrayBuffer(size));
  const source = `const { parentPort, workerData } = require("node:worker_threads");
    (${feed})(parentPort, workerData, ${startFfmpeg});`;
  const workerData: Setup = { args, alternative, picture };
  const thread = new Worker(source, { eval: true, workerData });
  let written = Promise.resolve(true), failure: Error | undefined;
  thread.on("error", (error: Error) => failure = error);

  async function ask<Answer>(request: "write" | "close"): Promise<Answer> {
    if (failure) throw failure;
    thread.postMessage(request);
    return (await once(thread, "message"))[0];
  }

  return {
    async write(bytes): Promise<boolean> {
      if (!await written) return false;
      picture.set(bytes);
      // If the thread fails, `close` throws its error.
      written = ask<boolean>("write").catch(() => false);
      return true;
    },
    async close(): Promise<Deno.CommandOutput> {
      try {
        await written;
        return await ask("close");
      } finally {
        await thread.terminate();
      }
    },
  };
}
