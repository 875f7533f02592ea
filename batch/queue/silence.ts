// A paused machine or a broken network closes no socket, so only silence shows that it is gone.

import type { Client, Connection } from "./connection.ts";
import { Cluster } from "./deps.ts";
import { PREFIX } from "./format.ts";

const TICK_MS = 250;
/** A busy server may take this long to answer. */
const MIN_SECONDS = 1;

function bytesRead(client: Client): number {
  const nodes = client instanceof Cluster ? client.nodes() : [client];
  return nodes.reduce((sum, node) => sum + (node.stream?.bytesRead ?? 0), 0);
}

/** Calls `onSilence` if the server sends nothing for so long. Dispose of it to stop watching. */
export function watchSilence(
  { client, name }: Connection,
  seconds: number,
  onSilence: () => void,
): Disposable {
  // Ticks are counted, not the clock, so that time in which this process is busy does not count.
  let silentTicks = 0, isAsking = false, read = 0;
  const timer = setInterval(() => {
    // The question may wait behind a long transfer, which is a sign of life too.
    if (bytesRead(client) > read) silentTicks = 0;
    read = bytesRead(client);
    if (isAsking) {
      if (++silentTicks * TICK_MS >= 1000 * Math.max(seconds, MIN_SECONDS)) onSilence();
      return;
    }
    [isAsking, silentTicks] = [true, 0];
    client.exists(`${PREFIX}:${name}:meta`).catch(() => {}).then(() => isAsking = false);
  }, TICK_MS);
  return { [Symbol.dispose]: () => clearInterval(timer) };
}
