import { abortable } from "../progress.ts";
import { Redis } from "./deps.ts";

/** Where a queue is. */
export interface QueueOptions {
  /** The server, as `redis://[user:password@]host:port[/database]`, or `rediss://…` for TLS. */
  readonly redis: string | URL;
  /** Keeps apart the users of one server. Default `"batch"`. */
  readonly queue?: string;
}

/** The keys of `QueueOptions`. */
export const QUEUE_OPTIONS: readonly string[] = ["redis", "queue"];

const CONNECT_MS = 3000;
const RETRY_MS = 500;

/** `redis` as a URL. The error does not show it, since it may hold a password. */
export function redisUrl(redis: string | URL): URL {
  const url = URL.parse(redis);
  if (!url?.hostname || !["redis:", "rediss:"].includes(url.protocol)) {
    throw new TypeError("The address of Redis must be given, in the form redis://host:port.");
  }
  return url;
}

/**
 * Connects at once or fails. After that, commands wait out any loss of the server that is shorter
 * than `patience` seconds.
 */
export async function connect(url: URL, patience: number, signal?: AbortSignal): Promise<Redis> {
  let hasConnected = false;
  const client = new Redis(url.href, {
    lazyConnect: true,
    maxRetriesPerRequest: null,
    // ioredis would hold the process for this long after closing a socket that is already closed.
    disconnectTimeout: 0,
    retryStrategy: (tries) => hasConnected && tries * RETRY_MS <= 1000 * patience ? RETRY_MS : null,
  });
  let timer: ReturnType<typeof setTimeout> | undefined;
  // `connect` itself only ever says "Connection is closed"; the cause comes as an event.
  const refusal = new Promise((_, reject) => {
    client.on("error", reject);
    timer = setTimeout(() => reject(new Error(`no answer in ${CONNECT_MS / 1000} s`)), CONNECT_MS);
  });
  try {
    await abortable(Promise.race([refusal, client.connect()]), signal);
    hasConnected = true;
    return client;
  } catch (error) {
    client.disconnect();
    signal?.throwIfAborted();
    const { message } = error as Error;
    const remedy = /EPERM|EACCES|--allow-net/.test(message)
      ? `Run with --allow-net=${url.host}.`
      : "Check that it is running, and its address and password.";
    throw new Error(`Cannot reach Redis at ${url.host} (${message}). ${remedy}`);
  } finally {
    clearTimeout(timer);
  }
}
