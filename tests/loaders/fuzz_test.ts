// Mutates the fixtures. FUZZ_ROUNDS and FUZZ_SEED in the environment make a longer or another run.

import { openBlend } from "../../loaders/blend/blocks.ts";
import { loadCreature, loadImage, loadSound, seededRandom } from "../../mod.ts";
import { assert } from "../assert.ts";
import { ROOT, tempFolder } from "../tools.ts";
import { GENERATIONS, pyramid } from "./blend_samples.ts";
import { dataUrl, FILES, pairWith, png, writeAll } from "./models.ts";

const ROUNDS = Number(Deno.env.get("FUZZ_ROUNDS") ?? 100);
const SEED = Number(Deno.env.get("FUZZ_SEED") ?? 1);
const EDGES = [0, 1, 255, -1, 0x7fffffff, 0x80000000, 0x7fc00000, 0x7f7fffff, 0x10000];

function dice() {
  const random = seededRandom(SEED);
  const below = (count) => Math.floor(random() * count);
  return { below, pick: (list) => list[below(list.length)] };
}

/** Overwrites a few bytes within some `{ start, length }`, or copies an address over another. */
function mutate(original, ranges, { below, pick }) {
  const bytes = Uint8Array.from(original);
  const view = new DataView(bytes.buffer);
  const place = () => {
    const { start, length } = pick(ranges);
    return Math.min(start + below(length), bytes.length - 8);
  };
  for (let edits = 1 + below(8); edits > 0; edits--) {
    const [kind, at, from] = [below(4), place(), place() & ~3];
    if (kind === 0) bytes[at] = below(256);
    else if (kind === 1) bytes[at] ^= 1 << below(8);
    else if (kind === 2) view.setUint32(at & ~3, pick(EDGES), true);
    else bytes.copyWithin(at & ~3, from, from + 8);
  }
  return below(30) === 0 ? bytes.subarray(0, below(bytes.length)) : bytes;
}

const isFinite = (value) =>
  typeof value === "number"
    ? Number.isFinite(value)
    : typeof value !== "object" || Object.values(value).every(isFinite);

/** Each load must give finite data, or one of our sentences: the engine's errors end in no stop. */
async function fuzz(name, load) {
  let refused = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const where = `${name}, seed ${SEED}, round ${round}`;
    const { lights: _, ...made } = await load().catch((error) => {
      const isClear = !(error instanceof RangeError) && /[.?]$|sound\.wav$/.test(error.message);
      assert.ok(isClear, `${where}: ${error.message}`);
      refused++;
      return {};
    });
    assert.ok(isFinite(made), `${where} gave a number that is not finite`);
  }
  assert.ok(refused > 0 && refused < ROUNDS, `${refused} of ${ROUNDS} of ${name} were refused`);
}

async function fuzzModel(name, original, ranges) {
  await using folder = await tempFolder();
  const [path, roll] = [`${folder.path}/model`, dice()];
  await writeAll(folder.path, { "muscle.png": await png(4, 1, () => 0) });
  await fuzz(name, async () => {
    await Deno.writeFile(path, mutate(original, ranges, roll));
    return loadCreature(path, { unmodified: true, onWarning() {} });
  });
}

const whole = (bytes) => [{ start: 0, length: bytes.length }];

for (const path of ["files/shapes", "files/looks", "files/live", "arm/arm"]) {
  Deno.test(`a mutated ${path}.blend gives a creature or a clear error`, async () => {
    const { bytes, datablocks } = openBlend(await Deno.readFile(`${ROOT}/fixtures/${path}.blend`));
    // Most of a .blend is windows and brushes, which are never read.
    const read = [...datablocks.values()].filter(({ code }) =>
      /OB|ME|SC|GR|MA|KE|AR|LA|IM/.test(code)
    );
    await fuzzModel(
      path,
      bytes,
      read.flatMap((block) => [
        ...Array(8).fill(block),
        ...[...block.neighbours.values()].slice(0, 40).map(({ start, length }) => ({
          start: start - 8,
          length: length + 8,
        })),
      ]),
    );
  });
}

for (const [header, storage] of GENERATIONS) {
  Deno.test(`a mutated ${header} file gives a creature or a clear error`, async () => {
    const bytes = pyramid(header, storage);
    await fuzzModel(header, bytes, [...whole(bytes), { start: 0, length: 1200 }]);
  });
}

Deno.test("a mutated .glb gives a creature or a clear error", async () => {
  const bytes = await Deno.readFile(`${FILES}/looks.glb`);
  await fuzzModel("looks.glb", bytes, whole(bytes));
});

Deno.test("a mutated WAV gives a sound or a clear error", async () => {
  const [bytes, roll] = [await Deno.readFile(`${FILES}/chirp.wav`), dice()];
  const ranges = [{ start: 0, length: 44 }, ...whole(bytes)];
  await fuzz("chirp.wav", () => loadSound(dataUrl(mutate(bytes, ranges, roll))));
});

for (const name of ["chirp.flac", "chirp.mp3", "chirp.ogg", "tiles.webp"]) {
  Deno.test(`a mutated ${name} gives its data or a clear error`, async () => {
    const [bytes, roll] = [await Deno.readFile(`${FILES}/media/${name}`), dice()];
    const load = name.endsWith("webp") ? loadImage : loadSound;
    // Checksums would refuse nearly every mutation, so one file in ten is left whole.
    await fuzz(
      name,
      () => load(dataUrl(roll.below(10) ? mutate(bytes, whole(bytes), roll) : bytes)),
    );
  });
}

Deno.test("mutated properties give a creature or a clear error", async () => {
  const { below, pick } = dice();
  const image = dataUrl(await png(2, 2));
  const samples = [
    ["joints", "joint", "{:type :hinge :limit [(- (/ Math/PI 3)) 72deg] :axis (Vector3f. 0 0 1)}"],
    ["joints", "joint", '{"type": "cone", "twist": 0.3, "parts": ["left", "right"], "damping": 2}'],
    ["eyes", "eye", '(let [retina "IMAGE"] {:red retina 0x00FF00 retina :fov 0,5})'],
  ];
  const insertions = [
    ..."(){}[]\"',;:\\ -/0.9",
    "",
    "",
    "nil",
    "1e999",
    "[[]]",
    "{}",
    "true",
    "let",
  ];
  await fuzz("properties", () => {
    let [group, key, text] = pick(samples);
    for (let edits = 1 + below(2); edits > 0; edits--) {
      const at = below(text.length);
      text = text.slice(0, at) + pick(insertions) + text.slice(at + below(4));
    }
    const json = JSON.stringify(pairWith(group, { [key]: text.replace("IMAGE", image) }));
    return loadCreature(dataUrl(new TextEncoder().encode(json)), { onWarning() {} });
  });
});
