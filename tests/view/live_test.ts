import * as cortex from "../../mod.ts";
import { assert } from "../assert.ts";
import { ROOT, tempFolder } from "../tools.ts";
import { connect, startWatching, until } from "./watching.ts";
import { keys, senses, worm, wormWorld } from "./worm.ts";

const { contract, loadReplay, replayProgram, run, watch } = cortex;
const act = ({ index }) => contract(worm, { "b-flex": index % 40 < 20 ? 30 : 0 });
const input = (input) => ({ type: "input", input });

/** The status of a request with exactly these headers, which `fetch` would not send. */
async function statusOf(url, path, headers) {
  using connection = await Deno.connect({ hostname: "127.0.0.1", port: +new URL(url).port });
  await connection.write(new TextEncoder().encode(`GET ${path} HTTP/1.1\r\n${headers}\r\n\r\n`));
  const reply = new Uint8Array(12);
  await connection.read(reply);
  return Number(new TextDecoder().decode(reply.subarray(9)));
}

Deno.test("a stuck page, a busy one and a closed one leave the frames as run gives them", async () => {
  const options = { frames: 200, senses, act };
  await using viewer = await startWatching(wormWorld, { ...options, speed: 5 });
  const stuck = await connect(viewer.url, { isStuck: true });
  const busy = await connect(viewer.url);
  const ear = { body: "worm", name: "ear-left" };
  busy.send({ type: "settings", settings: { panelWidth: 300, feelers: true, ear } });
  await until(() => busy.all("sound").length > 0 && busy.all("update").length > 3);
  busy.close();
  await Promise.all([viewer.ended, stuck.closed, busy.closed]);
  assert.deepEqual(viewer.frames, [...run(wormWorld, options)]);
  assert.deepEqual(stuck.all("update").map(({ index }) => index), [0, 199]);
});

Deno.test("the run waits for a page, unless told not to, and frees its port", async () => {
  await using viewer = await startWatching(wormWorld, { frames: 3, speed: Infinity });
  await new Promise((resolve) => setTimeout(resolve, 100));
  assert.equal(viewer.frames.length, 1);
  await Promise.all([(await connect(viewer.url)).closed, viewer.ended]);
  const again = { frames: 3, waitForPage: false, port: +new URL(viewer.url).port, onListen() {} };
  assert.equal((await Array.fromAsync(watch(wormWorld, again))).length, 3);
});

Deno.test("a run is never faster than its speed", async () => {
  const start = performance.now();
  await Array.fromAsync(
    watch(wormWorld, { frames: 7, speed: 0.25, waitForPage: false, onListen() {} }),
  );
  assert.ok(performance.now() - start >= 6 / 60 / 0.25 * 1000);
});

Deno.test("keys, sliders and the script's switch replay to the same frames", async () => {
  await using folder = await tempFolder();
  const saveReplay = `${folder.path}/by-hand.json`;
  await using viewer = await startWatching(wormWorld, { senses, act, keys, speed: 4, saveReplay });
  const page = await connect(viewer.url);
  const steps = [
    [{ key: "f", pressed: true }, { key: "f", pressed: false }],
    [{ script: false }, { body: "worm", muscle: "c-flex", neurons: 35 }],
    [{ script: true }, { key: "f", pressed: true }],
  ];
  for (const inputs of steps) {
    inputs.forEach((each) => page.send(input(each)));
    const from = viewer.frames.length;
    await until(() => viewer.frames.length > from + 25);
  }
  page.close();
  const from = await page.closed.then(() => viewer.frames.length);
  await until(() => viewer.frames.length > from + 25);
  await viewer.stop();

  const saved = await loadReplay(saveReplay);
  const released = { key: "f", pressed: false };
  assert.deepEqual(saved.inputs.map(({ frame: _, ...rest }) => rest), [...steps.flat(), released]);
  assert.ok(saved.inputs[1].frame > saved.inputs[0].frame, "a tap lasts at least a frame");
  const { frames } = saved;
  const again = run(wormWorld, { frames, senses, act: replayProgram(saved, { act, keys }) });
  assert.deepEqual([...again], viewer.frames);
  assert.notDeepEqual([...run(wormWorld, { frames, senses, act })], viewer.frames);
});

