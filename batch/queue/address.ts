/**
 * Where a queue is. Its submitters and its workers must give the same.
 *
 * @example
 * ```ts
 * import { batch, joinQueue, type QueueOptions } from "@cortex/cortex/redis";
 *
 * async function submitAndHelp(where: QueueOptions) {
 *   await using _worker = await joinQueue("walk.ts", where);
 *   return await batch("walk.ts", [1, 2, 3], where);
 * }
 * ```
 */
export interface QueueOptions {
  /**
   * The server, as `redis://[user:password@]host:port[/database]`, or `rediss://…` for TLS. For a
   * Redis Cluster, any one of its nodes.
   */
  readonly redis: string | URL;
  /** Keeps apart the users of one server. Default `"batch"`. */
  readonly queue?: string;
}

/** The keys of `QueueOptions`. */
export const QUEUE_OPTIONS: readonly string[] = ["redis", "queue"];

/** A user's name or password, escaped. One that is not valid as it stands was typed raw. */
function escaped(text: string): string {
  try {
    decodeURIComponent(text);
    return text;
  } catch {
    return encodeURIComponent(text);
  }
}

/** `redis` as a URL. The error does not show it, since it may hold a password. */
export function redisUrl(redis: string | URL): URL {
  const url = URL.parse(
    String(redis).replace(
      /(?<=^\w+:\/\/)([^:/?#]*)(?::([^/?#]*))?@/,
      (_, user, password = "") => `${escaped(user)}:${escaped(password)}@`,
    ),
  );
  // An @ after the host means that a password has been taken for part of the address.
  const isCut = url && (url.pathname + url.hash).includes("@");
  if (!url?.hostname || !["redis:", "rediss:"].includes(url.protocol) || isCut) {
    throw new TypeError(
      "The address of Redis must be given, in the form redis://host:port. " +
        "In a password, write / as %2F, ? as %3F and # as %23.",
    );
  }
  return url;
}
