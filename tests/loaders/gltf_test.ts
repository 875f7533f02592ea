import { dot, rotate, subtract } from "../../model/math/vector.ts";
import { assert, assertClose } from "../assert.ts";
import {
  addView,
  CUBE,
  gltf,
  loadFrom,
  measure,
  normalOf,
  png,
  SQUARE,
  trianglesOf,
} from "./models.ts";

const bytesOf = (array) => new Uint8Array(array.buffer);
const square = () => gltf([{ name: "square", mesh: SQUARE }]);
const onlyPart = async (...args) => (await loadFrom(...args)).parts[0];

function assertIsSquare(part) {
  assert.deepEqual(measure(part), { triangles: 2, area: 1, box: [0, 0, 0, 1, 1, 0] });
  for (const triangle of trianglesOf(part)) assertClose(normalOf(triangle), [0, 0, 1], 0);
}

Deno.test("strips and fans give the same square as a list of triangles", async () => {
  for (const mesh of [{}, { mode: 5, indices: [1, 2, 0, 3] }, { mode: 6, indices: undefined }]) {
    assertIsSquare(await onlyPart(gltf([{ mesh: { ...SQUARE, ...mesh } }])));
  }
});

Deno.test("interleaved, quantised and sparse accessors are read", async () => {
  const [interleaved, sparse] = [square(), square()];
  const rows = Uint8Array.of(9, 9, 9, 9, 0, 0, 0, 9, 255, 0, 0, 9, 255, 255, 0, 9, 0, 255, 0, 9);
  Object.assign(interleaved.accessors[0], {
    bufferView: addView(interleaved, rows, { byteStride: 4 }),
    byteOffset: 4,
    componentType: 5121,
    normalized: true,
  });
  assertIsSquare(await onlyPart(interleaved));
  Object.assign(sparse.accessors[0], {
    bufferView: undefined,
    sparse: {
      count: 3,
      indices: { bufferView: addView(sparse, Uint16Array.of(1, 2, 3)), componentType: 5123 },
      values: { bufferView: addView(sparse, Float32Array.from(SQUARE.POSITION.slice(3))) },
    },
  });
  assertIsSquare(await onlyPart(sparse));
});

Deno.test("a buffer may be a file of its own, with an escaped name", async () => {
  const json = square();
  json.buffers[0].uri = "my%20data/n%C3%A4he.bin";
  assertIsSquare(
    await onlyPart(json, { "my data/nähe.bin": bytesOf(Float32Array.from(SQUARE.POSITION)) }),
  );
  await assert.rejects(loadFrom(json), /buffer 0: There is no file "nähe.bin". Looked for/);
});

Deno.test("meshopt buffers are unpacked", async () => {
  const { MeshoptEncoder } = await import("npm:meshoptimizer@0.25.0");
  await MeshoptEncoder.ready;
  const json = square();
  const packed = MeshoptEncoder.encodeGltfBuffer(
    bytesOf(Float32Array.from(SQUARE.POSITION)),
    4,
    12,
    "ATTRIBUTES",
  );
  const view = {
    ...json.bufferViews[addView(json, packed.slice())],
    count: 4,
    byteStride: 12,
    mode: "ATTRIBUTES",
  };
  json.buffers[0] = { byteLength: 48 };
  json.bufferViews[0].extensions = { EXT_meshopt_compression: view };
  assertIsSquare(await onlyPart({ ...json, extensionsRequired: ["EXT_meshopt_compression"] }));
});

Deno.test("a .gltf may have a byte-order mark, or be UTF-16", async () => {
  const text = `\ufeff${JSON.stringify(gltf([{ name: "Füße", mesh: SQUARE }]))}`;
  const utf16 = bytesOf(Uint16Array.from(text, (character) => character.charCodeAt(0)));
  for (const model of [text, utf16]) assert.equal((await onlyPart(model)).name, "Füße");
});

