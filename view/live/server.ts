import { asset } from "./assets.ts";

const LOOPBACK = "127.0.0.1";

const HEADERS = {
  "content-security-policy": "default-src 'self'; img-src data:; frame-ancestors 'none'",
  "cross-origin-resource-policy": "same-origin",
  "x-content-type-options": "nosniff",
  "cache-control": "no-store",
};

/** A server of the viewer's page. */
export interface PageServer {
  readonly url: string;
  /** Stops at once, whatever is still connected. */
  stop(): Promise<void>;
}

/**
 * Whether a request is from our own page. The host shuts out a site whose name was pointed at
 * loopback; the origin shuts out any other site that is open in the same browser.
 */
function isOurs({ headers }: Request, port: number, isSocket: boolean): boolean {
  const host = headers.get("host"), origin = headers.get("origin");
  const hosts = [LOOPBACK, "localhost"].map((name) => new URL(`http://${name}:${port}`).host);
  return hosts.includes(host!) && (origin === `http://${host}` || origin === null && !isSocket);
}

function cannotListen(port: number, cause: unknown): Error {
  const reason = cause instanceof Deno.errors.NotCapable
    ? `Run Deno with --allow-net=${LOOPBACK}`
    : cause instanceof Deno.errors.AddrInUse
    ? `Port ${port} is in use. Choose another, or 0 for any free one.`
    : (cause as Error).message;
  return new Error(`Cannot serve the viewer. ${reason}`, { cause });
}

/** Serves the page on loopback, and hands over the socket of each page that connects. */
export function servePage(port: number, onSocket: (socket: WebSocket) => void): PageServer {
  async function respond(request: Request): Promise<Response> {
    const isSocket = request.headers.get("upgrade")?.toLowerCase() === "websocket";
    if (!isOurs(request, server.addr.port, isSocket)) {
      return new Response(`The viewer answers only its own page, at ${url}`, { status: 403 });
    }
    if (isSocket) {
      // No idle timeout: a script may compute for minutes without letting us answer a ping.
      const { socket, response } = Deno.upgradeWebSocket(request, { idleTimeout: 0 });
      socket.onopen = () => onSocket(socket);
      return response;
    }
    const file = request.method === "GET" && await asset(new URL(request.url).pathname);
    if (!file) return new Response("Not found", { status: 404 });
    const headers = { ...HEADERS, "content-type": `${file.type}; charset=utf-8` };
    return new Response(file.body, { headers });
  }

  const stopper = new AbortController();
  let server: Deno.HttpServer<Deno.NetAddr>;
  try {
    const { signal } = stopper;
    server = Deno.serve({ hostname: LOOPBACK, port, signal, onListen() {} }, respond);
  } catch (cause) {
    throw cannotListen(port, cause);
  }
  const url = `http://${LOOPBACK}:${server.addr.port}/`;
  return {
    url,
    stop(): Promise<void> {
      stopper.abort();
      return server.finished;
    },
  };
}
