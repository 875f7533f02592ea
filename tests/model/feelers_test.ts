import * as fc from "npm:fast-check@5.0.1";
import { creature } from "../../mod.ts";
import { vectorAt } from "../../model/math/vector.ts";
import { assert, assertClose } from "../assert.ts";
import { painted, SQUARE } from "../loaders/models.ts";

const SHEET = { positions: SQUARE.POSITION, indices: SQUARE.indices, uvs: SQUARE.TEXCOORD_0 };
const skinOf = (spec) =>
  creature({ parts: [{ name: "pad", ...spec }] }, { onWarning() {} }).parts[0].skin;

Deno.test("each pixel is one feeler at its centre, in row-major order, also on a shared edge", () => {
  const { pixels, origins, normals } = skinOf({ mesh: SHEET, touch: painted(4, 4) });
  const places = Array.from({ length: 16 }, (_, i) => [i % 4, i >> 2]);
  assert.deepEqual([...pixels], places.flat());
  assertClose(origins, places.flatMap(([x, y]) => [(x + 0.5) / 4, 1 - (y + 0.5) / 4, 0]), 1e-6);
  assertClose(normals, places.flatMap(() => [0, 0, 1]), 0);
});

Deno.test("a feeler's length is brightness times scale, and transparent is black", () => {
  const row = [255, 51, 0, [255, 255, 255, 0], [255, 0, 0, 255]];
  const { pixels, lengths } = skinOf({
    mesh: SHEET,
    touch: painted(5, 1, (x) => row[x]),
    scale: 0.3,
  });
  assert.deepEqual([...pixels], [0, 0, 1, 0, 4, 0]);
  assertClose(lengths, [0.3, 0.06, 0.1], 1e-6);
});

Deno.test("overlapping islands give one feeler on each surface", () => {
  const mesh = {
    positions: [...SHEET.positions, ...SHEET.positions.map((value, i) => i % 3 === 2 ? 1 : value)],
    indices: [...SHEET.indices, ...SHEET.indices.map((index) => index + 4)],
    uvs: [...SHEET.uvs, ...SHEET.uvs],
  };
  const { origins } = skinOf({ mesh, touch: painted(3, 3) });
  assertClose(origins.filter((_, i) => i % 3 === 2), Array(9).fill([0, 1]).flat(), 0);
});

Deno.test("UVs outside 0 to 1 repeat the image", () => {
  const touch = painted(4, 2, (x, y) => x > y ? 255 : 0);
  const withUvs = (change) => skinOf({ mesh: { ...SHEET, uvs: SHEET.uvs.map(change) }, touch });
  assert.deepEqual(withUvs((value) => value - 3), withUvs((value) => value));
  assert.equal(withUvs((value) => 2 * value).lengths.length, 4 * 5);
});

Deno.test("a box's touch map is a grid of its six faces", () => {
  const { normals } = skinOf({ box: [1, 2, 3], touch: painted(3, 2) });
  assertClose(normals, [1, 0, 0, -1, 0, 0, 0, 1, 0, 0, -1, 0, 0, 0, 1, 0, 0, -1], 0);
});

Deno.test("however a square is cut into triangles, each pixel has exactly one feeler", async () => {
  const [side, eighth] = [fc.integer({ min: 1, max: 12 }), fc.integer({ min: 1, max: 7 })];
  const property = fc.property(side, side, eighth, eighth, (width, height, u, v) => {
    const mesh = {
      positions: [...SHEET.positions, u / 8, 1 - v / 8, 0],
      uvs: [...SHEET.uvs, u / 8, v / 8],
      indices: [0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4],
    };
    const { origins } = skinOf({ mesh, touch: painted(width, height) });
    assert.equal(origins.length, 3 * width * height);
    for (let i = 0; i < width * height; i++) {
      const expected = [(i % width + 0.5) / width, 1 - (Math.floor(i / width) + 0.5) / height, 0];
      assertClose(vectorAt(origins, i), expected, 1e-5);
    }
  });
  await fc.assert(property, { seed: 2014, numRuns: 300 });
});
