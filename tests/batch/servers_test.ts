// Servers as they are really set up: with users, odd passwords and clusters, and sometimes frozen.
import { batch, joinQueue } from "../../redis.ts";
import { assert } from "../assert.ts";
import { deno } from "../tools.ts";
import { freePort, needsRedis, redisFlags, redisServer, until } from "./cluster.ts";
import { EXPERIMENT, valuesOf } from "./contract.ts";

const as = (server, login) => server.url.replace("//", `//${login}@`);
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const statistic = async (server, name) =>
  Number(new RegExp(`${name}:(\\d+)`).exec(await server.cli("info"))[1]);

async function echoOn(redis, values) {
  await using _worker = await joinQueue(EXPERIMENT, { redis, workers: 1 });
  return valuesOf(await batch(EXPERIMENT, values.map((echo) => ({ echo })), { redis }));
}

Deno.test("no copy of a collected result stays in Redis", needsRedis, async () => {
  await using server = await redisServer("--appendonly", "no");
  await echoOn(server.url, Array.from({ length: 10 }, (_, i) => String(i).repeat(100_000)));
  let bytes = 0;
  for (const key of (await server.cli("keys", "*")).split("\n")) {
    bytes += Number(await server.cli("memory", "usage", key, "samples", "0"));
  }
  assert.ok(bytes < 10_000, `${bytes} bytes are left`);
});

Deno.test(
  "a frozen server is waited for, but no longer than the patience",
  needsRedis,
  async () => {
    await using server = await redisServer();
    const redis = server.url, cancel = new AbortController();
    const submit = (echo, options) => batch(EXPERIMENT, [{ echo }], { redis, ...options });
    const idle = await joinQueue(EXPERIMENT, { redis, workers: 1, queue: "other", lease: 1 });
    const [hasty, patient] = [submit(1, { patience: 1 }), submit(2)];
    const cancelled = submit(3, { signal: cancel.signal });
    await until("the jobs are in", async () => (await server.jobs()).length === 3);
    const thaw = server.freeze();
    cancel.abort(new Error("enough"));
    await Promise.all([
      assert.rejects(hasty, /has been gone for 1 s.*repeat the call/),
      assert.rejects(cancelled, /enough/),
      idle.close(),
    ]);
    thaw();
    await using _worker = await joinQueue(EXPERIMENT, { redis, workers: 1 });
    assert.deepEqual(valuesOf(await patient), [2]);
  },
);

Deno.test("a user needs no INFO, and is told of a right that is missing", needsRedis, async () => {
  await using server = await redisServer();
  const setUser = (...rules) => server.cli("acl", "setuser", "u", "on", ">p", ...rules);
  const redis = as(server, "u:p");
  await setUser("~cortex:*", "+@all", "-@dangerous");
  assert.deepEqual(await echoOn(redis, [1, 2]), [1, 2]);

  const errors = [];
  const onError = ({ message }) => errors.push(message);
  {
    await using _worker = await joinQueue(EXPERIMENT, { redis, workers: 1, onError });
    await setUser("-@scripting");
    // This wakes the worker, which then asks for a job and is refused.
    const [meta] = (await server.cli("keys", "*:meta")).split("\n");
    await server.cli("zadd", meta.replace(/meta$/, "marker"), "0", "0");
    await until("the worker is refused", () => errors.length > 0);
    const before = await statistic(server, "total_error_replies");
    await sleep(500);
    assert.ok(await statistic(server, "total_error_replies") - before < 10);
    assert.match(errors[0], /NOPERM/);
  }
  await assert.rejects(joinQueue(EXPERIMENT, { redis }), /Cannot use Redis.*NOPERM.*'eval'.*ACL/);
  await setUser("+@scripting", "resetkeys", "~other:*");
  await assert.rejects(batch(EXPERIMENT, [{}], { redis }), /NOPERM.*~cortex:\*/);
});

Deno.test("a password may hold a raw %, or be escaped", needsRedis, async () => {
  await using server = await redisServer();
  await server.cli("acl", "setuser", "default", ">100%^@s:e%41", ">a%41");
  const logIn = (password) => batch(EXPERIMENT, [], { redis: as(server, `:${password}`) });
  assert.deepEqual(await echoOn(as(server, ":100%^@s:e%41"), [1]), [1]);
  assert.deepEqual(await logIn(encodeURIComponent("100%^@s:e%41")), []);
  await assert.rejects(logIn("a%41"), /WRONGPASS.*write each % in it as %25/);
  await assert.rejects(logIn("a/b"), /write \/ as %2F/);
});

Deno.test("a Redis Cluster serves a queue through any of its nodes", needsRedis, async () => {
  const buses = [String(freePort()), String(freePort())];
  const node = (bus) =>
    redisServer(
      "--cluster-enabled",
      "yes",
      "--cluster-port",
      bus,
      "--cluster-node-timeout",
      "5000",
    );
  await using one = await node(buses[0]);
  await using other = await node(buses[1]);
  await assert.rejects(batch(EXPERIMENT, [{}], { redis: one.url }), /It is a Redis Cluster/);

  await one.cli("cluster", "addslotsrange", "0", "8191");
  await other.cli("cluster", "addslotsrange", "8192", "16383");
  await one.cli("cluster", "meet", "127.0.0.1", new URL(other.url).port, buses[1]);
  for (const each of [one, other]) {
    await until(
      "the cluster is up",
      async () => /state:ok/.test(await each.cli("cluster", "info")),
    );
  }
  await using _worker = await joinQueue(EXPERIMENT, { redis: one.url, workers: 1 });
  const results = await batch(EXPERIMENT, [{ echo: 1 }, { echo: 2 }], { redis: other.url });
  assert.deepEqual(valuesOf(results), [1, 2]);
  assert.deepEqual([...await one.jobs(), ...await other.jobs()], []);

  const bystander = await one.cli("dbsize") === "0" ? one : other;
  const submitter = ["tests/batch/submitter.ts", bystander.url, "[{}]"];
  const { stderr } = await deno(["run", ...redisFlags(bystander), ...submitter]);
  assert.match(stderr, /--allow-net must name all of its nodes/);
});
