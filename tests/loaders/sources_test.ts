import { pathToFileURL } from "node:url";
import { loadImage } from "../../mod.ts";
import { assert } from "../assert.ts";
import { deno, ROOT, tempFolder } from "../tools.ts";
import { gltf, load, loadFrom, png, SQUARE, writeAll } from "./models.ts";

const SKIN = await png(3, 2);
const touching = (touch) => gltf([{ name: "pad", mesh: SQUARE, extras: { touch } }]);
const feelersOf = ({ parts }) => parts[0].skin.lengths.length;

/** Serves the responses that `routes` make, by path. */
function serve(routes) {
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, ({ url }) => {
    const respond = routes[decodeURIComponent(new URL(url).pathname)];
    return respond?.() ?? new Response(null, { status: 404 });
  });
  return Object.assign(server, { origin: `http://127.0.0.1:${server.addr.port}` });
}

Deno.test("an image is found however its path was typed", async () => {
  const references = [
    "Häute und Fell/skin.png",
    "//Häute und Fell/skin.png",
    "Häute und Fell\\skin.png",
    " “Häute und Fell/skin.png” ",
    "HÄUTE UND FELL/Skin.PNG",
    "Häute und Fell/skin.png".normalize("NFD"),
    "Models/worm/Häute und Fell/skin.png",
    "..\\worm\\Häute und Fell\\skin.png",
  ];
  for (const reference of references) {
    const files = { "Models/worm/Häute und Fell/skin.png": SKIN };
    const made = await loadFrom(touching(reference), files, "Models/worm/worm.gltf");
    assert.deepEqual([feelersOf(made), made.warnings], [6, []], reference);
  }
});

Deno.test("another machine's path falls back to the model's folder, with a warning", async () => {
  const made = await loadFrom(touching("C:\\Users\\me\\skin.png"), { "skin.png": SKIN });
  assert.equal(feelersOf(made), 6);
  assert.match(made.warnings[0], /is not where it says/);
});

Deno.test("a model's own path may be a file URL, or have backslashes or the wrong case", async () => {
  const path = `${ROOT}/fixtures/worm/worm.glb`;
  for (
    const source of [
      pathToFileURL(path),
      pathToFileURL(path).href,
      `${ROOT}/Fixtures\\WORM\\worm.glb`,
    ]
  ) {
    const worm = await load(source);
    assert.deepEqual([worm.name, feelersOf(worm)], ["worm", 384]);
  }
});

Deno.test("a model and its images load over HTTP", async () => {
  await using server = serve({
    "/Models/a pad/pad.gltf": () => Response.json(touching("Models/a pad/my skin#1.png")),
    "/Models/a pad/my skin#1.png": () => new Response(SKIN),
  });
  const made = await load(`${server.origin}/Models/a%20pad/pad.gltf?token=1`);
  assert.deepEqual([made.name, feelersOf(made)], ["pad", 6]);
  await assert.rejects(load(`${server.origin}/other.glb?token=secret`), ({ message }) => {
    return /other.glb: The server has no such file/.test(message) && !message.includes("secret");
  });
});

Deno.test("a model loaded by URL never reads a local file", async () => {
  await using folder = await tempFolder();
  await writeAll(folder.path, { "skin.png": SKIN, "data.bin": new Uint8Array(48) });
  const [path, url] = [`${folder.path}/skin.png`, pathToFileURL(`${folder.path}/skin.png`).href];
  const withBuffer = gltf([{ mesh: SQUARE }]);
  withBuffer.buffers[0].uri = pathToFileURL(`${folder.path}/data.bin`).href;
  let model;
  await using server = serve({
    "/pad.gltf": () => Response.json(model),
    "/moved.png": () => new Response(null, { status: 302, headers: { location: url } }),
  });
  const references = [path, url, url.toUpperCase(), `/${path}`, `../../..${path}`, "moved.png"];
  for (model of [...references.map(touching), withBuffer]) {
    await assert.rejects(
      load(`${server.origin}/pad.gltf`),
      /local files|There is no file|Could not fetch/,
    );
  }
});

