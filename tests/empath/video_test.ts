import {
  drawPicture,
  loadImage,
  loadVideo,
  openRecorder,
  saveImage,
  streamVideo,
} from "../../mod.ts";
import { film } from "../../scripts/empath/footage.ts";
import { loadWorm } from "../../scripts/worm/worm.ts";
import { assert } from "../assert.ts";
import { argsFor, runScript } from "../scripts/scripts.ts";
import { deno, exec, needs, tempFolder, works } from "../tools.ts";

const withFfmpeg = needs(works("ffmpeg", ["-version"]));

Deno.test("a video's every frame is read, at its size and rate", withFfmpeg, async () => {
  await using folder = await tempFolder();
  // Frame n is grey level 20 n. The later frames come twice as far apart, as a phone's may.
  const source =
    "nullsrc=s=66x38:r=25:d=0.4,format=rgb24,geq=r=20*N:g=20*N:b=20*N,setpts='(N+max(N-5,0))/25/TB'";
  for (const name of ["-odd: name.mp4", "clip.mkv"]) {
    const path = `${folder.path}/${name}`;
    const made = await exec("ffmpeg", [
      "-f",
      "lavfi",
      "-i",
      source,
      "-vsync",
      "passthrough",
      `file:${path}`,
    ]);
    assert.equal(made.code, 0, made.stderr);
    const { fps, frames } = await loadVideo(path);
    assert.deepEqual([fps, frames.length, frames[0].width, frames[0].height], [25, 10, 66, 38]);
    frames.forEach(({ data }, n) =>
      assert.ok(Math.abs(data[0] - 20 * n) < 4 && data[3] === 255, `${n}: ${data[0]}`)
    );
    for await (const first of (await streamVideo(path)).frames) {
      assert.deepEqual(first, frames[0]);
      break;
    }
  }
});

Deno.test(
  "what is not a video is refused, and a playlist opens no other file",
  withFfmpeg,
  async () => {
    await using folder = await tempFolder();
    await saveImage(`${folder.path}/other.png`, drawPicture(8, 8, []));
    const files = {
      "empty.mp4": "",
      "notes.mp4": "some words",
      "list.mp4": "ffconcat version 1.0\nfile other.png\n",
    };
    for (const [name, text] of Object.entries(files)) {
      await Deno.writeTextFile(`${folder.path}/${name}`, text);
      await assert.rejects(
        loadVideo(`${folder.path}/${name}`),
        /\.mp4: (The file is empty|This is not a video)/,
      );
    }
    await assert.rejects(loadVideo("fixtures/files/chirp.wav"), /chirp\.wav: This is not a video/);
  },
);

Deno.test("the script films its own worm, names its actions and draws them", async () => {
  await using folder = await tempFolder();
  const run = (...flags) =>
    runScript(folder, "empath.ts", "--film", "-6,5,4", "--training", "exercise", ...flags);
  const { code, stdout, stderr } = await run("--frames", "12", "--json", "--record", "frames");
  assert.equal(code, 0, stderr);
  const { labels, angles, angleError } = JSON.parse(stdout);
  assert.deepEqual([labels.length, angles.length, angles[0].length], [12, 12, 4]);
  assert.ok(angleError < 0.02, `${angleError}`);
  const pictures = [...Deno.readDirSync(`${folder.path}/frames`)].filter(({ name }) =>
    name.endsWith(".png")
  );
  assert.equal(pictures.length, 12);
  assert.ok((await loadImage(`${folder.path}/frames/${pictures[0].name}`)).width > 3 * 320);
});

Deno.test(
  "the actions in a compressed video are named, and bad files are refused",
  withFfmpeg,
  async () => {
    await using folder = await tempFolder();
    const { camera, background, fps, shots } = film(await loadWorm(), 4, [7, 4, -3]), truths = [];
    await using recorder = await openRecorder(`${folder.path}/clip.mp4`, { fps });
    for (const { image, truth } of shots.take(200)) {
      await recorder.add(image);
      truths.push(truth);
    }
    await recorder.finish();
    await saveImage(`${folder.path}/empty.png`, background);
    await Deno.writeTextFile(`${folder.path}/camera.json`, JSON.stringify(camera));
    await Deno.writeTextFile(`${folder.path}/wide.json`, JSON.stringify({ ...camera, width: 640 }));
    const flags = ["--video", "clip.mp4", "--camera", "camera.json", "--background", "empty.png"];
    const { code, stdout, stderr } = await runScript(folder, "empath.ts", ...flags, "--json");
    assert.equal(code, 0, stderr);
    const { labels, angles } = JSON.parse(stdout);
    assert.equal(labels.length, 200);
    assert.ok(new Set(truths.map(({ label }) => label)).size > 2);
    assert.ok(
      truths.filter(({ label }, i) => label === labels[i]).length > 0.85 * 200,
      `${labels}`,
    );
    const errors = truths.flatMap((truth, i) =>
      truth.angles.map((angle, k) => Math.abs(angle - angles[i][k]))
    );
    assert.ok(errors.filter((error) => error < 0.05).length > 0.9 * errors.length);

    const refusals = [
      [flags.with(3, "wide.json"), /320 × 240 pixels, but the camera is 640 × 240/],
      [flags.with(1, "camera.json"), /camera\.json: This is not a video/],
      [flags.with(3, "empty.png"), /empty\.png cannot be read as a camera/],
      [flags.slice(0, 2), /--video needs --camera/],
    ];
    for (const [wrong, message] of refusals) {
      assert.match(
        (await runScript(folder, "empath.ts", ...wrong, "--training", "exercise")).stderr,
        message,
      );
    }
    const without = await deno(argsFor("empath.ts", ...flags), {
      cwd: folder.path,
      env: { PATH: folder.path },
    });
    assert.match(without.stderr, /A video needs ffmpeg/);
  },
);
