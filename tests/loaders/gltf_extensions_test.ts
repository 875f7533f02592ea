import draco3d from "npm:draco3d@1.5.9";
import { assert, assertClose } from "../assert.ts";
import { deno, ROOT, tempFolder } from "../tools.ts";
import {
  addView,
  CUBE,
  dataUrl,
  FILES,
  gltf,
  load,
  loadFrom,
  measure,
  png,
  SQUARE,
  writeAll,
} from "./models.ts";

const materialOf = ({ parts }) => parts[0].mesh.groups[0].material;
const webp = dataUrl(Deno.readFileSync(`${FILES}/media/tiles.webp`));

/** A square in one material, whose texture 0 is 4 × 4 and white. */
async function squareIn(material, more = {}, node = {}) {
  const json = gltf([{ name: "square", mesh: SQUARE, ...node }]);
  json.meshes[0].primitives[0].material = 0;
  const images = [{ name: "skin", uri: dataUrl(await png(4, 4)) }];
  return { ...json, materials: [material], images, textures: [{ source: 0 }], ...more };
}

/** A document's first primitive, which must be `SQUARE`, as Draco's own encoder compresses it. */
async function withDraco(json) {
  const draco = await draco3d.createEncoderModule();
  const [builder, mesh, packed] = [
    new draco.MeshBuilder(),
    new draco.Mesh(),
    new draco.DracoInt8Array(),
  ];
  const add = (kind, size, values) =>
    builder.AddFloatAttribute(mesh, kind, 4, size, Float32Array.from(values));
  builder.AddFacesToMesh(mesh, 2, Uint32Array.from(SQUARE.indices));
  const attributes = {
    TEXCOORD_0: add(draco.TEX_COORD, 2, SQUARE.TEXCOORD_0),
    COLOR_0: builder.AddUInt8Attribute(
      mesh,
      draco.COLOR,
      4,
      3,
      Uint8Array.from(SQUARE.POSITION, (x) => 51 * x),
    ),
    POSITION: add(draco.POSITION, 3, SQUARE.POSITION),
  };
  const length = new draco.Encoder().EncodeMeshToDracoBuffer(mesh, packed);
  const bufferView = addView(json, Int8Array.from({ length }, (_, i) => packed.GetValue(i)));
  const [primitive] = json.meshes[0].primitives;
  const color = { componentType: 5121, normalized: true, type: "VEC3", count: 4 };
  primitive.attributes.COLOR_0 = json.accessors.push(color) - 1;
  for (const accessor of json.accessors) delete accessor.bufferView;
  primitive.extensions = { KHR_draco_mesh_compression: { bufferView, attributes } };
  return { ...json, extensionsRequired: ["KHR_draco_mesh_compression"] };
}

Deno.test("Draco gives each vertex its position, UV and colour", async () => {
  const json = await withDraco(gltf([{ mesh: SQUARE }]));
  const { parts: [part], warnings } = await loadFrom(json);
  assert.deepEqual([measure(part), warnings], [
    { triangles: 2, area: 1, box: [0, 0, 0, 1, 1, 0] },
    [],
  ]);
  const { positions, uvs, colors, normals, indices } = part.mesh;
  for (const i of indices) {
    const [x, y] = positions.subarray(3 * i);
    assertClose([uvs[2 * i], uvs[2 * i + 1], normals[3 * i + 2]], [x, 1 - y, 1], 0);
    assertClose(colors.subarray(4 * i, 4 * i + 4), [x / 5, y / 5, 0, 1], 1e-6);
  }
  json.bufferViews.at(-1).byteLength -= 30;
  await assert.rejects(loadFrom(json), /damaged: its Draco data cannot be unpacked/);
});

/** A cube under a node at x = 10, with these instance attributes. */
function instanced(attributes) {
  const json = gltf([{ name: "bolt", mesh: CUBE, translation: [10, 0, 0], extras: { mass: 3 } }]);
  const indices = Object.entries(attributes).map(([name, array]) => {
    const [size, isShort] = [name === "ROTATION" ? 4 : 3, array instanceof Int16Array];
    const accessor = {
      bufferView: addView(json, array),
      type: `VEC${size}`,
      count: array.length / size,
      componentType: isShort ? 5122 : 5126,
      normalized: isShort,
    };
    return [name, json.accessors.push(accessor) - 1];
  });
  json.nodes[0].extensions = {
    EXT_mesh_gpu_instancing: { attributes: Object.fromEntries(indices) },
  };
  return { ...json, extensionsRequired: ["EXT_mesh_gpu_instancing"] };
}