Deno.test("an image reference loads only an image, and quotes nothing else", async () => {
  await assert.rejects(
    loadFrom(touching("notes.png"), { "notes.png": "my secret" }),
    ({ message }) => {
      return /not a PNG, JPEG or WebP image/.test(message) && !message.includes("secret");
    },
  );
  await assert.rejects(
    loadFrom(touching("folder"), { "folder/file": "" }),
    /There is no file "folder"/,
  );
});

Deno.test("a file that is missing, empty or of another kind is named as such", async () => {
  await assert.rejects(load("no/such.glb"), Deno.errors.NotFound);
  await assert.rejects(loadImage(undefined), /must be a path or a URL/);
  await assert.rejects(loadFrom(""), /The file is empty/);
  await assert.rejects(loadFrom("version https://git-lfs.github.com/spec/v1"), /git lfs pull/);
  await assert.rejects(loadFrom("v 0 0 0", {}, "cube.obj"), /not a .glb, .gltf or .blend/);
  await assert.rejects(load("worm.glb", { modified: true }), /no option .modified/);
});

Deno.test("a missing permission names the flag, and the model's folder is enough", async () => {
  const inspect = (flags, source) =>
    deno(["run", "--no-prompt", ...flags, "scripts/inspect.ts", source]);
  await using server = serve({});
  const [none, some, folder, net] = await Promise.all([
    inspect([], "fixtures/worm/worm.glb"),
    inspect(["--allow-read=fixtures/worm/worm.glb"], "fixtures/worm/worm.glb"),
    inspect(["--allow-read=fixtures/worm"], "fixtures/worm/worm.blend"),
    inspect([], `${server.origin}/worm.glb`),
  ]);
  assert.match(none.stderr, /worm.glb needs Deno's flag --allow-read=fixtures\/worm/);
  assert.match(some.stderr, /muscle.png needs Deno's flag --allow-read=fixtures\/worm/);
  assert.equal(folder.code, 0, folder.stderr);
  assert.match(net.stderr, new RegExp(`--allow-net=127.0.0.1:${server.addr.port}`));
});

const redirect = (location, status = 302) => () =>
  new Response(null, { status, headers: { location } });

Deno.test("after redirects, references start from the last URL", async () => {
  const stale = await png(1, 1);
  await using server = serve({
    "/latest.gltf": redirect("v1/pad.gltf", 301),
    "/v1/pad.gltf": redirect("../v2/pad.gltf", 307),
    "/v1/skin.png": () => new Response(stale),
    // UTF-8 that is not escaped, as a character for each byte.
    "/accent.gltf": redirect("/\xc3\xa4/pad.gltf"),
    "/ä/pad.gltf": redirect("/v2/pad.gltf", 308),
    "/v2/pad.gltf": () => Response.json(touching("skin.png")),
    "/v2/skin.png": redirect("/store/1", 303),
    "/store/1": () => new Response(SKIN),
    "/loop.gltf": redirect("/loop.gltf"),
  });
  for (const name of ["latest", "v1/pad", "accent"]) {
    const made = await load(`${server.origin}/${name}.gltf`);
    assert.deepEqual([made.name, feelersOf(made), made.warnings], [name.split("/").at(-1), 6, []]);
  }
  await assert.rejects(load(`${server.origin}/loop.gltf`), /redirects over 20 times/);
});

Deno.test("a redirect to another host names that host's flag", async () => {
  await using store = serve({});
  await using front = serve({ "/a.png": redirect(`${store.origin}/b.png?token=secret`) });
  await using folder = await tempFolder();
  const entry = pathToFileURL(`${ROOT}/loaders/image.ts`);
  const script = `import { loadImage } from "${entry}"; await loadImage(Deno.args[0]);`;
  await writeAll(folder.path, { "main.ts": script });
  const flags = ["--no-prompt", `--allow-net=127.0.0.1:${front.addr.port}`];
  const { stderr } = await deno([
    "run",
    ...flags,
    `${folder.path}/main.ts`,
    `${front.origin}/a.png`,
  ]);
  const expected =
    `${store.origin}/b.png, needs Deno's flag --allow-net=127.0.0.1:${store.addr.port}.`;
  assert.ok(stderr.includes(expected), stderr);
});
