// Each file here is small, or sparse, and only claims to be large: a loader that allocated for the
// claim would run out of memory or time instead of naming the limit.

import { gzipSync } from "node:zlib";
import { loadImage } from "../../mod.ts";
import { assert } from "../assert.ts";
import { tempFolder } from "../tools.ts";
import { GENERATIONS, group, pyramid } from "./blend_samples.ts";
import { CUBE, dataUrl, gltf, load, loadFrom, pairWith, png, SQUARE } from "./models.ts";

const past = (what, limit) =>
  new RegExp(`${what}.* reaches [\\d,]+, past the limit of ${limit}\\. [A-Z]`);

Deno.test("a file past the size limit is refused unread", async () => {
  await using folder = await tempFolder();
  await Deno.writeTextFile(`${folder.path}/big.glb`, "glTF");
  await Deno.truncate(`${folder.path}/big.glb`, 2 ** 30 + 1);
  await assert.rejects(load(`${folder.path}/big.glb`), past("size in bytes", "1,073,741,824"));
});

Deno.test("a .blend that would unpack past the limit is refused", async () => {
  // Zstandard blocks that each repeat one byte 128 KiB times.
  const blocks = Array(9000).fill([2, 0, 16, 0]).flat().with(-4, 3);
  const zstd = Uint8Array.from([0x28, 0xb5, 0x2f, 0xfd, 0, 0x58, ...blocks]);
  await assert.rejects(load(dataUrl(zstd)), past("unpacked size", "1,073,741,824"));
  const gzip = gzipSync(new Uint8Array(2 ** 21), { level: 0 });
  gzip.writeUInt32LE(2 ** 30 + 1, gzip.length - 4);
  await assert.rejects(loadFrom(gzip), past("unpacked size", "1,073,741,824"));
  gzip.writeUInt32LE(100, gzip.length - 4);
  await assert.rejects(loadFrom(gzip), /cut short or altered/);
});

Deno.test("an image with too many pixels is refused from its header", async () => {
  const bytes = (await png(1, 1)).slice();
  bytes.set([0, 0, 128, 0, 0, 0, 128, 0], 16);
  await assert.rejects(loadImage(dataUrl(bytes)), past("pixels", "67,108,864"));
  bytes.set([0, 0, 32, 0, 0, 0, 32, 0], 16);
  const touching = gltf([{ mesh: CUBE, extras: { touch: "a.png" } }]);
  await assert.rejects(loadFrom(touching, { "a.png": bytes }), past("pixels", "16,777,216"));
});

Deno.test("too many feelers are refused, however few pixels make them", async () => {
  const tiled = async (times) => {
    const mesh = { ...SQUARE, TEXCOORD_0: SQUARE.TEXCOORD_0.map((value) => value * times) };
    return loadFrom(gltf([{ mesh, extras: { touch: "a.png" } }]), { "a.png": await png(1, 1) });
  };
  await assert.rejects(tiled(3000), past("number of sensors", "4,194,304"));
  await assert.rejects(tiled(1e6), past("touch pixels", "134,217,728"));
});

Deno.test("too many triangles are refused from their count", async () => {
  const json = gltf([{ mesh: CUBE }]);
  json.accessors[2].count = 3e9;
  await assert.rejects(loadFrom(json), past("triangles", "10,000,000"));
  const blend = pyramid(...GENERATIONS[5], (_, mesh) => mesh.totpoly = 2e9);
  await assert.rejects(load(dataUrl(blend)), past("triangles", "10,000,000"));
});

Deno.test("nodes may nest 1,000 deep, and no deeper", async () => {
  const chain = (depth) => {
    const json = gltf([{ mesh: CUBE }]);
    for (let i = 1; i < depth; i++) json.nodes.push({ children: [i - 1], translation: [1, 0, 0] });
    return loadFrom({ ...json, scenes: [{ nodes: [depth - 1] }] });
  };
  assert.deepEqual((await chain(1000)).parts[0].position, [999, 0, 0]);
  await assert.rejects(chain(50_000), past("nesting of nodes", "1,000"));
  await assert.rejects(chain(100_001), past("number of nodes", "100,000"));
});

Deno.test("properties that nest too deeply or run too long are refused", async () => {
  const joint = (text) => loadFrom(pairWith("joints", { joint: text }));
  await assert.rejects(joint("(".repeat(50_000)), past("nesting of a property", "64"));
  await assert.rejects(joint(`{${" ".repeat(100_000)}}`), past("length of a property", "100,000"));
  const blend = pyramid(...GENERATIONS[3], ({ id }) => {
    for (let i = 0; i < 70; i++) id.properties = group(id.properties);
  });
  await assert.rejects(load(dataUrl(blend)), past("nesting of a property", "64"));
});

Deno.test("a path of thousands of folders is not searched", async () => {
  const json = gltf([{ mesh: CUBE, extras: { touch: `${"a/".repeat(40_000)}skin.png` } }]);
  await assert.rejects(loadFrom(json), past("length of a path", "1,024"));
});

Deno.test("a let that doubles a list sixty times is not unfolded", async () => {
  const joint = `(let [a [1 1] ${"a [a a] ".repeat(60)}] {:type :hinge :limit a})`;
  await assert.rejects(loadFrom(pairWith("joints", { joint })), /must be a finite number/);
});