Deno.test("each GPU instance is a part, placed within its node", async () => {
  const { parts, warnings } = await loadFrom(instanced({
    TRANSLATION: Float32Array.of(0, 0, 0, 0, 5, 0),
    ROTATION: Int16Array.of(0, 0, 0, 32767, 0, 0, 23170, 23170),
    SCALE: Float32Array.of(1, 1, 1, 4, 2, 1),
  }));
  assert.deepEqual(parts.map(({ name, mass }) => [name, mass]), [["bolt", 3], ["bolt.001", 3]]);
  assertClose(measure(parts[0]).box, [9.5, -0.5, -0.5, 10.5, 0.5, 0.5], 1e-6);
  assertClose(measure(parts[1]).box, [9, 3, -0.5, 11, 7, 0.5], 1e-6);
  assert.deepEqual(warnings, []);
});

Deno.test("instances with other attributes, uneven ones, or too many are reported", async () => {
  const [one, two] = [new Float32Array(3), new Float32Array(6)];
  const { warnings } = await loadFrom(instanced({ TRANSLATION: two, _COLOR_0: two }));
  assert.match(warnings.join(), /attribute _COLOR_0 of instances is ignored/);
  await assert.rejects(loadFrom(instanced({ TRANSLATION: one, SCALE: two })), /differ in length/);
  const many = instanced({ TRANSLATION: one });
  Object.assign(many.accessors.at(-1), { bufferView: undefined, count: 200_000 });
  await assert.rejects(loadFrom(many), /nodes and instances reaches 200,001, past the limit/);
});

const TEXTURED = { pbrMetallicRoughness: { baseColorTexture: { index: 0 } } };

Deno.test("a WebP texture is read, and its fallback only if it cannot be", async () => {
  const json = await squareIn(TEXTURED, { extensionsRequired: ["EXT_texture_webp"] });
  json.textures[0].extensions = {
    EXT_texture_webp: { source: json.images.push({ uri: webp }) - 1 },
  };
  const made = await loadFrom(json);
  assert.deepEqual([materialOf(made).texture.image.width, made.warnings], [6, []]);
  json.images[1].uri = "missing.webp";
  assert.equal(materialOf(await loadFrom(json)).texture.image.width, 4);
});

Deno.test("no decoder needs a permission, for a user who imports by URL", async () => {
  await using server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    async ({ url }) => new Response(await Deno.readFile(ROOT + new URL(url).pathname)),
  );
  const host = `127.0.0.1:${server.addr.port}`;
  const model = await withDraco(await squareIn(TEXTURED, { images: [{ uri: webp }] }));
  const sounds = ["flac", "mp3", "ogg", "opus"]
    .map((format) => dataUrl(Deno.readFileSync(`${FILES}/media/chirp.${format}`)));
  await using folder = await tempFolder();
  await writeAll(folder.path, {
    "main.js": `
      import { loadCreature, loadSound } from "http://${host}/loaders/mod.ts";
      const { parts } = await loadCreature(Deno.args[0]);
      const sounds = await Promise.all(Deno.args.slice(1).map(loadSound));
      console.log(parts[0].mesh.groups[0].material.texture.image.width, ...sounds.map((s) => s.rate));`,
  });
  const url = dataUrl(new TextEncoder().encode(JSON.stringify(model)));
  const flags = ["--no-prompt", `--allow-import=${host}`, `--reload=http://${host}`];
  const { stdout, stderr } = await deno(["run", ...flags, "main.js", url, ...sounds], {
    cwd: folder.path,
  });
  assert.equal(stdout.trim(), "6 8000 8000 8000 48000", stderr);
});

Deno.test("specular-glossiness gives the colour, texture and roughness", async () => {
  const old = {
    diffuseFactor: [1, 0.5, 0, 0.25],
    diffuseTexture: { index: 0 },
    specularFactor: [0.04, 0.04, 0.04],
    glossinessFactor: 0.75,
  };
  const made = await loadFrom(
    await squareIn({ extensions: { KHR_materials_pbrSpecularGlossiness: old } }),
  );
  const { color, opacity, roughness, metalness, texture } = materialOf(made);
  assert.deepEqual([color, opacity, roughness, metalness], [[1, 0.5, 0], 0.25, 0.25, 0]);
  assert.deepEqual([texture.image.width, made.warnings], [4, []]);
});

