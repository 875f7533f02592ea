import { Buffer } from "node:buffer";
import { drawPicture, loadReplay, loadText, saveFile, saveImage } from "../../mod.ts";
import { assert } from "../assert.ts";
import { launch } from "../batch/cluster.ts";
import { deno, exec, needs, ROOT, tempFolder, works } from "../tools.ts";
import { namesIn } from "../view/media.ts";

const unix = { ignore: Deno.build.os === "windows" };
const moduleAt = (name) => import.meta.resolve(`../../recording/disk/${name}.ts`);

/** Saves so many bytes to a path. */
const SAVE = `import { saveFile } from "${moduleAt("save_file")}";
  await saveFile(Deno.args[0], "n".repeat(Deno.args[1]));`;
const RUN = ["run", "--no-prompt"];

const GRANTS = {
  "the folder, to read and write": (
    folder,
  ) => [`--allow-read=${folder}`, `--allow-write=${folder}`],
  "the folder, to write": (folder) => [`--allow-write=${folder}`],
  "the file alone": (folder) => [`--allow-write=${folder}/file`],
};

async function writeSaver(folder) {
  await Deno.writeTextFile(`${folder.path}/save.js`, SAVE);
  await Deno.mkdir(`${folder.path}/out`);
  return [`${folder.path}/save.js`, `${folder.path}/out`];
}

for (const [name, grant] of Object.entries(GRANTS)) {
  Deno.test(`granted ${name}, a file is saved, or stays whole on a full disk`, {
    ...needs(works("sh", ["-c", "ulimit -f 8"])),
  }, async () => {
    await using folder = await tempFolder();
    const [script, out] = await writeSaver(folder);
    // The limit on a file's size stands in for a full disk: a write fails part of the way.
    const limited = ["-c", 'trap "" XFSZ; ulimit -f 40000; exec "$@"', "sh", Deno.execPath()];
    const save = (size) =>
      exec("sh", [...limited, ...RUN, ...grant(out), script, `${out}/file`, String(size)]);

    assert.match((await save(5e7)).stderr, /Cannot write ".*file".*Free some space/);
    assert.deepEqual(namesIn(out), []);
    for (const size of [9, 3]) {
      assert.equal((await save(size)).stderr, "");
      assert.equal(await Deno.readTextFile(`${out}/file`), "n".repeat(size));
    }
    await Deno.writeTextFile(`${out}/file`, "earlier");
    assert.match((await save(5e7)).stderr, /Cannot write/);
    assert.equal(await Deno.readTextFile(`${out}/file`), "earlier");
    assert.deepEqual(namesIn(out), ["file"]);
  });
}

Deno.test("a missing permission to write is named", async () => {
  await using folder = await tempFolder();
  const [script, out] = await writeSaver(folder);
  const { stderr } = await deno([...RUN, script, `${out}/file`, "1"]);
  assert.ok(stderr.includes(`Run with --allow-write=${out}.`), stderr);
});

Deno.test("a picture replaces the earlier one in one step", async () => {
  await using folder = await tempFolder();
  const path = `${folder.path}/a.png`;
  await Deno.writeTextFile(path, "earlier");
  const reader = await Deno.open(path);
  await saveImage(path, drawPicture(2, 2, []));
  assert.equal(await new Response(reader.readable).text(), "earlier");
  assert.deepEqual(namesIn(folder.path), ["a.png"]);
});

Deno.test("saving keeps a link, and a private file's mode", unix, async () => {
  await using folder = await tempFolder();
  const [file, link] = [`${folder.path}/file`, `${folder.path}/link`];
  await Deno.writeTextFile(file, "earlier", { mode: 0o600 });
  await Deno.symlink(file, link);
  await saveFile(link, "new");
  assert.equal(await Deno.readTextFile(file), "new");
  assert.equal((await Deno.stat(file)).mode & 0o777, 0o600);
  assert.ok((await Deno.lstat(link)).isSymlink);
});

Deno.test("the next save clears a killed process's draft, but no live or kept one", async () => {
  await using folder = await tempFolder();
  const out = `${folder.path}/out`;
  await Deno.writeTextFile(
    `${folder.path}/hold.js`,
    `import { openDraft } from "${moduleAt("draft")}";
     const drafts = [openDraft(Deno.args[0]), openDraft(Deno.args[0])];
     for (const { folder } of drafts) Deno.writeTextFileSync(folder + "/work", "");
     drafts[1].keep();
     console.log(drafts[1].folder);
     setInterval(() => drafts, 1000);`,
  );
  const flags = ["--allow-read", "--allow-write"];
  await using holder = launch(Deno.execPath(), [
    ...RUN,
    ...flags,
    `${folder.path}/hold.js`,
    `${out}/a`,
  ]);
  await holder.prints(/draft.*\n/);
  await saveFile(`${out}/b`, "");
  assert.equal(namesIn(out).length, 3);
  await holder.kill();
  await saveFile(`${folder.path}/elsewhere`, "");
  await saveFile(`${out}/b`, "");
  assert.deepEqual(namesIn(out), [holder.printed.stdout.trim().slice(out.length + 1), "b"]);
});

Deno.test("text and replays load as UTF-8 or UTF-16, with or without a mark", async () => {
  await using folder = await tempFolder();
  const path = `${folder.path}/replay.json`;
  const inputs = [{ frame: 1, body: "Fuß 🐛", motor: "knee", value: -0.25 }];
  const json = JSON.stringify({ format: "cortex-replay", version: 1, fps: 60, frames: 2, inputs });
  for (const text of [json, `\ufeff${json}`]) {
    const little = () => Buffer.from(text, "utf16le");
    for (const bytes of [Buffer.from(text), little(), little().swap16()]) {
      await Deno.writeFile(path, bytes);
      assert.equal(await loadText(path), json);
      assert.deepEqual(await loadReplay(path), { fps: 60, frames: 2, inputs });
    }
  }
  await saveFile(path, json.replace("-0.25", "null"));
  await assert.rejects(loadReplay(path), /Input 0 must be a key, a slider/);
});

Deno.test("Ctrl-C before anything is done by hand leaves an earlier replay", unix, async () => {
  await using folder = await tempFolder();
  const path = `${folder.path}/mine.json`;
  await Deno.copyFile(`${ROOT}/fixtures/replays/v1.json`, path);
  await using viewer = launch(Deno.execPath(), [
    ...[...RUN, "--allow-read", "--allow-write", "--allow-net=127.0.0.1", "scripts/touch_cube.ts"],
    ...["--view", "--save-replay", path],
  ]);
  await viewer.prints(/Open http/);
  assert.equal(await viewer.kill("SIGINT"), 130);
  assert.match(viewer.printed.stderr, /mine\.json" is left as it was/);
  assert.equal((await loadReplay(path)).inputs.length, 5);
});
