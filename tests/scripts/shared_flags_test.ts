import { loadImage, loadReplay, loadSound } from "../../mod.ts";
import { assert } from "../assert.ts";
import { exec, needs, ROOT, tempFolder, works } from "../tools.ts";
import { namesIn } from "../view/media.ts";
import { connect, until } from "../view/watching.ts";
import { argsFor, runScript } from "./scripts.ts";

/** The scripts that simulate nothing of their own. Any other must take the shared flags. */
const TOOLS = ["inspect.ts", "worker.ts"];
/** Flags that cut a script's preparations short. */
const BRIEFLY = { "evolve.ts": "--generations 1 --population 2 --workers 1" };

const SIMULATIONS = namesIn(`${ROOT}/scripts`)
  .filter((name) => name.endsWith(".ts") && !TOOLS.includes(name));

/** Starts a script with --view, and gives the process and its page's address. */
async function view(folder, name, ...flags) {
  const args = argsFor(name, "--view", ...flags);
  const options = { args, cwd: folder.path, stdout: "null", stderr: "piped" };
  const child = new Deno.Command(Deno.execPath(), options).spawn();
  let printed = "", hasEnded = false;
  const ended = child.stderr.pipeThrough(new TextDecoderStream())
    .pipeTo(new WritableStream({ write: (text) => void (printed += text) }))
    .then(() => child.status).finally(() => hasEnded = true);
  const url = await until(() =>
    printed.match(/http:\S+/)?.[0] ?? (hasEnded && assert.fail(printed))
  );
  return { child, url, ended, [Symbol.asyncDispose]: () => child[Symbol.asyncDispose]() };
}

for (const name of SIMULATIONS) {
  Deno.test(`${name} takes --help, --frames, --record and --view`, async () => {
    await using folder = await tempFolder();
    const { stdout } = await runScript(folder, name, "--help");
    for (const flag of ["--frames N", "--record FILE", "--view"]) assert.ok(stdout.includes(flag));
    assert.deepEqual(namesIn(folder.path), []);

    const flags = ["--frames", "2", "--record", "take", ...BRIEFLY[name]?.split(" ") ?? []];
    await using viewer = await view(folder, name, ...flags);
    const page = await connect(viewer.url);
    await page.closed;
    assert.equal((await viewer.ended).code, 0);
    assert.equal(page.all("update").at(-1).index, 1);
    assert.deepEqual(namesIn(`${folder.path}/take`), ["000000.png", "000001.png", "sound.wav"]);
  });
}

Deno.test("a mistake in the flags, or a path that will not do, stops a script at once", async () => {
  await using folder = await tempFolder();
  const mistakes = [
    [["--frames", "many"], 2, /--frames must be a whole number, at least 1, but is "many"/],
    [["--veiw"], 2, /no flag --veiw\. Choose from .*--view/],
    [["--save-replay", "r.json"], 2, /--save-replay needs --view/],
    [["--record", `${ROOT}/mod.ts/take`], 1, /Cannot write/],
  ];
  for (const [flags, status, message] of mistakes) {
    const { code, stdout, stderr } = await runScript(folder, "demo.ts", ...flags);
    assert.match(stderr, message);
    assert.deepEqual([code, stdout, stderr.trim().split("\n").length], [status, "", 1]);
  }
});

Deno.test("Ctrl-C saves a steered run, and --replay records the same frames", {
  ignore: Deno.build.os === "windows",
}, async () => {
  await using folder = await tempFolder();
  const flags = ["--scene-only", "--record"];
  await using viewer = await view(folder, "touch_cube.ts", ...flags, "live", "--save-replay", "r");
  const page = await connect(viewer.url, { isStuck: true });
  page.send({ type: "input", input: { key: "j", pressed: true } });
  for (let frame = 1; frame <= 2; frame++) {
    page.send({ type: "step" });
    await until(() => page.send({ type: "seen" }) ?? page.all("update").at(-1)?.index === frame);
  }
  viewer.child.kill("SIGINT");
  await page.closed;
  assert.equal((await viewer.ended).code, 130);
  assert.equal((await loadReplay(`${folder.path}/r`)).inputs.length, 1);

  await runScript(folder, "touch_cube.ts", ...flags, "again", "--replay", "r");
  await runScript(folder, "touch_cube.ts", ...flags, "plain", "--frames", "3");
  const last = (take) => loadImage(`${folder.path}/${take}/000002.png`);
  assert.deepEqual(await last("again"), await last("live"));
  assert.notDeepEqual(await last("plain"), await last("live"));
  assert.equal((await loadSound(`${folder.path}/again/sound.wav`)).samples.length, 3 * 735);
});

Deno.test("progress shows on a terminal, and only there", needs(works("script")), async () => {
  await using folder = await tempFolder();
  await Deno.writeTextFile(
    `${folder.path}/slow.ts`,
    `import { simulationScript } from "${import.meta.resolve("../../scripts/lib/simulation.ts")}";
    import { world } from "${import.meta.resolve("../../mod.ts")}";
    await simulationScript({ about: "", frames: 8 }, async (_, show) => {
      for await (const _ of show(world([]))) await new Promise((done) => setTimeout(done, 90));
    });`,
  );
  const options = { cwd: folder.path, env: { DENO: Deno.execPath() } };
  const onTerminal = await exec("script", ["-qc", '"$DENO" run slow.ts', "/dev/null"], options);
  assert.match(onTerminal.stdout, /simulating █[█░]{23} \d\/8/);
  assert.equal((await exec(Deno.execPath(), ["run", "-q", "slow.ts"], options)).stderr, "");
});
