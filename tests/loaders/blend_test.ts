import { gzipSync, zstdCompressSync } from "node:zlib";
import { dot, length, rotate, subtract, toOuter, vectorAt } from "../../model/math/vector.ts";
import { assert, assertClose } from "../assert.ts";
import { deno, needs, ROOT, tempFolder, works } from "../tools.ts";
import { GENERATIONS, pyramid } from "./blend_samples.ts";
import { dataUrl, FILES, load, measure, named, normalOf, trianglesOf } from "./models.ts";

const fromBlender = (name) => JSON.parse(Deno.readTextFileSync(`${FILES}/${name}.json`));

function assertMeasures(part, expected) {
  const { triangles, area, box } = measure(part);
  assert.equal(triangles, expected.triangles, part.name);
  assertClose([area, ...box], [expected.area, ...expected.box], 1e-4, part.name);
}

/** Asserts that data is the same but for rounding. */
function assertAlike(actual, expected, path) {
  if (typeof expected === "number") return assertClose(actual, expected, 1e-4, path);
  if (typeof expected !== "object") return assert.equal(actual, expected, path);
  assert.deepEqual(Object.keys(actual).sort(), Object.keys(expected).sort(), path);
  for (const key of Object.keys(expected)) {
    assertAlike(actual[key], expected[key], `${path}.${key}`);
  }
}

/** Each corner's position, normal and UVs. */
function cornersOf(part) {
  const { indices, positions, normals, uvs } = part.mesh;
  return Array.from(indices, (i) => [
    ...toOuter(part, vectorAt(positions, i)),
    ...rotate(part.rotation, vectorAt(normals, i)),
    ...uvs.subarray(2 * i, 2 * i + 2),
  ]);
}

for (const [header, storage] of GENERATIONS) {
  Deno.test(`a ${header} file gives its open scene, with faces, UVs and properties`, async () => {
    const { parts: [part], warnings } = await load(dataUrl(pyramid(header, storage)));
    assert.deepEqual([part.name, part.mass, warnings], ["pyramid", 2.5, []]);
    assertMeasures(part, {
      triangles: 6,
      area: 4 + 4 * Math.sqrt(10),
      box: [10, 30, -22, 12, 33, -20],
    });
    const triangles = trianglesOf(part);
    cornersOf(part).forEach(([x, y, z, nx, ny, nz, u, v], i) => {
      const flat = normalOf(triangles[Math.floor(i / 3)]);
      assert.ok(dot(flat, subtract([x, y, z], [11, 31, -21])) > 0, "it faces outwards");
      assertClose(dot([nx, ny, nz], flat), length(flat), 1e-5, "flat shading");
      assertClose([u, v], [(x - 10) / 2, 1 + (z + 20) / 2], 1e-6, "UVs");
    });
  });
}

Deno.test("gzip and zstd files, of several frames too, read as the plain one", async () => {
  const plain = pyramid(...GENERATIONS[3]);
  const frames = [plain.subarray(0, 900), plain.subarray(900)].flatMap((
    half,
  ) => [...zstdCompressSync(half)]);
  for (const packed of [gzipSync(plain), zstdCompressSync(plain), frames]) {
    assert.deepEqual(await load(dataUrl(Uint8Array.from(packed))), await load(dataUrl(plain)));
  }
});

Deno.test("rotation modes, parents, bones, n-gons and shape keys give Blender's shapes", async () => {
  const [{ parts, warnings }, expected] = [
    await load(`${FILES}/shapes.blend`),
    fromBlender("shapes"),
  ];
  assert.deepEqual(parts.map(({ name }) => name), expected.map(({ name }) => name).sort());
  for (const part of parts) assertMeasures(part, named(expected, part.name));
  assert.deepEqual(warnings, []);
});

Deno.test("every triangle of a concave face winds as the face does", async () => {
  const { parts } = await load(`${FILES}/shapes.blend`);
  for (const name of ["comb", "dart"]) {
    for (const triangle of trianglesOf(named(parts, name))) {
      assert.ok(normalOf(triangle)[2] > -1e-6);
    }
  }
});

Deno.test("an n-gon that is not flat gets a warning", async () => {
  const bytes = pyramid(...GENERATIONS[4], (_, mesh) => {
    mesh.totpoly = 1;
    mesh.poly_offset_indices.items = [2, 7]; // Through the apex and three corners of the base.
  });
  assert.match((await load(dataUrl(bytes))).warnings[0], /"pyramid" has an n-gon that is not flat/);
});

Deno.test("shading, UVs, materials and lights are those of Blender's own export", async () => {
  const [blend, glb] = [await load(`${FILES}/looks.blend`), await load(`${FILES}/looks.glb`)];
  assert.deepEqual(blend.warnings, []);
  glb.parts.forEach((expected, i) => {
    const corners = cornersOf(blend.parts[i]);
    for (const corner of cornersOf(expected)) {
      const isThere = corners.some((own) =>
        own.every((value, k) => Math.abs(value - corner[k]) < 2e-4)
      );
      assert.ok(isThere, `${expected.name} has a corner ${corner}`);
    }
    assertAlike(blend.parts[i].mesh.groups, expected.mesh.groups, expected.name);
  });
  assertAlike(blend.lights, glb.lights, "lights");
});