Deno.test("a version 1 replay still plays", async () => {
  const saved = await loadReplay(`${ROOT}/fixtures/replays/v1.json`);
  const options = { frames: saved.frames, senses: { muscles: cortex.movement(worm) } };
  const pulling = run(wormWorld, { ...options, act: replayProgram(saved, { act, keys }) })
    .map(({ senses }) => senses.muscles.filter((m) => m.tension > 0).map((m) => m.name).join())
    .toArray();
  assert.deepEqual(
    [10, 11, 21, 31, 45, 51].map((index) => pulling[index]),
    ["b-flex", "a-flex,b-flex", "a-flex", "", "c-ex", "b-flex,c-ex"],
  );
});

Deno.test("a replay that does not fit says why", async () => {
  await using folder = await tempFolder();
  const fixture = `${ROOT}/fixtures/replays/v1.json`, json = await Deno.readTextFile(fixture);
  const load = (text) => {
    Deno.writeTextFileSync(`${folder.path}/r.json`, text);
    return loadReplay(`${folder.path}/r.json`);
  };
  await assert.rejects(load(json.slice(0, 80)), /r\.json"\. It is damaged/);
  await assert.rejects(load("{}"), /not a replay/);
  await assert.rejects(load(JSON.stringify({ ...JSON.parse(json), version: 2 })), /Upgrade/);
  const saved = await loadReplay(fixture);
  assert.throws(
    () => replayProgram(saved, { keys: { g: keys.f } }),
    /no key "f"\. Choose from "g"/,
  );
  const slow = run({ ...wormWorld, fps: 30 }, { frames: 5, act: replayProgram(saved, { keys }) });
  assert.throws(() => [...slow], /made at 60 fps/);
});

Deno.test("the server answers only its own page, and serves only the page's files", async () => {
  await using viewer = await startWatching(wormWorld);
  const { url } = viewer, { host, hostname, port } = new URL(url);
  assert.equal(hostname, "127.0.0.1");
  assert.equal(await statusOf(url, "/", `Host: ${host}`), 200);
  assert.equal(await statusOf(url, "/", `Host: localhost:${port}`), 200);
  assert.equal(await statusOf(url, "/", `Host: other.example:${port}`), 403);
  assert.equal(await statusOf(url, "/", `Host: ${host}\r\nOrigin: http://other.example`), 403);
  assert.equal(await statusOf(url, "/deno.json", `Host: ${host}`), 404);
  for (const origin of ["http://other.example", "http://127.0.0.1:1", "null"]) {
    await assert.rejects(connect(url, { origin }), /403/);
  }
});

Deno.test("bad options and a port in use are reported", async () => {
  const first = (options) => watch(wormWorld, options).next();
  await using viewer = await startWatching(wormWorld);
  await assert.rejects(first({ port: +new URL(viewer.url).port }), /is in use\. Choose another/);
  await assert.rejects(first({ keys: { "key-j": () => {} } }), /one character in lower case/);
  await assert.rejects(first({ saveReplay: `${ROOT}/mod.ts/replay.json` }), /Cannot write/);
  await assert.rejects(first({ camera: { follow: "wrom" } }), /no body "wrom"/);
  assert.throws(() => first({ key: keys }), /no option "key"/);
});

Deno.test("an error in act reaches both the loop and the page", async () => {
  const viewer = await startWatching(wormWorld, { act: () => contract("worm", { biceps: 1 }) });
  const failure = assert.rejects(viewer.ended, /no muscle "biceps"/);
  const page = await connect(viewer.url);
  await Promise.all([failure, page.closed]);
  assert.match(page.all("end")[0].error, /no muscle "biceps"/);
});
