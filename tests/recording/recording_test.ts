import * as fc from "npm:fast-check@5.0.1";
import { loadRecording, saveRecording } from "../../mod.ts";
import { assert } from "../assert.ts";
import { deno, ROOT, tempFolder } from "../tools.ts";
import { sampleFrames } from "./sample_frames.ts";

const FIXTURE = `${ROOT}/fixtures/recordings/version_1.npz`;
const framesOf = (values) => values.map((value, index) => ({ index, time: 0, senses: { value } }));
const filesIn = (path) => [...Deno.readDirSync(path)].map(({ name }) => name);

async function roundTrip(frames) {
  await using folder = await tempFolder();
  await saveRecording(`${folder.path}/new/run.npz`, frames);
  return await loadRecording(`${folder.path}/new/run.npz`);
}

Deno.test("a version 1 recording always opens", async () => {
  assert.deepEqual(await loadRecording(FIXTURE), sampleFrames);
});

Deno.test("every kind of reading comes back whole, from no frames or many", async () => {
  for (const count of [0, 1, 4]) {
    const frames = sampleFrames.slice(0, count);
    assert.deepEqual(await roundTrip(frames.values()), frames);
  }
  assert.deepEqual(await roundTrip(ReadableStream.from(sampleFrames)), sampleFrames);
});

Deno.test("loaded frames share their sensor layouts but not their values", async () => {
  const copies = sampleFrames.map((frame) => structuredClone(frame));
  const [first, second] = (await roundTrip(copies)).map(({ senses }) => senses.skin[0]);
  assert.equal(first.pixels, second.pixels);
  assert.notEqual(first.distance.buffer, second.distance.buffer);
});

Deno.test("any plain data comes back whole", async () => {
  const text = fc.oneof(
    fc.constantFrom("", "a", "b", "..", "a/b", "a@rows", "%", "__proto__", "\ud800", " ü\n"),
    fc.string(),
  );
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(fc.double(), fc.boolean(), text, fc.constantFrom(null, undefined)),
      fc.oneof(fc.float32Array(), fc.uint8ClampedArray(), fc.bigInt64Array()),
      fc.array(tie("value"), { maxLength: 3 }),
      fc.dictionary(text, tie("value"), { maxKeys: 3, noNullPrototype: true }),
      fc.array(
        fc.record({ name: fc.constantFrom("a", "b", ""), channel: text, length: tie("value") }, {
          requiredKeys: ["name"],
          noNullPrototype: true,
        }),
        { maxLength: 3 },
      ),
    ),
  }));
  const comesBack = async (values) =>
    assert.deepEqual(await roundTrip(framesOf(values)), framesOf(values));
  await fc.assert(fc.asyncProperty(fc.array(value), comesBack), { seed: 1, numRuns: 60 });
  await comesBack([[[1], [2, 3]], [[], [4], [5, 6]]]);
});

Deno.test("what is not plain data is refused by its place", async () => {
  const loop = [];
  loop.push(loop, loop);
  for (const value of [new Map(), () => 1, new Date(), loop, "end\0"]) {
    await assert.rejects(roundTrip(framesOf([1, { odd: value }])), /frame 1's senses\.value\.odd/);
  }
  await assert.rejects(roundTrip([{ joints: [] }]), /must be \{ index, time, senses \}/);
  await assert.rejects(roundTrip(7), /a run or a list of frames/);
});

Deno.test("a run that fails leaves the earlier recording and no litter", async () => {
  await using folder = await tempFolder();
  const path = `${folder.path}/run.npz`;
  await saveRecording(path, sampleFrames);
  const failing = sampleFrames.values().map((frame) => frame.index < 2 ? frame : assert.fail("oh"));
  await assert.rejects(saveRecording(path, failing), /oh/);
  await Deno.mkdir(`${folder.path}/taken.npz`);
  await assert.rejects(saveRecording(`${folder.path}/taken.npz`, sampleFrames), /Cannot write/);
  assert.deepEqual(await loadRecording(path), sampleFrames);
  assert.deepEqual(filesIn(folder.path).sort(), ["run.npz", "taken.npz"]);
});

Deno.test("a reader of the earlier recording never sees the new one's bytes", async () => {
  await using folder = await tempFolder();
  const path = `${folder.path}/run.npz`;
  await Deno.writeTextFile(path, "earlier");
  const reader = await Deno.open(path);
  await saveRecording(path, sampleFrames);
  assert.equal(await new Response(reader.readable).text(), "earlier");
});

Deno.test("an unwritable path is reported before the run starts", async () => {
  const unstarted = { [Symbol.iterator]: () => assert.fail("the run started") };
  await assert.rejects(
    saveRecording(`${FIXTURE}/run.npz`, unstarted),
    /Cannot write the recording/,
  );
});

Deno.test("a truncated, corrupted or missing file gets a clear error", async () => {
  await using folder = await tempFolder();
  const path = `${folder.path}/run.npz`;
  await assert.rejects(loadRecording(path), /Cannot read the recording .*run\.npz/);
  const whole = await Deno.readFile(FIXTURE);
  const corrupted = whole.with(400, whole[400] ^ 1);
  for (const bytes of [corrupted, ...[0, 3, 2000, -1].map((end) => whole.subarray(0, end))]) {
    await Deno.writeFile(path, bytes);
    await assert.rejects(loadRecording(path), /run\.npz is truncated, damaged or not a recording/);
  }
});

Deno.test("saving needs the flags that its error names, and no more", async () => {
  await using folder = await tempFolder();
  const script = `${folder.path}/save.ts`;
  await Deno.writeTextFile(
    script,
    `import { loadRecording, saveRecording } from "${import.meta.resolve("../../mod.ts")}";
     await saveRecording(Deno.args[0], [{ index: 0, time: 0, senses: { height: 3 } }]);
     console.log((await loadRecording(Deno.args[0]))[0].senses.height);`,
  );
  const save = (flags) => deno(["run", "--no-prompt", ...flags, script, `${folder.path}/a/b.npz`]);
  const [, flags] = /Run with (.*)\./.exec((await save([])).stderr);
  assert.equal((await save(flags.split(" "))).stdout, "3\n");
});
