import { loadImage, rectRegion } from "../../mod.ts";
import { assert } from "../assert.ts";
import { argsFor, runScript } from "../scripts/scripts.ts";
import { ROOT, tempFolder } from "../tools.ts";
import { connect, until } from "../view/watching.ts";

async function json(folder, name, ...flags) {
  const { code, stdout, stderr } = await runScript(folder, name, "--json", ...flags);
  assert.equal(code, 0, stderr);
  return JSON.parse(stdout);
}

Deno.test("a minute of practice is enough to name the actions in two of unseen play", async () => {
  await using folder = await tempFolder();
  const figures = await json(folder, "empath.ts", "--matcher", "path"),
    all = JSON.stringify(figures);
  assert.deepEqual([figures.trainingFrames, figures.watchedFrames], [3600, 7200]);
  assert.ok(figures.accuracy >= 0.95, all);
  assert.ok(figures.baseline <= 0.6 && figures.labelAccuracy >= 0.9, all);
  assert.equal(Object.values(figures.recall).filter((recall) => recall > 0.8).length, 6, all);
  assert.ok(figures.touch.explained > 0.8 && figures.tension.explained > 0.5, all);
  assert.ok((await loadImage(`${folder.path}/out/empath.png`)).width > 1000);
});

Deno.test("saved experience gives the same figures, and each flag gives others", async () => {
  await using folder = await tempFolder();
  const touchError = async (...flags) =>
    (await json(folder, "empath.ts", "--frames", "120", ...flags)).touch.error;
  const first = await touchError("--training", "exercise", "--save-experience", "worm.npz");
  const [same, ...others] = await Promise.all(
    [[], ["--seed", "2"], ["--noise", "0.02"], ["--matcher", "thread"]]
      .map((flags) => touchError("--experience", "worm.npz", ...flags)),
  );
  assert.equal(same, first);
  assert.equal(new Set([first, ...others]).size, 4);
});

Deno.test("experience from another body plan is refused", async () => {
  await using folder = await tempFolder();
  const knee = `${ROOT}/fixtures/recordings/version_1.npz`;
  const { code, stderr } = await runScript(folder, "empath.ts", "--experience", knee);
  assert.equal(code, 1);
  assert.match(stderr, /version_1\.npz is of another body plan.*a, b, c, d, but it has knee/);
});

Deno.test("a worm is trained by keys, and a replay of them gives the same figures", async () => {
  await using folder = await tempFolder();
  const flags = ["--view", "--json", "--save-replay", "keys.json"];
  await using child = new Deno.Command(Deno.execPath(), {
    args: argsFor("empath.ts", ...flags),
    cwd: folder.path,
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  let said = "";
  const hearing = child.stderr.pipeThrough(new TextDecoderStream())
    .pipeTo(new WritableStream({ write: (text) => void (said += text) }));
  const url = await until(() => /http:\S+/.exec(said)?.[0]);
  const press = (page, key) =>
    [true, false].forEach((pressed) => page.send({ type: "input", input: { key, pressed } }));
  const shows = (page, text) =>
    until(() => page.all("update").some(({ caption }) => caption?.includes(text)));

  const training = await connect(url);
  press(training, "5");
  await shows(training, "Feels: grand circle");
  press(training, "enter");
  await training.closed;
  const watching = await until(() => connect(url).catch(() => false));
  await shows(watching, "EMPATH says:");
  press(watching, "enter");
  const figures = await new Response(child.stdout).json();
  assert.equal(figures.training, "hand");
  await Promise.all([hearing, watching.closed]);
  assert.ok((await child.status).success, said);

  assert.deepEqual(await json(folder, "empath.ts", "--replay", "keys.json"), figures);
});

Deno.test("a rolling segment finds its six faces, also among shuffled feelers", async () => {
  await using folder = await tempFolder();
  const faces = [0, 8].flatMap((y) => [0, 8, 16].map((x) => rectRegion([x, y], [x + 7, y + 7])));
  const asSet = (regions) => new Set(regions.map((region) => JSON.stringify(region)));
  const plain = await json(folder, "learn_touch.ts");
  const shuffled = await json(folder, "learn_touch.ts", "--shuffle");
  assert.deepEqual(asSet(plain.regions), asSet(faces));
  assert.deepEqual(asSet(shuffled.regions), asSet(faces));
  assert.ok(asSet(shuffled.shuffledRegions).isDisjointFrom(asSet(faces)));
  assert.ok((await loadImage(`${folder.path}/out/learn_touch.png`)).width > 1000);
});
