import { Buffer } from "node:buffer";
import { crc32 } from "node:zlib";
import { loadImage } from "../../mod.ts";
import { assert, assertClose } from "../assert.ts";
import { adobe, exif, exifSegment, JFIF, jpeg } from "./jpeg_writer.ts";
import { dataUrl, FILES, gltf, loadFrom, painted, png, SQUARE } from "./models.ts";

const loadBytes = (bytes) => loadImage(dataUrl(Uint8Array.from(bytes)));
const TILES = Deno.readFileSync(`${FILES}/media/tiles.webp`);

/** Rows of the red in each `step`th pixel. */
function reds({ width, height, data }, step = 1) {
  const row = (y) =>
    Array.from({ length: width / step }, (_, x) => data[4 * step * (y * width + x)]);
  return Array.from({ length: height / step }, (_, y) => row(y));
}

Deno.test("a JPEG's colour space follows from its markers and its channels' ids", async () => {
  // JFIF's equations take red 200, green 100 and blue 50 to this, and their inverses to the next.
  const [rgb, ycc, inverseYcc] = [[200, 100, 50], [124, 86, 182], [131, 170, 74]];
  const halved = [100, 50, 25];
  const cases = {
    "grey": [[77], {}, [77, 77, 77]],
    "unmarked": [ycc, {}, rgb],
    "JFIF before ids": [ycc, { markers: [JFIF], ids: "RGB" }, rgb],
    "Adobe's YCbCr": [ycc, { markers: [adobe(1)] }, rgb],
    "Adobe's RGB": [rgb, { markers: [adobe(0)] }, rgb],
    "RGB by ids": [rgb, { ids: "RGB" }, rgb],
    // Inks are stored inverted, so 255 is none.
    "CMYK": [[...rgb, 128], { markers: [adobe(0)] }, halved],
    "unmarked CMYK": [[...rgb, 128], {}, halved],
    "YCCK": [[...inverseYcc, 128], { markers: [adobe(2)] }, halved],
  };
  for (const [name, [stored, options, expected]] of Object.entries(cases)) {
    const { data } = await loadBytes(jpeg([[stored]], options));
    assertClose(data.subarray(0, 4), [...expected, 255], 1, name);
  }
});

Deno.test("a JPEG of a kind that is not read is named as such", async () => {
  await assert.rejects(loadBytes(jpeg([[[0]]], { frame: 0xc1, precision: 12 })), /is 12-bit/);
  await assert.rejects(loadBytes(jpeg([[[0]]], { frame: 0xc3 })), /is lossless/);
  await assert.rejects(loadBytes(jpeg([[[0]]], { frame: 0xc9 })), /arithmetic-coded.*as a PNG/);
});

/** By EXIF's table of where the stored first row and first column belong. */
const UPRIGHT = {
  1: [[1, 2, 3], [4, 5, 6]],
  2: [[3, 2, 1], [6, 5, 4]],
  3: [[6, 5, 4], [3, 2, 1]],
  4: [[4, 5, 6], [1, 2, 3]],
  5: [[1, 4], [2, 5], [3, 6]],
  6: [[4, 1], [5, 2], [6, 3]],
  7: [[6, 3], [5, 2], [4, 1]],
  8: [[3, 6], [2, 5], [1, 4]],
  9: [[1, 2, 3], [4, 5, 6]],
};

const photo = (data) =>
  jpeg([[[1], [2], [3]], [[4], [5], [6]]], { markers: [JFIF, exifSegment(data)] });

Deno.test("loadImage turns a JPEG upright by each EXIF orientation, in either byte order", async () => {
  for (const [orientation, expected] of Object.entries(UPRIGHT)) {
    for (const isLittle of [true, false]) {
      assert.deepEqual(reds(await loadBytes(photo(exif(orientation, isLittle))), 8), expected);
    }
  }
  for (const length of [0, 9, 30]) {
    assert.deepEqual(reds(await loadBytes(photo(exif(6).slice(0, length))), 8), UPRIGHT[1]);
  }
});

Deno.test("a PNG's and a WebP's orientation count too", async () => {
  const plain = await png(3, 2, (x, y) => UPRIGHT[1][y][x]);
  const chunk = Buffer.from([0, 0, 0, 38, ...Buffer.from("eXIf"), ...exif(6), 0, 0, 0, 0]);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
  const turned = await loadBytes([...plain.subarray(0, 33), ...chunk, ...plain.subarray(33)]);
  assert.deepEqual(reds(turned), UPRIGHT[6]);

  const webp = Buffer.from([...TILES, ...Buffer.from("EXIF"), 38, 0, 0, 0, ...exif(8)]);
  webp.writeUInt32LE(webp.length - 8, 4);
  assert.deepEqual(reds(await loadBytes(webp)).map(([red]) => red), [200, 160, 120, 80, 40, 0]);
});

Deno.test("a model's images keep their pixels as stored, as in Blender and glTF", async () => {
  const json = gltf([{ mesh: SQUARE, extras: { touch: "photo.jpg" } }]);
  Object.assign(json, { images: [{ uri: "photo.jpg" }], textures: [{ source: 0 }] });
  json.materials = [{ pbrMetallicRoughness: { baseColorTexture: { index: 0 } } }];
  json.meshes[0].primitives[0].material = 0;
  const { parts: [{ mesh, skin }] } = await loadFrom(json, { "photo.jpg": photo(exif(6)) });
  assert.deepEqual(reds(mesh.groups[0].material.texture.image, 8), UPRIGHT[1]);
  assert.deepEqual([skin.width, skin.height], [24, 16]);
});

Deno.test("lossless and lossy WebP load, and one that is cut short or animated is refused", async () => {
  assert.deepEqual(
    await loadBytes(TILES),
    painted(6, 4, (x, y) => [40 * x, 60 * y, 7, 255 - 30 * x]),
  );
  const { data } = await loadImage(`${FILES}/media/plain.webp`);
  assertClose(data, painted(6, 4, () => [0x30, 0x80, 0xc0, 255]).data, 3);
  await assert.rejects(loadBytes(TILES.subarray(0, -4)), /WebP file is damaged: it is cut short/);
  const extended = (rest) => Buffer.from(`RIFF\x16\0\0\0WEBPVP8X\n\0\0\0${rest}`, "latin1");
  await assert.rejects(loadBytes(extended("\x02\0\0\0\0\0\0\0\0\0")), /is animated/);
  await assert.rejects(loadBytes(extended("\0\0\0\0\xff\xff\0\xff\xff\0")), /past the limit/);
});
