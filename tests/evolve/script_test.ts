import { Buffer } from "node:buffer";
import { loadImage } from "../../mod.ts";
import { assert } from "../assert.ts";
import { needsRedis, redisServer, workerProcess } from "../batch/cluster.ts";
import { runScript } from "../scripts/scripts.ts";
import { ROOT, tempFolder } from "../tools.ts";

const FIXTURE = await Deno.readTextFile(`${ROOT}/fixtures/checkpoints/version_1.json`);

async function evolve(folder, flags) {
  const { code, stdout, stderr } = await runScript(
    folder,
    "evolve.ts",
    "--json",
    ...flags.split(" "),
  );
  assert.equal(code, 0, stderr);
  return JSON.parse(stdout);
}

Deno.test("an evolution", async (test) => {
  await using folder = await tempFolder();
  const small = "--seed 3 --population 6";
  const whole = await evolve(folder, `${small} --generations 3 --workers 1`);

  await test.step("improves, and plots its fitness", async () => {
    assert.equal(whole.best.length, 3);
    assert.deepEqual(whole.best, whole.best.toSorted((a, b) => a - b));
    assert.ok(whole.mean[2] > whole.mean[0]);
    assert.equal(whole.champion.distance, whole.best[2]);
    assert.equal((await loadImage(`${folder.path}/out/fitness.png`)).width, 720);
  });

  await test.step("is the same on three workers, and when stopped and resumed", async () => {
    await evolve(folder, `${small} --generations 2 --workers 3 --checkpoint runs/a.json`);
    const resumed = await evolve(folder, "--generations 3 --workers 2 --checkpoint runs/a.json");
    assert.deepEqual(resumed, whole);
  });

  async function onRedis() {
    await using redis = await redisServer();
    await using _worker = await workerProcess(redis, "scripts/evolve/trial.ts");
    const flags = `${small} --generations 3 --workers 1 --redis ${redis.url}`;
    assert.deepEqual(await evolve(folder, flags), whole);
    assert.match(await redis.cli("keys", "cortex:*"), /cortex:batch\./);
  }
  await test.step({ name: "is the same on Redis", fn: onRedis, ...needsRedis });

  await test.step("depends on its seed", async () => {
    const other = await evolve(folder, "--seed 4 --population 6 --generations 1 --workers 1");
    assert.notEqual(other.best[0], whole.best[0]);
  });
});

Deno.test("a checkpoint of version 1 resumes, even as UTF-16, and its champion can be recorded", async () => {
  await using folder = await tempFolder();
  await Deno.writeFile(`${folder.path}/old.json`, Buffer.from(`\ufeff${FIXTURE}`, "utf16le"));
  const flags = "--checkpoint old.json --generations 21 --workers 1 --frames 1 --record film";
  const { best } = await evolve(folder, flags);
  const { history } = JSON.parse(FIXTURE);
  assert.deepEqual(best.slice(0, -1), history.map(({ best }) => best));
  assert.ok(best[20] >= best[19]);
  assert.ok((await loadImage(`${folder.path}/film/000000.png`)).width > 0);
});

Deno.test("a checkpoint that cannot be resumed is explained and left as it is", async () => {
  await using folder = await tempFolder();
  const cases = [
    [FIXTURE, /made with --seed 1\./, "--seed", "2"],
    [FIXTURE.replace('"version": 1', '"version": 2'), /version 2.*newer release/],
    [FIXTURE.replace(/"face": \d/, '"face": 9'), /It is damaged/],
    [FIXTURE.slice(0, 500), /Cannot resume from "it.json"/],
    ['{ "name": "notes" }', /some other kind of file/],
  ];
  for (const [text, message, ...flags] of cases) {
    await Deno.writeTextFile(`${folder.path}/it.json`, text);
    const { stderr } = await runScript(folder, "evolve.ts", "--checkpoint", "it.json", ...flags);
    assert.match(stderr, message);
    assert.equal(await Deno.readTextFile(`${folder.path}/it.json`), text);
  }
});
