// A lone segment rolls about, and learns from what is pressed together that it has six faces.

import {
  body,
  drawPicture,
  type Image,
  learnTouchRegions,
  loadCreature,
  movement,
  type PictureMark,
  type Region,
  saveImage,
  seededRandom,
  touch,
  type TouchEntry,
  vestibular,
} from "../mod.ts";
import { checkPicturePath } from "./lib/picture_path.ts";
import { simulationScript } from "./lib/simulation.ts";
import { studio } from "./lib/studio.ts";
import { tumble } from "./worm/tumble.ts";

const COLORS = ["#5cc8ff", "#ffb454", "#7ee08a", "#ff7a8a", "#c39bff", "#f2e36b"];
const [CELL, MARGIN, HEADING] = [7, 14, 34];
/** Ten minutes. What is felt is kept, so a page left open must not roll for ever. */
const MAX_FRAMES = 36_000;

/** The numbers below `count` in a random order. */
function shuffled(count: number, seed: number): number[] {
  const random = seededRandom(seed);
  const lots = Array.from({ length: count }, random);
  return [...lots.keys()].sort((a, b) => lots[a] - lots[b]);
}

/** What arrives if the nerve at each pixel comes from the feeler that `sources` gives. */
function rewired(feeling: TouchEntry, sources: readonly number[]): TouchEntry {
  const take = (values: Float32Array) => Float32Array.from(sources, (source) => values[source]);
  return { ...feeling, distance: take(feeling.distance), length: take(feeling.length) };
}

/** Where on the skin the nerves of a region come from, in the order of the skin's pixels. */
function onSkin(region: Region, { pixels }: TouchEntry, sources: readonly number[]): Region {
  const all = sources.map((_, i) => [pixels[2 * i], pixels[2 * i + 1]] as const);
  return region.map(([x, y]) => sources[all.findIndex((at) => at[0] === x && at[1] === y)])
    .sort((a, b) => a - b).map((source) => all[source]);
}

/** For each heading a row of maps, one for each region. */
function picture(rows: Record<string, Region[]>, skin: TouchEntry): Image {
  const [width, height] = [CELL * skin.width, CELL * skin.height];
  const marks = Object.entries(rows).flatMap(([text, regions], row): PictureMark[] => {
    const y = HEADING + row * (HEADING + height);
    const maps = regions.flatMap((region, i): PictureMark[] => {
      const [x, color] = [MARGIN + i * (MARGIN + width), COLORS[i % COLORS.length]];
      const dot = { type: "rect", width: CELL - 1, height: CELL - 1, color } as const;
      return [
        { type: "rect", x, y, width, height, color: "#252d3b" },
        ...region.map(([u, v]) => ({ ...dot, x: x + CELL * u, y: y + CELL * v })),
      ];
    });
    return [{ type: "text", text, x: MARGIN, y: y - 14, size: 14 }, ...maps];
  });
  const lengths = Object.values(rows).map(({ length }) => length);
  const columns = Math.max(2, ...lengths);
  const tall = lengths.length * (HEADING + height) + MARGIN;
  return drawPicture(MARGIN + columns * (MARGIN + width), tall, marks);
}

await simulationScript({
  about: "Rolls a lone segment about by its muscles, and finds the faces of its skin by touch.",
  frames: 1200,
  flags: {
    shuffle: { type: "boolean", help: "Scramble the feelers before the learner gets them" },
    seed: { type: "integer", min: 0, max: 2 ** 32 - 1, default: 1, help: "Chooses the scramble" },
    out: { type: "string", value: "FILE", default: "out/learn_touch.png", help: "The picture" },
    json: { type: "boolean", help: "Print the regions as JSON" },
  },
}, async ({ frames, shuffle, seed, out, json }, show) => {
  await checkPicturePath("out", out);
  const model = new URL("../fixtures/segment/segment.glb", import.meta.url);
  const segment = body(await loadCreature(model));
  const world = studio([segment]);
  const feelings: TouchEntry[] = [];
  let hasFinished = false;
  const rolling = show(world, {
    frames: Math.min(frames, MAX_FRAMES),
    title: "Learning touch",
    camera: { follow: segment, position: [1.6, 1, 1.9] },
    senses: { skin: touch(segment), muscles: movement(segment), balance: vestibular(segment) },
    act: tumble(segment, world.fps),
    keys: { enter: { label: "finish", act: () => void (hasFinished = true) } },
  });
  for await (const { senses } of rolling) {
    feelings.push(senses.skin[0]);
    if (hasFinished) break;
  }

  const [skin] = feelings;
  const sources = shuffle ? shuffled(skin.distance.length, seed) : [...skin.distance.keys()];
  const learned = learnTouchRegions(feelings.values().map((each) => rewired(each, sources)));
  const regions = learned.map((region) => onSkin(region, skin, sources));
  const sizes = regions.map(({ length }) => length).join(", ");
  console.log(
    json
      ? JSON.stringify({ regions, ...shuffle && { shuffledRegions: learned } })
      : `Regions found in ${feelings.length} frames: ${regions.length}. Feelers: ${sizes || 0}.`,
  );
  const rows = { ...shuffle && { "Among the shuffled feelers": learned }, "On the skin": regions };
  await saveImage(out, picture(rows, skin));
  console.error(`Wrote ${out}`);
});
