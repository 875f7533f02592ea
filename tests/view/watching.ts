import { watch } from "../../mod.ts";
import { poll } from "../tools.ts";

/** Waits up to 40 s until `test` gives something truthy, and gives that. */
export const until = (test) => poll(test, 40, String(test));

/** Runs `watch` in the background, gathering its `frames`, until `stop` or the block's end. */
export async function startWatching(world, options) {
  const listening = Promise.withResolvers();
  const frames = [];
  let isStopped = false;
  const ended = (async () => {
    for await (const frame of watch(world, { ...options, onListen: listening.resolve })) {
      frames.push(frame);
      if (isStopped) break;
    }
  })();
  const url = await Promise.race([listening.promise, ended]);
  async function stop() {
    if (isStopped) return;
    isStopped = true;
    // A paused run would never come round to the `break`.
    await connect(url).then((page) => page.send({ type: "step" }) ?? page.closed, () => {});
    await ended;
  }
  return { url, frames, ended, stop, [Symbol.asyncDispose]: stop };
}

/**
 * Stands in for a page. It takes each update at once, or with `isStuck` never gets past one.
 * It rejects unless it is greeted: a run that is ending still opens sockets, and only closes them.
 */
export async function connect(url, { isStuck = false, origin = url.slice(0, -1) } = {}) {
  const socket = new WebSocket(url.replace("http", "ws"), { headers: { origin } });
  const messages = [];
  const send = (message) => socket.send(JSON.stringify(message));
  const greeting = Promise.withResolvers();
  let reason = "The viewer closed the socket without a greeting.";
  socket.onerror = ({ message }) => reason = message;
  socket.onmessage = ({ data }) => {
    messages.push(JSON.parse(data));
    greeting.resolve();
    if (messages.at(-1).type === "update" && !isStuck) send({ type: "seen" });
  };
  const closed = new Promise((resolve) => socket.onclose = resolve);
  await Promise.race([greeting.promise, closed]);
  if (messages.length === 0) throw new Error(reason);
  const all = (type) => messages.filter((message) => message.type === type);
  return { send, all, closed, close: () => socket.close() };
}
