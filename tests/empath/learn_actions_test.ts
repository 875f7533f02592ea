import { learnActions, run } from "../../mod.ts";
import { seededDraw } from "../../scripts/worm/free_play.ts";
import { GAMES, MOODS } from "../../scripts/worm/games.ts";
import { perform } from "../../scripts/worm/perform.ts";
import { loadWorm, senses, wormWorld } from "../../scripts/worm/worm.ts";
import { assert } from "../assert.ts";
import { kneeFrames } from "./knee.ts";

const worm = await loadWorm();

/** A game at its height. */
function stretch(game, seed) {
  const steps = GAMES[game](seededDraw(seed), MOODS.leisure);
  return [...run(wormWorld(worm), { senses, act: perform(steps), frames: 200 })].slice(140);
}

Deno.test("two stretches each define actions, which then hold in other plays and in no other game", () => {
  const games = ["rest", "wiggle", "circle"];
  const actions = learnActions(
    Object.fromEntries(games.map((game) => [game, [stretch(game, 1), stretch(game, 2)]])),
  );
  for (const game of [...games, "drape"]) {
    const seen = stretch(game, 3);
    for (const end of [35, 45, 60]) {
      const holding = games.filter((name) => actions[name](seen.slice(0, end)));
      assert.deepEqual(holding, game === "drape" ? [] : [game]);
    }
  }
});

Deno.test("bad examples of actions name the remedy", () => {
  const frames = kneeFrames(Array(40).fill(0)),
    bare = frames.map((frame) => ({ ...frame, senses: {} }));
  assert.throws(() => learnActions({}), /resting: \[frames\]/);
  assert.throws(() => learnActions({ still: frames }), /"still".*lists of 32 frames/);
  assert.throws(() => learnActions({ still: [frames] }, { window: 50 }), /lists of 50 frames/);
  assert.throws(() => learnActions({ still: [bare] }), /`proprioception`, `movement` or `touch`/);
  assert.throws(
    () => learnActions({ still: [frames] }).still(bare),
    /"joints".*as in the first example/,
  );
});
