// The thread that owns the child process. Deno's pipes are asynchronous and a sense is not, so the
// caller sleeps on shared memory while this thread does the talking.

/** What the thread starts with. */
export interface RelaySetup {
  readonly program: string;
  readonly args: string[];
  readonly cwd: string;
  /** The `Status` of the latest message, and the length of what it left in its `reply`. */
  readonly control: Int32Array<SharedArrayBuffer>;
  /** What opens each of the child's replies, to tell it from anything that a driver prints. */
  readonly mark: number[];
}

/** A request for the child or, without one, the order to kill it. */
export interface RelayMessage {
  readonly request?: Uint8Array;
  readonly reply: Uint8Array<SharedArrayBuffer>;
}

/** But for an answer, the reply is text that says what went wrong. */
export const STATUS = { waiting: 0, answered: 1, refused: 2, unstarted: 3, dead: 4 } as const;

interface Thread {
  readonly workerData: RelaySetup;
  readonly parentPort: { on(event: "message", listener: (message: RelayMessage) => void): void };
}

/** The thread's main. It refers to nothing outside itself, so that it can be started as source. */
export function relay({ workerData, parentPort }: Thread, status: typeof STATUS): void {
  const { program, args, cwd, control, mark } = workerData;

  function start() {
    const pipes = { stdin: "piped", stdout: "piped", stderr: "piped" } as const;
    const child = new Deno.Command(program, { args, cwd, ...pipes }).spawn();
    const lastWords = (async () => {
      let text = "";
      for await (const more of child.stderr.pipeThrough(new TextDecoderStream())) {
        text = (text + more).slice(-2000);
      }
      const { code, signal } = await child.status;
      return `${signal ?? `status ${code}`}${text.trim() && `: ${text.trim()}`}`;
    })();
    return { child, lastWords, input: child.stdin.getWriter(), output: child.stdout.getReader() };
  }

  let link: ReturnType<typeof start> | undefined;
  let unread: Uint8Array = new Uint8Array(0);

  async function read(into: Uint8Array): Promise<Uint8Array> {
    for (let at = 0; at < into.length;) {
      if (unread.length === 0) {
        const { value } = await link!.output.read();
        if (!value) throw new Error("The pipe is closed.");
        unread = value;
      }
      const piece = unread.subarray(0, into.length - at);
      into.set(piece, at);
      at += piece.length;
      unread = unread.subarray(piece.length);
    }
    return into;
  }

  /** The status and the length of the child's reply. */
  async function exchange(request: Uint8Array, reply: Uint8Array): Promise<Iterable<number>> {
    const sized = new Uint8Array(4 + request.length);
    new DataView(sized.buffer).setUint32(0, request.length);
    sized.set(request, 4);
    await link!.input.write(sized);
    const header = await read(new Uint8Array(mark.length + 8));
    while (mark.some((byte, i) => byte !== header[i])) {
      await read(header.copyWithin(0, 1).subarray(-1));
    }
    const outcome = new Uint32Array(header.slice(mark.length).buffer);
    await read(reply.subarray(0, outcome[1]));
    return outcome;
  }

  async function handle({ request, reply }: RelayMessage): Promise<Iterable<number>> {
    const say = (text: string): number => {
      const bytes = new TextEncoder().encode(text).subarray(0, reply.length);
      reply.set(bytes);
      return bytes.length;
    };
    if (request) {
      try {
        link ??= start();
        return await exchange(request, reply);
      } catch (error) {
        if (!link) return [status.unstarted, say(String(error))];
      }
    }
    try {
      link?.child.kill("SIGKILL");
    } catch {
      // It has ended by itself.
    }
    return [status.dead, say(await link?.lastWords ?? "")];
  }

  parentPort.on("message", async (message) => {
    const [outcome, length] = await handle(message);
    Atomics.store(control, 1, length);
    Atomics.store(control, 0, outcome);
    Atomics.notify(control, 0);
  });
}
