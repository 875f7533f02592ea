import { batch, joinQueue } from "../../redis.ts";
import { assert } from "../assert.ts";
import { deno, ROOT } from "../tools.ts";
import { freePort, launch, needsRedis, redisFlags, redisServer, until } from "./cluster.ts";
import { CONTRACT, EXPERIMENT, valuesOf } from "./contract.ts";

const module = (source) => `data:text/javascript,${encodeURIComponent(source)}`;

Deno.test("on Redis", needsRedis, async (test) => {
  await using redis = await redisServer();
  await using _worker = await joinQueue(EXPERIMENT, { redis: redis.url, workers: 2 });
  const submit = (inputs, options) => batch(EXPERIMENT, inputs, { redis: redis.url, ...options });
  for (const [name, promise] of Object.entries(CONTRACT)) {
    await test.step(name, () => promise(submit));
  }

  await test.step("collected and cancelled jobs are removed, but for those that were running", async () =>
    assert.ok((await redis.jobs()).length <= 4));

  await test.step("two submitters of the same long batch both get it all", async () => {
    const numbers = [...Array(700).keys()];
    const inputs = numbers.map((echo) => ({ echo }));
    const both = await Promise.all([submit(inputs), submit(inputs)]);
    assert.deepEqual(both.map(valuesOf), [numbers, numbers]);
  });
});

Deno.test("a worker takes only the jobs of its own experiment and queue", needsRedis, async () => {
  await using redis = await redisServer();
  const [double, negate] = ["2 * x", "-x"].map((body) => module(`export default (x) => ${body}`));
  const options = { redis: redis.url };
  await using _doubler = await joinQueue(double, options);
  await using _elsewhere = await joinQueue(negate, { ...options, queue: "elsewhere" });
  const negated = batch(negate, [1, 2], options);
  await until("the jobs are in", async () => (await redis.jobs()).length === 2);
  assert.deepEqual(valuesOf(await batch(double, [1, 2], options)), [2, 4]);
  assert.equal((await redis.jobs()).length, 2);
  await using _negator = await joinQueue(negate, options);
  assert.deepEqual(valuesOf(await negated), [-1, -2]);
});

Deno.test("a submitter says so when no worker comes", needsRedis, async () => {
  await using redis = await redisServer();
  const args = ["run", ...redisFlags(redis), "tests/batch/submitter.ts", redis.url, "[{}]"];
  await using submitter = launch(Deno.execPath(), args);
  await submitter.prints(/Waiting for a worker .*experiment\.ts/);
});

Deno.test(
  "stored jobs of version 1 are read; newer and damaged ones fail alone",
  needsRedis,
  async () => {
    await using redis = await redisServer();
    const stored = JSON.parse(await Deno.readTextFile(`${ROOT}/fixtures/queue/job_v1.json`));
    const experiment = module(stored.experiment);
    const input = { gains: Float32Array.of(0.5, -2), offset: -0 };
    const results = batch(experiment, [input, 1, 2], { redis: redis.url });
    await until("the jobs are in", async () => (await redis.jobs()).length === 3);
    const keys = (await redis.jobs()).toSorted();
    assert.equal(keys[0], stored.key);
    assert.deepEqual(JSON.parse(await redis.cli("hget", keys[0], "data")), stored.data);

    await redis.cli("hset", keys[1], "data", '{"version":2,"data":"[1]"}');
    await redis.cli("hset", keys[2], "data", '{"version":1,"data":"(() => 1)()"}');
    await using _worker = await joinQueue(experiment, { redis: redis.url });
    const [old, newer, damaged] = await results;
    assert.deepEqual(old.value, [0.5, -2, -0]);
    assert.match(newer.error.message, /format version 2.*same release/);
    assert.match(damaged.error.message, /damaged/);
  },
);

Deno.test("an unreachable Redis is a clear error that hides the password", async () => {
  const host = `127.0.0.1:${freePort()}`;
  const redis = `redis://:hunter2@${host}`;
  const isClear = ({ message }) =>
    message.startsWith(`Cannot reach Redis at ${host} (connect ECONNREFUSED`) &&
    !message.includes("hunter2");
  await assert.rejects(batch(EXPERIMENT, [{}], { redis }), isClear);
  await assert.rejects(joinQueue(EXPERIMENT, { redis }), isClear);

  const worker = (...flags) =>
    deno(["run", "--allow-read", ...flags, "scripts/worker.ts", EXPERIMENT.href, "--redis", redis]);
  const refused = await worker("--allow-env", `--allow-net=${host}`);
  assert.equal(refused.code, 1);
  assert.match(refused.stderr, /^error: Cannot reach Redis.*\n$/m);
  assert.match((await worker("--allow-env")).stderr, /--allow-net/);
  assert.match((await worker()).stderr, /--allow-env/);
});

Deno.test("a server that never answers is given up", async () => {
  using silent = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const redis = `redis://127.0.0.1:${silent.addr.port}`;
  await assert.rejects(batch(EXPERIMENT, [{}], { redis }), /no answer in 3 s/);
});

Deno.test("a password is used, and a wrong one is named", needsRedis, async () => {
  await using server = await redisServer("--requirepass", "right");
  const as = (password) => ({ redis: server.url.replace("//", `//:${password}@`) });
  await assert.rejects(batch(EXPERIMENT, [{}], as("wrong")), /WRONGPASS/);
  await assert.rejects(batch(EXPERIMENT, [{}], { redis: server.url }), /NOAUTH/);
  await assert.rejects(joinQueue(module("export {}"), as("right")), /no default function/);
  await using _worker = await joinQueue(EXPERIMENT, as("right"));
  assert.deepEqual(valuesOf(await batch(EXPERIMENT, [{ echo: 1 }], as("right"))), [1]);
});

Deno.test("there is no default address", async () => {
  // Without --allow-net, so that not even a broken check could connect to anything.
  const worker = (...flags) =>
    deno(["run", "--allow-read", "--allow-env", "scripts/worker.ts", EXPERIMENT.href, ...flags]);
  assert.match((await worker()).stderr, /--redis is missing/);
  assert.match((await worker("--redis", "redis://")).stderr, /in the form redis:\/\/host:port/);
});

Deno.test("mod.ts cannot reach BullMQ or ioredis", async () => {
  const imports = async (entry) =>
    JSON.parse((await deno(["info", "--json", entry])).stdout).modules.map((m) => m.specifier)
      .join();
  assert.doesNotMatch(await imports("mod.ts"), /bullmq|ioredis/);
  assert.match(await imports("redis.ts"), /bullmq/);
});
