import { batch } from "../../redis.ts";
import { assert } from "../assert.ts";
import { launch, needsRedis, redisFlags, redisServer, until, workerProcess } from "./cluster.ts";
import { EXPERIMENT, valuesOf } from "./contract.ts";

const startWorker = (redis, lease = "2") => workerProcess(redis, EXPERIMENT.href, "--lease", lease);

/** Inputs that note each start in a log. From `held` on they wait for `release()`. */
function loggedInputs(redis, count, held) {
  const [log, gate] = [`${redis.folder}/log`, `${redis.folder}/gate`];
  Deno.writeTextFileSync(log, "");
  const numbers = [...Array(count).keys()];
  return {
    numbers,
    inputs: numbers.map((echo) => ({ echo, log, ...echo >= held && { gate } })),
    /** `[input, pid]` for each start so far. */
    starts: () =>
      Deno.readTextFileSync(log).split("\n").slice(0, -1).map((line) =>
        line.split(" ").map(Number)
      ),
    release: () => Deno.writeTextFileSync(gate, ""),
  };
}

Deno.test(
  "every result comes exactly once, though a worker, the submitter and Redis are all killed",
  needsRedis,
  async () => {
    await using redis = await redisServer();
    const { numbers, inputs, starts, release } = loggedInputs(redis, 12, 4);
    const submit = () =>
      launch(Deno.execPath(), [
        ...["run", ...redisFlags(redis), "tests/batch/submitter.ts"],
        ...[redis.url, JSON.stringify(inputs)],
      ]);
    await using victim = await startWorker(redis);
    await using survivor = await startWorker(redis);
    await using first = submit();
    await until("both workers are in mid-job", () => starts().length >= 6);
    await first.prints(/(done \d+\n){4}/);
    const [interrupted] = starts().findLast(([, pid]) => pid === victim.pid);

    await victim.kill();
    await first.kill();
    await using second = submit();
    await second.prints(/(done \d+\n){4}/);
    await redis.kill();
    await survivor.prints(/ECONNREFUSED/);
    await redis.start();
    release();

    assert.equal(await second.ended, 0, second.printed.stderr);
    const lines = second.printed.stdout.trim().split("\n");
    assert.deepEqual(valuesOf(JSON.parse(lines.pop())), numbers);
    assert.deepEqual(lines.toSorted(), numbers.map((i) => `done ${i}`).toSorted());

    const runners = (input) => starts().filter(([i]) => i === input).map(([, pid]) => pid);
    assert.deepEqual(runners(interrupted), [victim.pid, survivor.pid]);
    // Only inputs 4 and 5 were running at a crash, so no other may have run twice.
    for (const i of numbers) {
      if (i !== 4 && i !== 5) assert.equal(runners(i).length, 1, `input ${i}`);
    }
    assert.deepEqual(await redis.jobs(), []);
  },
);

Deno.test(
  "a Redis that forgets everything in mid-batch is given the jobs again",
  needsRedis,
  async () => {
    await using redis = await redisServer("--appendonly", "no");
    const { numbers, inputs, starts, release } = loggedInputs(redis, 5, 2);
    await using _worker = await startWorker(redis);
    const results = batch(EXPERIMENT, inputs, { redis: redis.url });
    await until("the worker is in mid-job", () => starts().length === 3);
    await redis.kill();
    await redis.start();
    release();
    assert.deepEqual(valuesOf(await results), numbers);
  },
);

Deno.test(
  "a job that computes for longer than the lease is not taken over",
  needsRedis,
  async () => {
    await using redis = await redisServer();
    const { inputs: [input], starts } = loggedInputs(redis, 1, 1);
    await using _one = await startWorker(redis);
    await using _other = await startWorker(redis);
    await batch(EXPERIMENT, [{ ...input, spin: 4500 }], { redis: redis.url });
    assert.equal(starts().length, 1);
  },
);

Deno.test("a worker that is asked to stop hands in its job first", needsRedis, async () => {
  await using redis = await redisServer();
  const { inputs, starts, release } = loggedInputs(redis, 1, 0);
  await using worker = await startWorker(redis);
  const results = batch(EXPERIMENT, inputs, { redis: redis.url });
  await until("the worker is in mid-job", () => starts().length === 1);
  worker.kill("SIGTERM");
  await worker.prints(/Finishing/);
  release();
  assert.equal(await worker.ended, 0);
  assert.deepEqual(valuesOf(await results), [0]);
});

Deno.test(
  "when Redis stays away the batch gives up, and a worker can leave",
  needsRedis,
  async () => {
    await using redis = await redisServer();
    await using worker = await startWorker(redis);
    const options = { redis: redis.url, patience: 1, onProgress: () => redis.kill() };
    const results = batch(EXPERIMENT, [{}, { sleep: 1e6 }], options);
    await assert.rejects(results, /has been gone for 1 s.*repeat the call/);
    assert.equal(await worker.kill("SIGTERM"), 0);
  },
);
