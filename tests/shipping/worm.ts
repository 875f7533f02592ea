// A user's experiment: the worm of the README, with a summary of what it felt.
import * as cortex from "@cortex/cortex";

const { body, contract, floor, loadCreature, movement, proprioception, run, touch, world } = cortex;
const { hearing, play, tone, vision } = cortex;

export default async function (path: string) {
  const worm = body(await loadCreature(path));
  const frames = run(world([floor(), worm]), {
    frames: 20,
    senses: {
      skin: touch(worm),
      joints: proprioception(worm),
      muscles: movement(worm),
      eyes: vision(worm),
      ears: hearing(worm),
    },
    act: (
      { index },
    ) => [contract(worm, { "a-flex": 40 }), index === 0 && play(tone(440, 1), { from: [2, 1, 0] })],
  });
  const { index, senses } = [...frames].at(-1)!;
  return {
    index,
    feelers: senses.skin.reduce((sum, { distance }) => sum + distance.length, 0),
    felt: senses.skin.map(({ distance }) => distance.reduce((sum, each) => sum + each)),
    brightest: Math.max(...senses.eyes[0].values),
    loudest: Math.max(...senses.ears[0].samples),
    rolls: senses.joints.map(({ roll }) => roll),
    tension: senses.muscles.find(({ name }) => name === "a-flex")!.tension,
  };
}
