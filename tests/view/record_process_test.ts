// What shows only in a process of its own: memory, signals, permissions and the PATH.
import { assert, assertClose } from "../assert.ts";
import { deno, tempFolder } from "../tools.ts";
import { namesIn, needsFfmpeg, probe } from "./media.ts";

const SCRIPT = `${import.meta.dirname}/recording_process.ts`;
const ALLOW = ["--allow-read", "--allow-write", "--allow-run"];
const argsFor = (
  path,
  frames,
  flags = ALLOW,
) => ["run", "--no-check", "--no-prompt", ...flags, SCRIPT, path, String(frames)];
const unix = { ignore: needsFfmpeg.ignore || Deno.build.os === "windows" };

Deno.test("memory is flat over 10,000 frames", needsFfmpeg, async () => {
  await using folder = await tempFolder();
  const path = `${folder.path}/long.mp4`;
  const { stdout, stderr } = await deno(
    argsFor(path, 10_000, [...ALLOW, "--v8-flags=--expose-gc"]),
  );
  const bytes = stdout.trim().split("\n").map(Number);
  assert.equal(bytes.length, 10, stderr);
  // Keeping the pictures would add 32 MB, and keeping the sound 12 MB or more.
  assert.ok(bytes[9] - bytes[1] < 2e6, String(bytes));
  const { video, audio } = await probe(path);
  assert.equal(video.nb_read_frames, "10000");
  assertClose(+audio.duration, 10_000 / 60, 0.03, "the sound's length");
});

for (const name of ["cut.mp4", "cut.gif"]) {
  Deno.test(`Ctrl-C leaves a playable ${name}`, unix, async () => {
    await using folder = await tempFolder();
    const args = argsFor(`${folder.path}/${name}`, Infinity);
    // In a group of its own, because a terminal sends the signal to ffmpeg's group as well.
    const options = { args, stdout: "piped", detached: true };
    await using child = new Deno.Command(Deno.execPath(), options).spawn();
    const output = child.stdout.getReader();
    await output.read();
    Deno.kill(-child.pid, "SIGINT");
    assert.equal((await child.status).code, 130);
    await output.cancel();
    const { video, audio } = await probe(`${folder.path}/${name}`);
    assert.ok(video.nb_read_frames > 20);
    if (audio) assertClose(+audio.duration, video.nb_read_frames / 60, 0.03);
    assert.deepEqual(namesIn(folder.path), [name]);
  });
}

Deno.test("without ffmpeg a video is refused before the run, and a folder works", async () => {
  await using folder = await tempFolder();
  const env = { PATH: folder.path };
  const { stdout, stderr } = await deno(argsFor(`${folder.path}/a.mp4`, 30), { env });
  assert.match(stderr, /needs ffmpeg, but it was not found\. Install it/);
  assert.deepEqual([stdout, namesIn(folder.path)], ["", []]);
  const flags = ["read", "write"].map((access) => `--allow-${access}=${folder.path}`);
  assert.equal((await deno(argsFor(`${folder.path}/a/`, 3, flags), { env })).stderr, "");
  assert.equal(namesIn(`${folder.path}/a`).length, 4);
});

Deno.test("narrow permissions make a video, also where LD_LIBRARY_PATH is set", unix, async () => {
  await using folder = await tempFolder();
  const flags = [
    `--allow-read=${folder.path}`,
    `--allow-write=${folder.path}`,
    "--allow-run=ffmpeg",
  ];
  const env = { LD_LIBRARY_PATH: folder.path };
  const { stderr } = await deno(argsFor(`${folder.path}/a.mp4`, 3, flags), { env });
  assert.deepEqual([stderr, namesIn(folder.path)], ["", ["a.mp4"]]);
});

Deno.test("a missing permission to run ffmpeg is named before the run", needsFfmpeg, async () => {
  await using folder = await tempFolder();
  assert.match((await deno(argsFor(`${folder.path}/a.mp4`, 1, []))).stderr, /--allow-run=ffmpeg/);
});

Deno.test("a missing permission to write is named before the run", async () => {
  await using folder = await tempFolder();
  assert.match((await deno(argsFor(`${folder.path}/a/`, 1, []))).stderr, /--allow-write=/);
});

Deno.test("an ffmpeg that fails is quoted, and the earlier video survives", unix, async () => {
  await using tools = await tempFolder();
  await using folder = await tempFolder();
  const broken = '#!/bin/sh\n[ "$4" = -encoders ] && echo " libx264 aac " && exit\n' +
    "echo No space left on device >&2; exit 1\n";
  await Deno.writeTextFile(`${tools.path}/ffmpeg`, broken, { mode: 0o755 });
  const path = `${folder.path}/a.mp4`;
  await Deno.writeTextFile(path, "earlier");
  const { code, stderr } = await deno(argsFor(path, 100), { env: { PATH: tools.path } });
  assert.match(stderr, /ffmpeg failed with status 1\. No space left on device/);
  assert.deepEqual([code, Deno.readTextFileSync(path)], [1, "earlier"]);
  assert.deepEqual(namesIn(folder.path), ["a.mp4"]);
});

Deno.test("an ffmpeg that is gone by the first frame is named", unix, async () => {
  await using tools = await tempFolder();
  await using folder = await tempFolder();
  const vanishing = '#!/bin/sh\necho " libx264 aac "; /bin/rm "$0"\n';
  await Deno.writeTextFile(`${tools.path}/ffmpeg`, vanishing, { mode: 0o755 });
  const args = argsFor(`${folder.path}/a.mp4`, 100);
  const { code, stderr } = await deno(args, { env: { PATH: tools.path } });
  assert.match(stderr, /A video needs ffmpeg, but it was not found/);
  assert.deepEqual([code, namesIn(folder.path)], [1, []]);
});
