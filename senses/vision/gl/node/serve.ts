// Each function in this folder runs in Node, to which it travels as source (`String(serve)`). So it
// may use nothing from outside itself but its arguments, and these files import only types.

import type { STATUS } from "../relay.ts";

/** `import`, from the folder in which gl is installed. */
export type Load = <Module>(name: string) => Promise<Module>;

/** Answers requests from stdin until that closes, which it does when the parent ends. */
export async function serve(
  load: Load,
  answerer: (load: Load) => Promise<(request: unknown) => Uint8Array>,
  decode: (bytes: Uint8Array<ArrayBuffer>) => unknown,
  status: typeof STATUS,
  mark: readonly number[],
): Promise<void> {
  const { default: process } = await load<{ default: NodeJS.Process }>("node:process");
  process.title = "cortex-gl";
  // A terminal sends Ctrl-C to us too, but it is for the parent to decide what it means.
  process.on("SIGINT", () => {});
  const { stdin, stdout } = process;

  const chunks = stdin[Symbol.asyncIterator]();
  let unread: Uint8Array = new Uint8Array(0);

  async function read(length: number): Promise<Uint8Array<ArrayBuffer>> {
    const bytes = new Uint8Array(length);
    for (let at = 0; at < length;) {
      if (unread.length === 0) unread = (await chunks.next()).value ?? process.exit(0);
      bytes.set(unread.subarray(0, length - at), at);
      [at, unread] = [at + unread.length, unread.subarray(length - at)];
    }
    return bytes;
  }

  function write(outcome: number, body: Uint8Array): void {
    const bytes = new Uint8Array(mark.length + 8 + body.length);
    bytes.set(mark);
    new Uint32Array(bytes.buffer, mark.length, 2).set([outcome, body.length]);
    bytes.set(body, mark.length + 8);
    stdout.write(bytes);
  }

  let answer;
  for (;;) {
    const length = new DataView((await read(4)).buffer).getUint32(0);
    const request = decode(await read(length));
    try {
      answer ??= await answerer(load);
      write(status.answered, answer(request));
    } catch (error) {
      const { message, name } = error as Error;
      const reason = name === "Refusal" ? message : `failed to draw: ${message}`;
      write(status.refused, new TextEncoder().encode(reason.slice(0, 4000)));
    }
  }
}
