import { crc32 } from "node:zlib";
import { loadRecording, openRecording, saveRecording } from "../../mod.ts";
import { joinChecksums } from "../../recording/deflate.ts";
import { assert } from "../assert.ts";
import { launch } from "../batch/cluster.ts";
import { deno, exec, needs, tempFolder, works } from "../tools.ts";
import { namesIn } from "../view/media.ts";
import { longFrame } from "./long_frames.ts";

const unix = { ignore: Deno.build.os === "windows" };
const argsFor = (path, count) => [
  ...["run", "--allow-read", "--allow-write", "--v8-flags=--expose-gc"],
  ...[`${import.meta.dirname}/long_frames.ts`, path, String(count)],
];
const longFrames = (length) => Array.from({ length }, (_, i) => longFrame(i));

Deno.test("saving and reading take flat memory", async () => {
  await using folder = await tempFolder();
  const { stdout, stderr } = await deno(argsFor(`${folder.path}/long.npz`, 3201));
  const bytes = stdout.trim().split("\n").map(Number);
  assert.equal(bytes.length, 8, stderr);
  // Keeping the frames would add 96 MB. The buffers hold from nothing to 8 MB.
  assert.ok(Math.max(...bytes) - Math.min(...bytes) < 12e6, String(bytes));
});

Deno.test("Ctrl-C keeps what was run, and a killed run's draft is cleared", unix, async () => {
  await using folder = await tempFolder();
  const path = `${folder.path}/run.npz`;
  await Deno.writeTextFile(path, "earlier");
  async function stopWith(signal) {
    await using child = launch(Deno.execPath(), argsFor(path, Infinity));
    await child.prints(/^\d+$/m);
    return await child.kill(signal);
  }
  await stopWith("SIGKILL");
  assert.equal(await Deno.readTextFile(path), "earlier");
  assert.equal(namesIn(folder.path).length, 2);

  assert.equal(await stopWith("SIGINT"), 130);
  assert.deepEqual(namesIn(folder.path), ["run.npz"]);
  using recording = await openRecording(path);
  assert.ok(recording.length >= 200);
  const [last] = recording.frames().drop(recording.length - 1);
  assert.deepEqual(last, longFrame(recording.length - 1));
});

Deno.test("a full disk leaves the earlier recording", {
  ...needs(works("sh", ["-c", "ulimit -f 8"])),
}, async () => {
  await using folder = await tempFolder();
  const path = `${folder.path}/run.npz`;
  await Deno.writeTextFile(path, "earlier");
  const limited = ["-c", 'trap "" XFSZ; ulimit -f 16; exec "$@"', "sh", Deno.execPath()];
  const { stderr } = await exec("sh", [...limited, ...argsFor(path, 2000)]);
  assert.match(stderr, /Cannot write the recording .*Free some space/);
  assert.deepEqual([await Deno.readTextFile(path), namesIn(folder.path)], ["earlier", ["run.npz"]]);
});

Deno.test("a long recording is read lazily, by several readers, and by sense", async () => {
  await using folder = await tempFolder();
  const path = `${folder.path}/run.npz`, frames = longFrames(300);
  await saveRecording(path, frames);
  using recording = await openRecording(path);
  const contacts = recording.frames(["contacts"]);
  for (const frame of recording) {
    assert.deepEqual(frame, frames[frame.index]);
    assert.deepEqual(contacts.next().value.senses, { contacts: frame.senses.contacts });
  }
  assert.deepEqual([recording.length, contacts.next().done], [300, true]);
  assert.throws(() => recording.frames(["presure"]), /no sense "presure".*"pressure"/);
  recording[Symbol.dispose]();
  assert.throws(() => [...recording], /is closed/);
});

Deno.test("damage anywhere in a long array is found", async () => {
  await using folder = await tempFolder();
  const path = `${folder.path}/run.npz`;
  const noise = Float64Array.from({ length: 20_000 }, (_, i) => Math.sin(i));
  await saveRecording(path, [{ index: 0, time: 0, senses: { noise } }]);
  const whole = await Deno.readFile(path);
  for (const at of [2000, 50_000, whole.length - 2000]) {
    await Deno.writeFile(path, whole.with(at, whole[at] ^ 1));
    await assert.rejects(loadRecording(path), /is truncated, damaged or not a recording/);
  }
});

Deno.test("what changes late in a run, or is filled in again, comes back whole", async () => {
  await using folder = await tempFolder();
  const path = `${folder.path}/run.npz`, length = new Float32Array(2), expected = [];
  function* frames() {
    for (let index = 0; index < 200; index++) {
      const { senses: { pressure: [palm] } } = longFrame(index), isLate = index > 180;
      length[0] = Number(isLate);
      const senses = { twice: isLate ? [palm, palm] : [palm], skin: [{ name: "a", length }] };
      expected.push(structuredClone({ index, time: 0, senses }));
      yield { index, time: 0, senses };
    }
  }
  await saveRecording(path, frames());
  assert.deepEqual(await loadRecording(path), expected);
});

Deno.test("checksums join as zlib's own do", () => {
  const bytes = Uint8Array.from({ length: 70_001 }, (_, i) => i * i);
  for (const cut of [0, 1, 128, 70_001]) {
    const [first, second] = [bytes.slice(0, cut), bytes.slice(cut)];
    assert.equal(joinChecksums(crc32(first), crc32(second), second.length), crc32(bytes));
  }
});
