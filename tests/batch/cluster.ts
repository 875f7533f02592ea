// A Redis server and other processes of a test's own, all stopped when the test ends.
import { assert } from "../assert.ts";
import { exec, needs, poll, ROOT, tempFolder, works } from "../tools.ts";

export const needsRedis = needs(works("redis-server") && works("redis-cli"));

/** Waits until `isSo()`, and fails after a minute. */
export const until = (what, isSo) => poll(isSo, 60, what);

/** A loopback port that was just opened and closed, so that nothing listens on it. */
export function freePort() {
  using listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  return listener.addr.port;
}

/** Starts a program, and gathers what it prints. */
export function launch(program, args) {
  const options = { args, cwd: ROOT, env: { NO_COLOR: "1" }, stdin: "null" };
  const child = new Deno.Command(program, { ...options, stdout: "piped", stderr: "piped" }).spawn();
  const printed = { stdout: "", stderr: "" };
  let isRunning = true;
  const reading = Object.keys(printed).map(async (stream) => {
    for await (const text of child[stream].pipeThrough(new TextDecoderStream())) {
      printed[stream] += text;
    }
  });
  const ended = Promise.all([child.status.finally(() => isRunning = false), ...reading])
    .then(([{ code }]) => code);
  function kill(signal = "SIGKILL") {
    if (isRunning) child.kill(signal);
    return ended;
  }
  const prints = (pattern) =>
    until(`${program} prints ${pattern}`, () => {
      const all = printed.stdout + printed.stderr;
      assert.ok(isRunning || pattern.test(all), `${program} ended early:\n${all}`);
      return pattern.test(all);
    });
  return { pid: child.pid, printed, ended, kill, prints, [Symbol.asyncDispose]: () => kill() };
}

/** A Redis server on a free loopback port, with its append-only file in a temp folder. */
export async function redisServer(...settings) {
  const folder = await tempFolder();
  const port = String(freePort());
  let server;
  async function start() {
    server = launch("redis-server", [
      ...["--bind", "127.0.0.1", "--port", port, "--dir", folder.path, "--save", ""],
      ...["--appendonly", "yes", ...settings],
    ]);
    await server.prints(/Ready to accept connections/);
  }
  await start();
  const cli = async (...args) =>
    (await exec("redis-cli", ["-h", "127.0.0.1", "-p", port, ...args])).stdout.trim();
  return {
    url: `redis://127.0.0.1:${port}`,
    folder: folder.path,
    start,
    cli,
    /** The keys of the jobs that it holds. */
    jobs: async () =>
      (await cli("keys", "cortex:*")).split("\n").filter((key) => /-\d+$/.test(key)),
    kill: () => server.kill(),
    /** Stops it answering, as on a paused machine, and gives the function that lets it go on. */
    freeze() {
      server.kill("SIGSTOP");
      return () => void server.kill("SIGCONT");
    },
    async [Symbol.asyncDispose]() {
      await server.kill();
      await folder[Symbol.asyncDispose]();
    },
  };
}

/** The permissions that the manual gives for a program that uses Redis. */
export const redisFlags = (redis) => [
  "--no-prompt",
  "--allow-env",
  `--allow-net=${new URL(redis.url).host}`,
  `--allow-read=${ROOT},${redis.folder}`,
  `--allow-write=${redis.folder}`,
];

/** `scripts/worker.ts` in a process of its own, once it has joined. */
export async function workerProcess(redis, experiment, ...flags) {
  const worker = launch(Deno.execPath(), [
    ...["run", ...redisFlags(redis), "scripts/worker.ts", experiment],
    ...["--redis", redis.url, "--workers", "1", ...flags],
  ]);
  await worker.prints(/^Running /m);
  return worker;
}
