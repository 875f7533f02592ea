import { abortable } from "../progress.ts";
import { Cluster, Redis } from "./deps.ts";
import { PREFIX } from "./format.ts";

/** A connection to one server or to a cluster. */
export type Client = Redis | Cluster;

/** One queue on a server that has shown that it will serve it. */
export interface Connection {
  readonly client: Client;
  /** The queue's name there. */
  readonly name: string;
  /** What BullMQ's `Queue` and `Worker` both need. */
  readonly options: { connection: Client; prefix: string; skipVersionCheck: boolean };
}

const CONNECT_MS = 3000;
const RETRY_MS = 500;
/** How many redirections ioredis allows a command by default. */
const REDIRECTIONS = 16;
/** The answer of `reconnectOnError` that sends the failed command again. */
const RESEND = 2;

const COMMON = {
  lazyConnect: true,
  maxRetriesPerRequest: null,
  // ioredis would hold the process for this long after closing a socket that is already closed.
  disconnectTimeout: 0,
} as const;

/** Settles as `work` does, unless the client reports an error or takes too long. */
async function promptly<T>(client: Client, work: Promise<T>, signal?: AbortSignal): Promise<T> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  // `connect` itself only ever says "Connection is closed"; the cause comes as an event.
  const refusal = new Promise<never>((_, reject) => {
    client.on("error", reject).on("node error", reject);
    timer = setTimeout(() => reject(new Error(`no answer in ${CONNECT_MS / 1000} s`)), CONNECT_MS);
  });
  try {
    return await abortable(Promise.race([refusal, work]), signal);
  } finally {
    clearTimeout(timer);
  }
}

/** Whether `command` fails with this code. Any other failure is thrown. */
function failsWith(code: string, command: Promise<unknown>): Promise<boolean> {
  return command.then(() => false, (error) => {
    if (error.message.startsWith(code)) return true;
    throw error;
  });
}

async function examine(server: Redis): Promise<{ isCluster: boolean; hasInfo: boolean }> {
  await server.connect();
  // Only a cluster refuses two keys of different slots, and asking needs no special right.
  const isCluster = await failsWith("CROSSSLOT", server.exists(`${PREFIX}:a`, `${PREFIX}:b`))
    .catch((error) => error.message.startsWith("NOPERM") ? false : Promise.reject(error));
  return { isCluster, hasInfo: !await failsWith("NOPERM", server.info("server")) };
}

function clusterOf(
  node: Redis,
  patience: number,
  retry: (tries: number) => number | null,
): Cluster {
  const { host, port, username, password, tls } = node.options;
  return new Cluster([{ host, port }], {
    lazyConnect: true,
    clusterRetryStrategy: retry,
    // While a replica takes over, each try counts as a redirection.
    maxRedirections: REDIRECTIONS + 1000 * patience / RETRY_MS,
    retryDelayOnFailover: RETRY_MS,
    retryDelayOnClusterDown: RETRY_MS,
    // A certificate is for a name, not for the address that ioredis would look up.
    dnsLookup: (name, done) => done(null, name),
    redisOptions: { ...COMMON, username, password, tls, enableReadyCheck: false },
  });
}

function remedyFor(message: string, url: URL, isCluster: boolean): string {
  if (/EPERM|EACCES|--allow-net/.test(message)) {
    return isCluster
      ? "It is a Redis Cluster, so --allow-net must name all of its nodes."
      : `Run with --allow-net=${url.host}.`;
  }
  if (message.includes("NOPERM")) {
    return `Give its user the ACL rules ~${PREFIX}:* +@all -@dangerous.`;
  }
  if (message.includes("WRONGPASS") && url.password.includes("%")) {
    return "Check the password, and write each % in it as %25.";
  }
  if (/cluster/i.test(message) || isCluster) {
    return "It is a Redis Cluster: name no database, and check that all of its nodes are up.";
  }
  return "Check that it is running, and its address and password.";
}

/**
 * Connects at once or fails. After that, commands wait out any loss of the server that is shorter
 * than `patience` seconds.
 */
export async function connect(
  url: URL,
  queue: string,
  patience: number,
  signal?: AbortSignal,
): Promise<Connection> {
  let hasConnected = false;
  const retry = (tries: number): number | null =>
    hasConnected && tries * RETRY_MS <= 1000 * patience ? RETRY_MS : null;
  const server = new Redis(url.href, {
    ...COMMON,
    retryStrategy: retry,
    // The ready check needs INFO. Without it, a restarted server refuses commands while it loads.
    enableReadyCheck: false,
    reconnectOnError: ({ message }) => hasConnected && message.startsWith("LOADING") && RESEND,
  });
  let client: Client = server;
  try {
    const { isCluster, hasInfo } = await promptly(server, examine(server), signal);
    server.options.enableReadyCheck = hasInfo;
    if (isCluster) {
      server.disconnect();
      client = clusterOf(server, patience, retry);
      await promptly(client, client.connect(), signal);
    }
    // In a cluster, braces keep all of a queue's keys on one node.
    const name = isCluster ? `{${queue}}` : queue;
    const script = 'return redis.call("exists", KEYS[1])';
    await promptly(client, client.eval(script, 1, `${PREFIX}:${name}:meta`), signal);
    hasConnected = true;
    const options = { connection: client, prefix: PREFIX, skipVersionCheck: !hasInfo };
    return { client, name, options };
  } catch (error) {
    client.disconnect();
    signal?.throwIfAborted();
    const { message } = error as Error;
    const verb = message.includes("NOPERM") ? "use" : "reach";
    const remedy = remedyFor(message, url, client !== server);
    throw new Error(`Cannot ${verb} Redis at ${url.host} (${message}). ${remedy}`);
  }
}
