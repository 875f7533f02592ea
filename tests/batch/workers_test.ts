import { batch, workerPool } from "../../mod.ts";
import { assert } from "../assert.ts";
import { deno, ROOT, tempFolder } from "../tools.ts";
import { CONTRACT, EXPERIMENT, valuesOf } from "./contract.ts";

const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

for (const [name, promise] of Object.entries(CONTRACT)) {
  Deno.test(`on workers, ${name}`, () =>
    promise((inputs, options) => batch(EXPERIMENT, inputs, { workers: 2, ...options })));
}

Deno.test("a pool keeps its workers, and overlapping calls share them", async () => {
  using pool = workerPool(EXPERIMENT, { workers: 3 });
  const inputs = Array(6).fill({ thread: true });
  const first = new Set(valuesOf(await pool.map(inputs)));
  const later = await Promise.all([pool.map(inputs), pool.map(inputs)]);
  assert.equal(first.size, 3);
  assert.deepEqual(new Set(valuesOf(later.flat())), first);
});

Deno.test("an input that outlasts the timeout fails alone, and its loop is stopped", async () => {
  const pulse = new Int32Array(new SharedArrayBuffer(4));
  const inputs = [{ spin: 1e9, pulse }, { echo: "after" }, { fail: "throw" }];
  const [stuck, after, thrown] = await batch(EXPERIMENT, inputs, { workers: 1, timeout: 1 });
  assert.equal(stuck.error.name, "TimeoutError");
  assert.deepEqual(after, { ok: true, value: "after" });
  assert.equal(thrown.error.message, "twisted an ankle");
  assert.notEqual(Atomics.load(pulse, 0), 0);
  for (let tries = 0; Atomics.exchange(pulse, 0, 0) !== 0; tries++) {
    assert.ok(tries < 40, "the loop still runs");
    await sleep(250);
  }
});

Deno.test("cancelling does not wait for a running input, and the pool goes on", async () => {
  using pool = workerPool(EXPERIMENT, { workers: 1 });
  await pool.map([{}]);
  const call = pool.map([{ sleep: 1e6 }], { signal: AbortSignal.timeout(50) });
  await assert.rejects(call, { name: "TimeoutError" });
  assert.deepEqual(valuesOf(await pool.map([{ echo: 1 }])), [1]);
});

Deno.test("closing a pool rejects its running and later calls", async () => {
  const pool = workerPool(EXPERIMENT, { workers: 1 });
  const call = pool.map([{ sleep: 1e6 }]);
  pool.close();
  await assert.rejects(call, /pool is closed/);
  await assert.rejects(pool.map([{ echo: 1 }]), /pool is closed/);
});

Deno.test("a throw in onProgress ends the batch", async () => {
  const onProgress = () => assert.fail("disk full");
  await assert.rejects(batch(EXPERIMENT, [{}, { sleep: 1e6 }], { onProgress }), /disk full/);
});

Deno.test("an experiment that cannot be loaded is one clear error", async () => {
  const module = (source) => `data:text/javascript,${encodeURIComponent(source)}`;
  await assert.rejects(batch("no such #1.ts", [1]), /Cannot load the experiment file:.*%231\.ts/);
  await assert.rejects(batch(module("export const a = 1"), [1]), /export default function/);
  await assert.rejects(batch(module("throw Error('at load')"), [1]), /Cannot load.*at load/);
  await assert.rejects(batch((x) => x, [1]), /path or URL of a module/);
  await assert.rejects(batch(EXPERIMENT, [1], { workers: 0 }), /workers must be a whole number/);
});

Deno.test("a script may be its own experiment, and is told what it lacks", async () => {
  await using folder = await tempFolder();
  async function runScript(guard, flags) {
    await Deno.writeTextFile(
      `${folder.path}/self.ts`,
      `import { batch } from "${import.meta.resolve("../../batch/mod.ts")}";
      export default (x) => -x;
      if (${guard}) console.log(JSON.stringify(await batch("self.ts", [4])));`,
    );
    return deno(["run", ...flags, "self.ts"], { cwd: folder.path });
  }
  const allowed = [`--allow-read=.,${ROOT}`];
  assert.equal((await runScript("import.meta.main", allowed)).stdout, '[{"ok":true,"value":-4}]\n');
  assert.match((await runScript("true", allowed)).stderr, /under `if \(import\.meta\.main\)`/);
  assert.match((await runScript("true", ["--allow-read=."])).stderr, /Cortex's own folder/);
});
