import { contract, floor, pose, run, seededRandom, world } from "../../mod.ts";
import { act, CHIME_HZ, CUES, loadHand, senses } from "../../scripts/hand/story.ts";
import { assert, assertClose } from "../assert.ts";
import { pitchOf } from "../senses/sound.ts";

const hand = await loadHand(), { parts, joints, muscles, eyes, ears } = hand.creature;
const block = (state) => state.has("block") ? state.pose("block").position : undefined;
const story = run(world([floor(), hand]), { frames: CUES.end, senses: { ...senses, block }, act })
  .map((frame) => frame.senses).toArray();
const [open, fist, holding] = [story[0], story[CUES.open - 1], story[CUES.launch - 1]];
const TIPS = ["index-3", "middle-3", "ring-3", "little-3"];

const feeling = ({ skin }, part) => {
  const { distance, length } = skin.find(({ name }) => name === part);
  return distance.filter((each, i) => each < length[i]).length;
};
const seeing = ({ sight }, isWanted) => {
  const { values, labels } = sight.find(({ channel }) => channel === "label");
  return values.filter((label) => label > 0 && isWanted(labels[label])).length;
};
const seeingRed = ({ sight: [red, green, blue] }) =>
  red.values.filter((r, i) => r > 0.4 && green.values[i] + blue.values[i] < 0.1).length;

Deno.test("the hand is of human size, with a 300:1 mass ratio and its densest skin at the tips", () => {
  assert.deepEqual([parts.length, joints.length, ears.length, eyes[0].width, eyes[0].height], [
    16,
    15,
    2,
    128,
    128,
  ]);
  assert.deepEqual(new Set(joints.map(({ type }) => type)), new Set(["cone", "hinge"]));
  const masses = parts.map(({ mass }) => mass),
    feelers = parts.map(({ skin }) => skin.lengths.length);
  assertClose(Math.max(...masses) / Math.min(...masses), 300, 0.01);
  assert.ok(feelers.reduce((a, b) => a + b) >= 10_000);
  // A fingertip is the smallest part of its finger, yet has the most feelers.
  parts.forEach(({ name }, i) => name.endsWith("-3") && assert.ok(feelers[i] > 3 * feelers[i - 1]));
  const lengths = parts.map(({ position }) => position[2]);
  assertClose(Math.max(...lengths) - Math.min(...lengths), 0.14, 0.02);
});

Deno.test("the hand curls its fingers, and feels and sees them", () => {
  assert.ok(fist.joints.every(({ pitch }) => pitch > 0.7));
  for (const tip of TIPS) {
    assert.deepEqual([feeling(open, tip), feeling(fist, tip) > 50], [0, true], tip);
  }
  assert.ok(feeling(fist, "palm") > feeling(story[CUES.curl], "palm") + 30);
  const isFinger = ({ body, part }) => body === "hand" && part !== "palm";
  assert.ok(seeing(fist, isFinger) > 400 && seeing(fist, isFinger) > 5 * seeing(open, isFinger));
});

Deno.test("a red block appears with a tone", () => {
  assert.ok(
    story.slice(0, CUES.block + 1).every((frame) =>
      seeingRed(frame) === 0 && frame.ears[0].samples.every((x) => x === 0)
    ),
  );
  assert.ok(seeingRed(story[CUES.block + 1]) > 20);
  assertClose(pitchOf(story[CUES.block + 15].ears[0].samples), CHIME_HZ, 2);
  assert.ok(
    feeling(holding, "middle-3") + feeling(holding, "middle-2") >
      feeling(story[CUES.block], "middle-3") + feeling(story[CUES.block], "middle-2"),
  );
});

Deno.test("the hand launches the block, and sees it go", () => {
  const flight = story.slice(CUES.launch).map((frame) => frame.block);
  assert.ok(Math.max(...flight.map(([, y]) => y)) > holding.block[1] + 0.15);
  assert.ok(flight.at(-1)[2] > holding.block[2] + 0.3);
  assert.deepEqual([seeingRed(holding) > 20, seeingRed(story.at(-1))], [true, 0]);
});

Deno.test("the hand stays whole and within its limits through 20 s of random cramps", () => {
  const random = seededRandom(1), rest = parts.map(({ position }) => position);
  const frames = run(world([floor(), hand]), {
    frames: 1320,
    senses: { joints: senses.joints, parts: pose(hand) },
    act: ({ index }) =>
      index % 20 === 0 &&
      contract(
        hand,
        Object.fromEntries(
          muscles.map(({ name }) => [name, index < 1200 && random() < 0.5 ? 40 : 0]),
        ),
      ),
  }).map((frame) => frame.senses).toArray();
  joints.forEach(({ name, limit, limitXZ }, i) => {
    const [low, high] = limit ?? [-limitXZ, limitXZ];
    const beyond = Math.max(
      ...frames.map(({ joints }) => Math.max(low - joints[i].pitch, joints[i].pitch - high)),
    );
    assert.ok(beyond < 0.1, `${name} went ${beyond} past its limit`);
  });
  const apart = (places, i) => Math.hypot(...places[i].map((x, axis) => x - places[0][axis]));
  const [before, last] = frames.slice(-2).map(({ parts }) => parts.map(({ position }) => position));
  assertClose(last.map((_, i) => apart(last, i)), rest.map((_, i) => apart(rest, i)), 0.005);
  assertClose(last.flat(), before.flat(), 1e-4);
});