Deno.test("nested properties, a mesh's own properties and a packed touch map are read", async () => {
  const { parts, joints: [pin] } = await load(`${FILES}/looks.blend`);
  assert.deepEqual([pin.type, pin.limit, pin.axis, pin.collide], [
    "hinge",
    [-0.5, 0.25],
    [0, 1, 0],
    false,
  ]);
  assert.equal(named(parts, "glass").mass, 3);
  // The second UV set covers only the lower half of the image, which is 6 by 4.
  const { skin } = named(parts, "painted");
  assert.equal(skin.lengths.length, 12);
  assert.deepEqual(new Set(skin.pixels.filter((_, i) => i % 2)), new Set([2, 3]));
});

for (const name of ["arm", "hand", "listener", "segment", "touch_cube", "watcher", "worm"]) {
  Deno.test(`${name}.blend is the same creature as ${name}.glb`, async () => {
    const [blend, glb] = await Promise.all(["blend", "glb"].map(async (format) => {
      const made = await load(`${ROOT}/fixtures/${name}/${name}.${format}`);
      return { ...made, parts: made.parts.map((part) => ({ ...part, mesh: measure(part) })) };
    }));
    assertAlike(blend, glb, name);
  });
}

Deno.test("without Blender, the error names each object, its cause and the remedies", async () => {
  const { code, stderr } = await deno([
    "run",
    "--allow-read",
    "scripts/inspect.ts",
    `${FILES}/live.blend`,
  ]);
  assert.equal(code, 1);
  for (
    const phrase of [
      '"mirrored" has a live Mirror modifier',
      '"follower" has the constraint "Copy Rotation"',
      '"first kit" is an instance of the collection "kit"',
      '"borrowed" is in a linked library',
      '"label" is text',
      "--allow-run=blender",
      "Apply",
      "export",
      "unmodified",
    ]
  ) assert.ok(stderr.includes(phrase), `${phrase} is in: ${stderr}`);
});

Deno.test("unmodified takes the meshes as they are stored", async () => {
  const { parts } = await load(`${FILES}/live.blend`, { unmodified: true });
  assert.deepEqual(parts.map(({ name }) => name), ["follower", "mirrored"]);
  assertClose(measure(parts[1]).box, [0.9, -0.4, -0.2, 1.1, 0.4, 0.2], 1e-6);
});

Deno.test("what loads otherwise than Blender shows it gets a warning", async () => {
  const { parts, warnings } = await load(`${FILES}/library.blend`);
  const expected = [
    /Unit Scale, 0.01, is ignored/,
    /"hidden" is hidden/,
    /"excluded" is hidden/,
    /"animated" is animated/,
  ];
  assert.deepEqual([parts.length, warnings.length], [4, 4]);
  expected.forEach((pattern, i) => assert.match(warnings[i], pattern));
});

Deno.test("Blender is never run on a model from a URL", async () => {
  const url = dataUrl(await Deno.readFile(`${FILES}/live.blend`));
  await assert.rejects(load(url), /never run on a model from a URL/);
});

const withBlender = needs(works("blender"));

Deno.test(
  "Blender works out modifiers, constraints, instances and links",
  withBlender,
  async () => {
    const { parts, ears } = await load(`${FILES}/live.blend`);
    const expected = fromBlender("live");
    assert.deepEqual(parts.map(({ name }) => name), [
      "bolt",
      "bolt.001",
      "borrowed",
      "follower",
      "label",
      "mirrored",
    ]);
    for (const part of parts) {
      assertMeasures(
        part,
        expected.splice(expected.findIndex(({ name }) => part.name.startsWith(name)), 1)[0],
      );
    }
    assert.deepEqual(ears.map(({ name, part }) => [name, part]), [["ear", "follower"]]);
    assert.equal(named(parts, "borrowed").mass, 7);
    assert.equal(named(parts, "mirrored").mass, 2, "the file's own script would make it 99");
    assertClose(named(parts, "borrowed").mesh.groups[0].material.color, [0.5, 0.5, 0.5], 1e-6);
  },
);

Deno.test("a library that is missing, or lacks the object, is an error", withBlender, async () => {
  await using folder = await tempFolder();
  await Deno.copyFile(`${FILES}/live.blend`, `${folder.path}/live.blend`);
  await assert.rejects(load(`${folder.path}/live.blend`), /library \S*library.blend is missing/);
  await Deno.copyFile(`${FILES}/shapes.blend`, `${folder.path}/library.blend`);
  await assert.rejects(
    load(`${folder.path}/live.blend`),
    /"borrowed" is no longer|has no "borrowed"/,
  );
});

Deno.test("a damaged .blend is refused as damaged", async () => {
  const [plain, packed] = [
    pyramid(...GENERATIONS[3]),
    await Deno.readFile(`${FILES}/shapes.blend`),
  ];
  const ownParent = pyramid(...GENERATIONS[3], (fields, _, object) => fields.parent = object);
  const fewVertices = pyramid(...GENERATIONS[4], (_, mesh) => mesh.totvert = 3);
  for (
    const [bytes, fault] of [
      [plain.subarray(0, 500), "it is cut short"],
      [packed.subarray(0, 5000), "its compressed data is cut short"],
      [ownParent, "an object is its own ancestor"],
      [fewVertices, "a face has no such vertex"],
    ]
  ) await assert.rejects(load(dataUrl(bytes)), new RegExp(`damaged: ${fault}`));
});
