import { THREE } from "../../deps.ts";
import { openBlend } from "../../loaders/blend/blocks.ts";
import { lightOf } from "../../loaders/blend/lights.ts";
import { datablocks } from "../../loaders/blend/struct.ts";
import { toLinear } from "../../model/media/color.ts";
import { assert, assertClose } from "../assert.ts";
import { block, writeBlend } from "./blend_writer.ts";
import { FILES, load, named } from "./models.ts";

const { parts, lights, warnings } = await load(`${FILES}/shading.blend`);
const FROM_CYCLES = JSON.parse(Deno.readTextFileSync(`${FILES}/shading.json`));
const warningsOf = (name) => warnings.filter((warning) => warning.includes(`"${name}" `));

/** The linear colour and alpha of a repeating texture. Cycles interpolates its stored bytes. */
function texel(texture, [u, v]) {
  if (!texture) return [1, 1, 1, 1];
  const { image: { width, height, data }, nearest } = texture;
  const [x, y] = [u * width - 0.5, v * height - 0.5].map((at) => nearest ? Math.round(at) : at);
  const wrap = (at, size) => (at % size + size) % size;
  return [0, 1, 2, 3].map((k) => {
    let sum = 0;
    for (const row of [Math.floor(y), Math.floor(y) + 1]) {
      for (const column of [Math.floor(x), Math.floor(x) + 1]) {
        const byte = data[4 * (wrap(row, height) * width + wrap(column, width)) + k];
        sum += byte / 255 * (1 - Math.abs(x - column)) * (1 - Math.abs(y - row));
      }
    }
    return k < 3 ? toLinear(sum) : sum;
  });
}

/** What a unit square shows under a white sky, times its alpha, at `s` along it and `t` up it. */
function shown({ positions, uvs, colors = [1, 1, 1, 1], groups: [{ material }] }, s, t) {
  const uvAt = (x, z) => {
    const vertex = [0, 1, 2, 3].find((i) => positions[3 * i] === x && positions[3 * i + 2] === z);
    return uvs.subarray(2 * vertex, 2 * vertex + 2);
  };
  const [origin, right, top] = [uvAt(-0.5, 0.5), uvAt(0.5, 0.5), uvAt(-0.5, -0.5)];
  const uv = origin.map((value, k) => value + s * (right[k] - value) + t * (top[k] - value));
  const [base, glow] = [texel(material.texture, uv), texel(material.emissiveTexture, uv)];
  const alpha = material.opacity * base[3] * colors[3];
  const light = (k) => material.color[k] * base[k] * colors[k] + material.emissive[k] * glow[k];
  return [alpha * light(0), alpha * light(1), alpha * light(2), alpha];
}

for (const [name, pixels] of Object.entries(FROM_CYCLES)) {
  Deno.test(`the material "${name}" shows what Cycles renders`, () => {
    const { mesh } = named(parts, name);
    const found = Array.from(
      { length: 16 },
      (_, i) => shown(mesh, (i % 4 + 0.5) / 4, ((i >> 2) + 0.5) / 4),
    );
    // Our blackbody colours come from a fit of the eye's response. A candle's red is 2.5 ± 2%.
    const tolerance = name === "candle" ? 0.05 : 0.015;
    assertClose(found.flat(), pixels.split(" ").map(Number), tolerance, name);
    assert.deepEqual(warningsOf(name), []);
  });
}

Deno.test("a texture that needs no mixing is its image, shared among materials", () => {
  const imageOf = (name) => named(parts, name).mesh.groups[0].material.texture.image;
  assert.equal(imageOf("group"), imageOf("map point"));
  assert.notEqual(imageOf("group"), imageOf("gamma"));
});

Deno.test("each part of a material that is not drawn is named", () => {
  const expected = {
    "noise": 'the node "Noise Texture"',
    "fresnel": 'the node "Fresnel"',
    "glass": 'the node "Glass BSDF"',
    "transmission": "the input Transmission",
    "shiny": "the input Specular",
    "opaque": "its alpha while its Blend Mode is Opaque",
    "bump": "the input Normal",
    "rough map": "the map on Roughness",
    "generated": "Generated texture coordinates",
    "boxed": 'the projection of the node "Image Texture"',
    "two layouts": "images with different UV maps or mappings",
    "tinted": "tinted transparency",
    "no layer": 'the colour attribute "lost"',
  };
  for (const [name, phrase] of Object.entries(expected)) {
    assert.ok(warningsOf(name).join().includes(phrase), `${name}: ${warningsOf(name)}`);
  }
});

Deno.test("in Cycles, a lamp's nodes multiply its colour and power", () => {
  const tinted = lights.find(({ color }) => color[2] < 0.5);
  assertClose([...tinted.color, tinted.intensity], [1, 0.5, 0.25, 300 / (4 * Math.PI ** 2)], 1e-5);
  assert.deepEqual(warningsOf("lamp by nodes"), []);
});

/** The light of a white lamp of 100 W in Blender 5.1, on an object that is scaled by 2 and 3. */
function newLamp(fields) {
  const lamp = block("Lamp", { r: 1, g: 1, b: 1, energy_new: 100, ...fields }, "LA");
  const [object] = datablocks(openBlend(writeBlend("BLENDER17-01v0501", [lamp])), "LA");
  const matrix = new THREE.Matrix4().makeScale(2, 3, 1);
  return lightOf(object, { object, name: "lamp", matrix }, () => {});
}

Deno.test("with Normalize off, a lamp's power is multiplied by its area", () => {
  const areas = [
    [{ type: 0, radius: 0.5 }, Math.PI],
    [{ type: 2, radius: 0 }, 4],
    [{ type: 1, sun_angle: Math.PI / 3 }, Math.PI / 4],
    [{ type: 4, area_shape: 0, area_size: 0.5, area_sizey: 9 }, 1.5],
    [{ type: 4, area_shape: 5, area_size: 1, area_sizey: 2 }, 3 * Math.PI],
  ];
  for (const [fields, area] of areas) {
    const ratio = newLamp({ ...fields, mode: 1 << 25 }).intensity / newLamp(fields).intensity;
    assertClose(ratio, area, 1e-6, JSON.stringify(fields));
  }
});

Deno.test("a lamp's temperature tints it as Cycles's Blackbody node does", () => {
  const { color, intensity } = newLamp({ mode: 1 << 24, temperature: 9000 });
  const gain = intensity / newLamp({ temperature: 9000 }).intensity;
  const expected = FROM_CYCLES.daylight.split(" ", 3).map(Number);
  assertClose(color.map((srgb) => gain * toLinear(srgb)), expected, 0.015);
});

Deno.test("each part of a lamp that is not drawn is named", () => {
  assert.match(warningsOf("lamp by noise").join(), /does not draw the node "Noise Texture"/);
  assert.match(warningsOf("lamp area").join(), /area light, which becomes a wide spot/);
  assert.match(warningsOf("lamp square").join(), /negative light, a square spot/);
});