Deno.test("each part of a material that is left out is named", async () => {
  const map = { index: 0 };
  const cases = {
    "normal map, occlusion map": { normalTexture: map, occlusionTexture: map },
    "metallic-roughness map": { pbrMetallicRoughness: { metallicRoughnessTexture: map } },
    "the emissive map's own UVs": { ...TEXTURED, emissiveTexture: { index: 0, texCoord: 1 } },
    "specular colour": { extensions: { KHR_materials_pbrSpecularGlossiness: {} } },
    "KHR_materials_transmission": {
      extensions: { KHR_materials_transmission: { transmissionFactor: 1 } },
    },
    "ACME_fur": { extensions: { ACME_fur: {}, KHR_materials_ior: { ior: 1.4500000476837158 } } },
  };
  for (const [parts, material] of Object.entries(cases)) {
    const { warnings } = await loadFrom(await squareIn({ name: "m", ...material }));
    assert.deepEqual(warnings.map((each) => each.split(".gltf: ")[1]), [
      `The material "m" is drawn without: ${parts}.`,
    ]);
  }
});

Deno.test("an unknown extension is refused if it is required, and else gets a warning", async () => {
  const json = gltf([{ mesh: SQUARE }]);
  await assert.rejects(
    loadFrom({ ...json, extensionsRequired: ["ACME_fur"] }),
    /needs the extension ACME_fur/,
  );
  const cases = [
    { extensionsUsed: ["ACME_fur", "KHR_xmp_json_ld"] },
    { extensionsRequired: ["KHR_lights_area"] },
    { extensionsRequired: ["KHR_materials_variants"] },
  ];
  for (const lists of cases) {
    const { warnings } = await loadFrom({ ...json, ...lists });
    assert.equal(warnings.length, 1);
    assert.match(warnings[0], new RegExp(`extension ${Object.values(lists)[0][0]} is ignored`));
  }
});

Deno.test("a light's colour above 1 counts in its intensity", async () => {
  const json = gltf([{ mesh: CUBE, extensions: { KHR_lights_punctual: { light: 0 } } }]);
  const lights = [{ type: "point", color: [2, 1, 0.5], intensity: Math.PI }];
  const made = await loadFrom({ ...json, extensions: { KHR_lights_punctual: { lights } } });
  assertClose([...made.lights[0].color, made.lights[0].intensity], [1, 0.5, 0.25, 2], 1e-6);
});

Deno.test("a property that points to an image or an object stands for its name", async () => {
  const extras = {
    touch: { name: "skin.png", type: "Image" },
    tags: [{ name: "a", type: "Object" }],
  };
  const { parts: [part] } = await loadFrom(await squareIn(TEXTURED, {}, { extras }));
  assert.deepEqual([part.skin.lengths.length, part.tags], [16, ["a"]]);
});

Deno.test("the worm keeps its parts, origins and feelers through gltfpack", async () => {
  const read = (path) => Deno.readFileSync(`${ROOT}/fixtures/${path}`);
  const images = ["skin.png", "muscle.png", "retina.png"].map((
    name,
  ) => [name, read(`worm/${name}`)]);
  const packed = await loadFrom(read("files/media/worm-gltfpack.glb"), Object.fromEntries(images));
  const { parts } = await load(`${ROOT}/fixtures/worm/worm.glb`);
  const summary = (part) => [part.name, part.mass, part.skin.lengths.length];
  assert.deepEqual(packed.parts.map(summary), parts.map(summary));
  const place = (part) => [...part.position, ...measure(part).box];
  assertClose(packed.parts.flatMap(place), parts.flatMap(place), 1e-4);
  assert.match(packed.warnings.join(), /touch maps may be misplaced.*-vtf/);
});

Deno.test("a touch map gets quantised UVs at their true values, but no author's transform", async () => {
  const transform = {
    KHR_texture_transform: { offset: [0.5, 0], scale: [0.5 * 65535 / 4095, 65535 / 4095] },
  };
  const material = {
    pbrMetallicRoughness: { baseColorTexture: { index: 0, extensions: transform } },
  };
  const json = await squareIn(material, {}, { extras: { touch: "skin" } });
  assert.equal((await loadFrom(json)).parts[0].skin.lengths.length, 16);
  json.asset.generator = "gltfpack 1.3";
  const bufferView = addView(json, Uint16Array.from(SQUARE.TEXCOORD_0, (value) => 4095 * value));
  Object.assign(json.accessors[1], { bufferView, componentType: 5123, normalized: true });
  const { parts: [{ skin, mesh }], warnings } = await loadFrom(json);
  assert.deepEqual([new Set(skin.pixels.filter((_, i) => i % 2 === 0)), warnings], [
    new Set([2, 3]),
    [],
  ]);
  assertClose([Math.min(...mesh.uvs.filter((_, i) => i % 2 === 0)), Math.max(...mesh.uvs)], [
    0.5,
    1,
  ], 1e-6);
});
