import * as cortex from "../../mod.ts";
import { assert, assertClose } from "../assert.ts";
import { tempFolder } from "../tools.ts";
import { greysOf, namesIn, needsFfmpeg, probe, samplesOf } from "./media.ts";
import { worm, wormWorld } from "./worm.ts";

const { drawPicture, openRecorder, run } = cortex;

/** A wall turns white in frame 50, and a tone starts at the microphone in the same frame. */
async function recordFlash(path, fps, frames = 70) {
  const wall = cortex.box([9, 9, 1], { mass: 0, color: "black" });
  const setting = cortex.world([wall], { fps, lights: [{ type: "ambient" }] });
  const position = [0, 0, 2];
  const senses = {
    scene: cortex.camera({ position, lookAt: [0, 0, 0], width: 33, height: 25 }),
    sound: cortex.microphone({ position }),
  };
  const act = ({ index }) =>
    index === 49 &&
    [cortex.recolor(wall, "white"), cortex.play(cortex.tone(2000, 0.1), { from: position })];
  await using recorder = await openRecorder(path, setting);
  for (const { index, senses: { scene, sound } } of run(setting, { frames, senses, act })) {
    if (index === 20) await new Promise((resolve) => setTimeout(resolve, 150));
    await recorder.add(scene, sound);
  }
  await recorder.finish();
}

for (const [ending, fps] of [["mp4", 60], ["webm", 60], ["mp4", 29.97], ["webm", 144]]) {
  Deno.test(`a .${ending} at ${fps} fps has each frame once, in step with its sound`, {
    ...needsFfmpeg,
  }, async () => {
    await using folder = await tempFolder();
    const path = `${folder.path}/flash.${ending}`;
    await recordFlash(path, fps);
    const { video, audio } = await probe(path);
    const [above, below] = video.r_frame_rate.split("/");
    assertClose(above / below, fps, 0.001, "frame rate");
    assert.equal(video.nb_read_frames, "70");
    assert.equal((await greysOf(path)).findIndex((grey) => grey > 128), 50);
    const onset = (await samplesOf(path)).findIndex((sample) => Math.abs(sample) > 0.3);
    assertClose(onset / audio.channels / 44100, 50 / fps, 0.003, "the tone's start");
    // Opus has 6.5 ms of padding before its first sample, which ffmpeg 5 counts twice in a WebM.
    const [padding, slack] = ending === "webm" ? [0.0065, 0.008] : [0, 0.001];
    assertClose(+audio.start_time + padding, +video.start_time, slack, "the sound's start");
    assert.deepEqual(namesIn(folder.path), [`flash.${ending}`]);
  });
}

Deno.test("a GIF has each frame once, even those that are alike", needsFfmpeg, async () => {
  await using folder = await tempFolder();
  await recordFlash(`${folder.path}/flash.gif`, 60);
  assert.equal((await probe(`${folder.path}/flash.gif`)).video.nb_read_frames, "70");
  assert.equal((await greysOf(`${folder.path}/flash.gif`)).findIndex((grey) => grey > 128), 50);
});

Deno.test("a GIF is made under a folder whose name ffmpeg could take for a pattern", {
  ...needsFfmpeg,
}, async () => {
  await using folder = await tempFolder();
  await recordFlash(`${folder.path}/100%d %*/a%03d.gif`, 60, 3);
  await Deno.rename(`${folder.path}/100%d %*/a%03d.gif`, `${folder.path}/a.gif`);
  assert.equal((await probe(`${folder.path}/a.gif`)).video.nb_read_frames, "3");
});

Deno.test("a folder gets a PNG for each frame and a WAV of the same length", async () => {
  await using folder = await tempFolder();
  await recordFlash(`${folder.path}/new/flash`, 24, 55);
  const read = (name) => `${folder.path}/new/flash/${name}`;
  assert.deepEqual(namesIn(read("")).slice(54), ["000054.png", "sound.wav"]);
  assert.equal((await cortex.loadImage(read("000049.png"))).data[0], 0);
  assert.equal((await cortex.loadImage(read("000050.png"))).data[0], 255);
  const { samples, rate } = await cortex.loadSound(read("sound.wav"));
  assertClose(samples.length, 55 * rate / 24, 1);
  assertClose(samples.findIndex((sample) => sample > 0.3) / rate, 50 / 24, 0.003);
});

Deno.test("a camera and an eye record at once, in stereo and mono", needsFfmpeg, async () => {
  await using folder = await tempFolder();
  // Names that a shell, or ffmpeg, would read as something else.
  const paths = ["-i $(a b); 'c'.mp4", "eye:%d.webm"].map((name) => `${folder.path}/${name}`);
  await using outside = await openRecorder(paths[0], wormWorld);
  await using inside = await openRecorder(paths[1], wormWorld);
  const senses = {
    scene: cortex.camera({ ...cortex.overview(wormWorld), width: 64, height: 36 }),
    eye: cortex.vision(worm, { every: 3 }),
    ears: cortex.hearing(worm),
  };
  for (const { senses: { scene, eye, ears } } of run(wormWorld, { frames: 10, senses })) {
    await Promise.all([outside.add(scene, ears), inside.add(eye, ears[0])]);
  }
  await Promise.all([outside.finish(), inside.finish()]);
  const streams = await Promise.all(paths.map(probe));
  const found = streams.map(({ video, audio }) => [video.nb_read_frames, audio.channels]);
  assert.deepEqual(found, [["10", 2], ["10", 1]]);
  assert.equal(new Set((await greysOf(paths[1])).map((grey) => grey >> 3)).size, 1);
});

Deno.test("a path that will not do is refused before the run, and is left as it was", async () => {
  await using folder = await tempFolder();
  await Deno.writeTextFile(`${folder.path}/notes.txt`, "mine");
  const open = (name) => openRecorder(`${folder.path}/${name}`, wormWorld);
  await assert.rejects(open("notes.txt/frames"), /Cannot write ".*notes.txt\/frames"/);
  await assert.rejects(open("clip.avi"), /End the name in \.mp4, \.webm, \.gif/);
  await assert.rejects(open(""), /holds "notes.txt", which is not from a recording/);
  assert.deepEqual(namesIn(folder.path), ["notes.txt"]);
});

Deno.test("only a finished recording replaces an earlier one", async () => {
  await using folder = await tempFolder();
  const path = `${folder.path}/take`;
  async function record(frames, end = (recorder) => recorder.finish()) {
    await using recorder = await openRecorder(path, wormWorld);
    for (let i = 0; i < frames; i++) await recorder.add(drawPicture(4, 4, []));
    await end(recorder);
  }
  await record(3);
  await assert.rejects(record(2, () => Promise.reject(new Error("act threw"))), /act threw/);
  await assert.rejects(record(0), /No frame was added/);
  assert.deepEqual(namesIn(folder.path), ["take", "take-unfinished-1"]);
  assert.deepEqual([path, `${path}-unfinished-1`].map((each) => namesIn(each).length), [3, 2]);
  await record(1);
  assert.deepEqual(namesIn(path), ["000000.png"]);
});

Deno.test("sound of another frame rate is refused, as it would drift", async () => {
  await using folder = await tempFolder();
  await using recorder = await openRecorder(`${folder.path}/take`, { fps: 30 });
  const ear = { name: "ear", rate: 44100, samples: new Float32Array(735) };
  await assert.rejects(recorder.add(drawPicture(4, 4, []), ear), /735 samples.*30 fps lasts 1470/);
});
