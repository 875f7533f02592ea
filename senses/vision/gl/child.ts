// A Node process that answers requests synchronously.

import { Worker } from "node:worker_threads";
import { serve } from "./node/serve.ts";
import { relay, type RelayMessage, type RelaySetup, STATUS } from "./relay.ts";
import { decode, encode } from "./wire.ts";

/** How to start the process, and how many seconds each answer may take. */
export interface ChildOptions {
  readonly node: string;
  readonly folder: string;
  readonly timeout: number;
}

/** A running process. After any failure it is gone, and every later call repeats the error. */
export interface Child {
  /** The answer, of at most `size` bytes, which the next call overwrites. */
  ask(request: unknown, size: number): Uint8Array;
  close(): void;
}

const MARK = [0xc0, 0x27, 0xe8, 0x0f, 0x9d, 0x61, 0xb3, 0x5a];
const ROOM_FOR_ERRORS = 1 << 14;
const KILL_MS = 5000;

function cannotStart(reason: string, { node, folder }: ChildOptions): string {
  const remedy = reason.startsWith("NotCapable")
    ? `Run Deno with --allow-run=${node}.`
    : /cwd/.test(reason)
    ? "Give as `folder` the one in which gl is installed."
    : "Install Node 20 or later, or give its path as `node`.";
  return `cannot start "${node}" in "${folder}" (${reason}). ${remedy}`;
}

/**
 * Starts Node on `answerer`, the source of an async function that is given `import` and returns a
 * function from a request to bytes. The process ends with this one, however that ends.
 */
export function startChild(answerer: string, options: ChildOptions): Child {
  const main = `await (${serve})((name) => import(name), ${answerer}, ${decode}, ` +
    `${JSON.stringify(STATUS)}, [${MARK}]);`;
  const control = new Int32Array(new SharedArrayBuffer(8));
  const workerData: RelaySetup = {
    program: options.node,
    args: ["--input-type=module", "--eval", main],
    cwd: options.folder,
    control,
    mark: MARK,
  };
  // Unlike a Web Worker, this kind needs no file to be readable and need not keep Deno alive.
  const source = `(${relay})(require("node:worker_threads"), ${JSON.stringify(STATUS)});`;
  const thread = new Worker(source, { eval: true, workerData });
  thread.unref();
  let reply = new Uint8Array(new SharedArrayBuffer(ROOM_FOR_ERRORS));
  let failure: string | undefined;

  function send(request: Uint8Array | undefined, milliseconds: number): number {
    Atomics.store(control, 0, STATUS.waiting);
    thread.postMessage({ request, reply } satisfies RelayMessage);
    // A wake-up that was meant for the message before can come late.
    while (Atomics.wait(control, 0, STATUS.waiting, milliseconds) === "ok");
    return Atomics.load(control, 0);
  }

  function end(reason: string): void {
    if (failure !== undefined) return;
    failure = reason;
    send(undefined, KILL_MS);
    thread.terminate();
  }

  function ask(request: unknown, size: number): Uint8Array {
    if (failure === undefined) {
      if (reply.length < size) reply = new Uint8Array(new SharedArrayBuffer(size));
      const status = send(encode(request), 1000 * options.timeout);
      const bytes = reply.subarray(0, Atomics.load(control, 1));
      if (status === STATUS.answered) return bytes;
      const text = new TextDecoder().decode(bytes.slice());
      if (status === STATUS.refused) end(text);
      else if (status === STATUS.unstarted) end(cannotStart(text, options));
      else if (status === STATUS.dead) end(`has lost its Node process, which died (${text}).`);
      else end(`got no answer in ${options.timeout} s. For a heavy scene, raise \`timeout\`.`);
    }
    throw new Error(`The gl back end ${failure}`);
  }

  return { ask, close: () => end("is closed. Make another with `glBackend`.") };
}
