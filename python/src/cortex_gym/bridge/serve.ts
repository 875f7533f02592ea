// Answers cortex_gym's requests until Python closes the pipe.

import { Channel, type Message } from "./channel.ts";
import { environmentOf, type Viewer } from "./environment.ts";
import { type Resets, Worlds } from "./worlds.ts";

type Request =
  | { readonly op: "open"; readonly count: number; readonly arguments: object }
  | { readonly op: "advance" } & Resets
  | { readonly op: "render"; readonly world: number }
  | { readonly op: "watch" | "show" };

type Reply = readonly [header: object, payload?: Uint8Array];

/** The message and stack of whatever was thrown, and of its causes. */
function describe(thrown: unknown): string {
  const text = thrown instanceof Error && !thrown.cause && thrown.stack || Deno.inspect(thrown);
  return thrown instanceof Deno.errors.NotCapable || text.includes("NotCapable")
    ? `${text}\nGrant it from Python, as in make(…, permissions=["--allow-read=/data"]).`
    : text;
}

/** Serves the environment that `load` imports. The two pipes' paths are the script's arguments. */
export async function serve(load: () => Promise<{ default?: unknown }>): Promise<never> {
  const channel = new Channel(Deno.args[0], Deno.args[1]);
  let worlds: Worlds, viewer: Viewer | undefined;

  async function answer({ header, payload }: Message<Request>): Promise<Reply> {
    switch (header.op) {
      case "open": {
        const original = await environmentOf((await load()).default, header.arguments);
        worlds = new Worlds(original, header.count);
        const { actionSpace: { names }, observationSpace: spaces, fps } = original;
        return [{ names, spaces, fps, offsets: worlds.offsets }];
      }
      case "advance":
        return [worlds.advance(header, new Float64Array(payload.buffer)), worlds.results];
      case "render": {
        const { width, height, data } = worlds.environments[header.world].render();
        return [{ width, height }, data];
      }
      case "watch":
        viewer ??= await worlds.environments[0].watch();
        return [{ url: viewer.url }];
      case "show":
        await viewer?.show();
        return [{}];
    }
  }

  for (let request; (request = await channel.receive<Request>(viewer === undefined));) {
    channel.send(...await answer(request).catch((thrown): Reply => [{ error: describe(thrown) }]));
  }
  await viewer?.[Symbol.asyncDispose]();
  Deno.exit(0);
}