Deno.test("default morph weights shape the mesh", async () => {
  const json = square();
  json.meshes[0].weights = [0.5];
  json.meshes[0].primitives[0].targets = [{ POSITION: 0 }];
  assert.deepEqual(measure(await onlyPart(json)).box, [0, 0, 0, 1.5, 1.5, 0]);
});

Deno.test("a turned child of a stretched parent keeps its shear", async () => {
  const eighth = [0, 0, Math.sin(Math.PI / 8), Math.cos(Math.PI / 8)];
  const part = await onlyPart(
    gltf([{ scale: [3, 1, 1], children: [{ mesh: CUBE, rotation: eighth }] }]),
  );
  const half = Math.SQRT1_2;
  assertClose(measure(part).box, [-3 * half, -half, -0.5, 3 * half, half, 0.5], 1e-6);
});

Deno.test("a mirrored part still faces outwards, and so do its feelers", async () => {
  const node = {
    mesh: CUBE,
    scale: [-2, 1, 1],
    translation: [5, 0, 0],
    extras: { touch: "skin.png" },
  };
  const part = await onlyPart(gltf([node]), { "skin.png": await png(1, 1) });
  for (const triangle of trianglesOf(part)) {
    assert.ok(dot(normalOf(triangle), subtract(triangle[0], [5, 0, 0])) > 0);
  }
  const { origins, normals } = part.skin;
  const reaches = [0, 3, 6, 9, 12, 15].map((i) => dot(origins.slice(i), normals.slice(i)));
  assertClose(reaches.sort(), [0.5, 0.5, 0.5, 0.5, 1, 1], 1e-6);
});

Deno.test("names keep their dots and accents, and repeats are told apart", async () => {
  const nodes = ["arm.L", "groß", "arm.L"].map((name) => ({ name, mesh: CUBE }));
  const { name, parts, warnings } = await loadFrom(gltf(nodes), {}, "my.beast.gltf");
  assert.deepEqual([name, ...parts.map((part) => part.name)], [
    "my.beast",
    "arm.L",
    "arm.L.001",
    "groß",
  ]);
  assert.match(warnings.join(), /Two nodes are named "arm.L"/);
});

Deno.test("a light on a part moves with it, and any other stands free", async () => {
  const extensions = { KHR_lights_punctual: { light: 0 } };
  const down = [-Math.SQRT1_2, 0, 0, Math.SQRT1_2];
  const json = gltf([{ name: "head", mesh: CUBE, children: [{ extensions }] }, {
    extensions,
    rotation: down,
  }]);
  json.extensions = { KHR_lights_punctual: { lights: [{ type: "spot", intensity: Math.PI }] } };
  const { lights } = await loadFrom(json);
  assert.deepEqual(lights.map(({ part, intensity }) => [part, intensity]), [["head", 1], [
    undefined,
    1,
  ]]);
  assertClose(lights[1].direction, rotate(down, [0, 0, -1]), 1e-6);
});

Deno.test("a missing texture is a warning", async () => {
  const json = { ...square(), images: [{ uri: "fur.png" }], textures: [{ source: 0 }] };
  json.materials = [{ pbrMetallicRoughness: { baseColorTexture: { index: 0 } } }];
  json.meshes[0].primitives[0].material = 0;
  assert.match((await loadFrom(json)).warnings.join(), /texture "fur.png" is left out/);
  const part = await onlyPart(json, { "fur.png": await png(3, 2) });
  assert.equal(part.mesh.groups[0].material.texture.image.width, 3);
});

Deno.test("a damaged glTF is refused as damaged", async () => {
  const faults = {
    "runs past the end": (json) => json.accessors[0].count = 5,
    "no such vertex": (json) => json.accessors[0].count = json.accessors[1].count = 2,
    "its own ancestor": (json) => json.nodes[0].children = [0],
    "has no mesh 7": (json) => json.nodes[0].mesh = 7,
    "does not follow the format": (json) => json.meshes[0].primitives = [null],
  };
  for (const [fault, damage] of Object.entries(faults)) {
    const json = square();
    damage(json);
    await assert.rejects(loadFrom(json), new RegExp(`model.gltf: .*damaged: .*${fault}`));
  }
});
