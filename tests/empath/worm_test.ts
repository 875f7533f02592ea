// The worm must really do what its predicates say. Where its parts are is the independent witness.
import { rotate, run } from "../../mod.ts";
import { byHand } from "../../scripts/worm/by_hand.ts";
import { exercise, EXERCISE_FRAMES } from "../../scripts/worm/exercise.ts";
import { seededDraw } from "../../scripts/worm/free_play.ts";
import { GAMES, MOODS } from "../../scripts/worm/games.ts";
import { keepWiggling, slack } from "../../scripts/worm/moves.ts";
import { perform } from "../../scripts/worm/perform.ts";
import { labelOf, wiggling } from "../../scripts/worm/predicates.ts";
import { loadWorm, senses, wormWorld } from "../../scripts/worm/worm.ts";
import { assert } from "../assert.ts";

const worm = await loadWorm();

/** Each frame's feelings and label. */
function live({ world, act }, frames) {
  const lived = [];
  return [
    ...run(world, { senses, act, frames }).map((frame) => {
      lived.push(frame);
      return { ...frame.senses, label: labelOf(lived) };
    }),
  ];
}

/** Plays a game in a few ways. Gives the frames with `label`, and checks that it ends at rest. */
function framesOf(game, label) {
  return [1, 2, 3].flatMap((seed) => {
    const steps = [...GAMES[game](seededDraw(seed), MOODS.leisure), slack(90)];
    const frames = Math.floor(steps.reduce((sum, step) => sum + step.frames, 0));
    const lived = live({ world: wormWorld(worm), act: perform(steps) }, frames);
    const labelled = lived.filter((frame) => frame.label === label);
    assert.ok(labelled.length > 60, `${game} ${seed} was ${label} for ${labelled.length} frames`);
    assert.equal(lived.at(-1).label, "resting");
    return labelled;
  });
}

/** From the head's front lower edge to the tail's rear one. */
function opening({ parts }) {
  const [head, tail] = [[parts[0], 0.5], [parts[4], -0.5]].map(([{ position, rotation }, z]) =>
    rotate(rotation, [0, -0.2, z]).map((x, i) => x + position[i])
  );
  return Math.hypot(...head.map((x, i) => x - tail[i]));
}

Deno.test("a resting worm has every segment on the floor", () => {
  for (const { parts } of framesOf("rest", "resting")) {
    assert.ok(parts.every(({ position }) => Math.abs(position[1] - 0.2) < 0.012));
  }
});

Deno.test("a grand circle is a closed pentagon, and a curl leaves it open", () => {
  const openings = (game, label) => framesOf(game, label).map(opening).sort((a, b) => a - b);
  const [ring, curl] = [openings("circle", "grand circle"), openings("curl", "curled")];
  // Neighbours at rest are 0.02 m apart, and a feeler is 0.1 m long.
  assert.ok(ring[ring.length >> 1] < 0.04 && ring.at(-1) < 0.15, `${ring.at(-1)}`);
  assert.ok(curl[curl.length >> 1] > 0.3);
});

Deno.test("a draped worm is slack, with its belly held up by the cube", () => {
  for (const { parts, muscles } of framesOf("drape", "draped")) {
    assert.ok(muscles.every(({ tension }) => tension === 0));
    assert.ok(parts[2].position[1] > 0.6 + 0.19, "the smallest cube is 0.6 m high");
  }
});

Deno.test("a wiggling worm bends to and fro, and keepWiggling keeps it so", () => {
  const plain = live({ world: wormWorld(worm), act: keepWiggling }, 400).slice(70);
  assert.ok(plain.every(({ label }) => label === "wiggling"));
  for (const frames of [plain, framesOf("wiggle", "wiggling")]) {
    const isBent = frames.map(({ joints }) => joints[0].roll > 0.05);
    const period = frames.length / isBent.filter((bent, i) => bent && !isBent[i - 1]).length;
    assert.ok(period > 26 && period < 38, `period ${period}`);
  }
});

Deno.test("wiggling holds at every phase, but not at another pace or for a tremor", () => {
  const pulls = (period, phase, effort = 1) =>
    Array.from({ length: 65 }, (_, i) => {
      const pull = effort * Math.sin(2 * Math.PI * (i + phase) / period);
      return { senses: { muscles: [-pull, pull].map((x) => ({ tension: Math.max(0, x) })) } };
    });
  for (let phase = 0; phase < 32; phase++) {
    assert.ok(wiggling(pulls(32, phase)));
    assert.ok(![pulls(16, phase), pulls(64, phase), pulls(32, phase, 0.1)].some(wiggling));
  }
});

Deno.test("the thesis's exercise rests, curls, closes the ring and wiggles", () => {
  const labels = live(exercise(worm), EXERCISE_FRAMES).map(({ label }) => label);
  for (const label of ["resting", "curled", "grand circle", "wiggling"]) {
    assert.ok(labels.filter((each) => each === label).length > 15, label);
  }
});

Deno.test("keys close the ring, and a game asked for then opens it first", () => {
  const { world, act, keys } = byHand(worm, 1, false);
  const presses = { 0: ["qwer", true], 200: ["qwer", false], 260: ["3", true] };
  const steer = (frame) => {
    const [names, isDown] = presses[frame.index] ?? [""];
    return [act(frame), [...names].map((name) => keys[name].act(isDown, frame))];
  };
  const lived = live({ world, act: steer }, 500);
  assert.deepEqual([lived[199].label, lived[499].label], ["grand circle", "wiggling"]);
});
