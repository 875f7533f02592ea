import { loadImage, loadReplay, loadSound } from "../../mod.ts";
import { assert } from "../assert.ts";
import { exec, needs, ROOT, tempFolder, works } from "../tools.ts";
import { namesIn } from "../view/media.ts";
import { connect, until } from "../view/watching.ts";
import { argsFor, runScript, writeScript } from "./scripts.ts";

/** The scripts that simulate nothing of their own. Any other must take the shared flags. */
const TOOLS = ["curves.ts", "fidelity.ts", "inspect.ts", "worker.ts"];
/** What a script cannot do without, and flags that cut its preparations short. */
const BRIEFLY = {
  "evolve.ts": ["--generations", "1", "--population", "2", "--workers", "1"],
  "robot.ts": [`${ROOT}/fixtures/robots/arm_description/urdf/arm.xacro`, "--feelers", "200"],
};

const CONCURRENT = { sanitizeOps: false, sanitizeResources: false, sanitizeExit: false };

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

  /** Opens a page on each of the script's runs until it ends, and gives the pages. */
  async function watchAll(onPage = () => {}) {
    const pages = [];
    await until(async () => {
      const page = await connect(url).catch(() => {});
      if (page) onPage(page);
      await page?.closed;
      if (page?.all("end").length > 0) pages.push(page);
      return hasEnded;
    });
    assert.equal((await ended).code, 0, printed);
    return pages;
  }
  return { child, url, ended, watchAll, [Symbol.asyncDispose]: () => child[Symbol.asyncDispose]() };
}

async function tryFlags(name) {
  await using folder = await tempFolder();
  const { stdout } = await runScript(folder, name, "--help");
  for (const flag of ["--frames N", "--record FILE", "--view"]) assert.ok(stdout.includes(flag));
  assert.deepEqual(namesIn(folder.path), []);

  const flags = ["--frames", "2", "--record", "take", ...BRIEFLY[name] ?? []];
  await using viewer = await view(folder, name, ...flags);
  const runs = await viewer.watchAll();
  assert.equal(runs.at(-1).all("update").at(-1).index - runs.at(-1).all("update")[0].index, 1);
  const files = namesIn(`${folder.path}/take`);
  assert.deepEqual([files.length, files.at(-1)], [2 * runs.length + 1, "sound.wav"]);
}

Deno.test("every simulation script takes --help, --frames, --record and --view", async (t) => {
  // Two at a time, since each is mostly the start of a process.
  const waiting = SIMULATIONS.values();
  await Promise.all([0, 1].map(async () => {
    for (const name of waiting) await t.step({ name, fn: () => tryFlags(name), ...CONCURRENT });
  }));
});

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

Deno.test("each of a script's runs has its own replay", async () => {
  await using folder = await tempFolder();
  const twice = await writeScript(
    folder,
    `for (const frames of [30, 40]) {
      const keys = { k: (_, { index }) => Deno.writeTextFileSync("log", \`\${frames}:\${index} \`, { append: true }) };
      for await (const _ of show(world([]), { frames, keys }));
    }`,
  );
  await using viewer = await view(folder, twice, "--save-replay", "keys.json");
  await viewer.watchAll((page) => page.send({ type: "input", input: { key: "k", pressed: true } }));
  assert.deepEqual(namesIn(folder.path), ["keys-2.json", "keys.json", "log", "own.ts"]);
  const byHand = await Deno.readTextFile(`${folder.path}/log`);
  assert.match(byHand, /^30:\d+ 40:\d+ $/);
  await runScript(folder, twice, "--replay", "keys.json");
  assert.equal(await Deno.readTextFile(`${folder.path}/log`), byHand.repeat(2));
});

Deno.test("progress shows on a terminal, and only there", needs(works("script")), async () => {
  await using folder = await tempFolder();
  const slowly =
    "for await (const _ of show(world([]))) await new Promise((go) => setTimeout(go, 90));";
  await writeScript(folder, slowly);
  const options = { cwd: folder.path, env: { DENO: Deno.execPath() } };
  const onTerminal = await exec("script", ["-qc", '"$DENO" run own.ts', "/dev/null"], options);
  assert.match(onTerminal.stdout, /simulating █[█░]{23} \d\/8/);
  assert.equal((await exec(Deno.execPath(), ["run", "-q", "own.ts"], options)).stderr, "");
});
