// Motions that are in none of the worm's games, and so in no experience of it.

import { type Body, contract, type Creature, type Effects, seededRandom } from "../../mod.ts";
import { seededDraw } from "../worm/free_play.ts";
import type { Draw } from "../worm/games.ts";
import { pull, slack, straighten } from "../worm/moves.ts";
import { perform, type Step } from "../worm/perform.ts";
import { HINGES, type Routine, wormWorld } from "../worm/worm.ts";

const GAIT_FRAMES = 300;
/** The frames that all six gaits take, with the pauses after them. */
export const GAIT_ROUND = 6 * (GAIT_FRAMES + 50);

/**
 * Each gait's period in frames, the share of it by which a hinge trails the last, and its efforts.
 */
const GAITS = {
  reversed: { period: 32, lag: -0.25, efforts: [0.8, 0.4, 0.4, 0.4] },
  standing: { period: 32, lag: 0, efforts: [0.7, 0.5, 0.5, 0.5] },
  slow: { period: 70, lag: 0.25, efforts: [0.6, 0.4, 0.4, 0.4] },
  fast: { period: 16, lag: 0.25, efforts: [0.9, 0.6, 0.6, 0.6] },
  "tail only": { period: 32, lag: 0.25, efforts: [0, 0, 0.7, 0.8] },
  zigzag: { period: 32, lag: 0.5, efforts: [0.7, 0.7, 0.7, 0.7] },
};

function gait({ period, lag, efforts }: typeof GAITS.slow, draw: Draw): Step[] {
  const [pace, vigour, phase] = [period * draw(0.93, 1.07), draw(0.85, 1.1), draw(0, 1)];
  const wave = (age: number): number[] =>
    efforts.map((effort, hinge) =>
      Math.max(
        -1,
        Math.min(1, vigour * effort * Math.sin(2 * Math.PI * (age / pace + phase - lag * hinge))),
      )
    );
  return [
    { frames: GAIT_FRAMES, act: (_, age) => pull(wave(age)) },
    straighten(30, 0.5),
    slack(20),
  ];
}

/** The six gaits in turn, again and again, or all but one. */
export function gaits(worm: Creature, seed: number, without?: keyof typeof GAITS): Routine {
  const draw = seededDraw(seed);
  function* steps(): Generator<Step> {
    const chosen = Object.entries(GAITS).filter(([name]) => name !== without);
    while (true) for (const [, each] of chosen) yield* gait(each, draw);
  }
  return { world: wormWorld(worm), act: perform(steps()) };
}

/** Some signals from −1 to 1 that wander smoothly, about as far as `spread` in half a second. */
function wandering(count: number, spread: number, seed: number): () => number[] {
  const random = seededRandom(seed), rate = 1 / 15;
  const rough = Array(count).fill(0), smooth = Array(count).fill(0);
  // Two low-pass filters in a row leave a quarter of `rate` of the variance.
  const gain = spread * Math.sqrt(12 * 4 / rate);
  return () =>
    rough.map((_, i) => {
      rough[i] += rate * (gain * (random() - 0.5) - rough[i]);
      smooth[i] += rate * (rough[i] - smooth[i]);
      return Math.max(-1, Math.min(1, smooth[i]));
    });
}

/** A worm whose muscles follow smooth random noise. */
export function muscleNoise(worm: Creature, seed: number): Routine {
  const next = wandering(HINGES.length, 0.4, seed);
  return { world: wormWorld(worm), act: () => pull(next()) };
}

/** A controller that flexes and extends each of the hand's 15 joints at random. */
export function fidgetingHand(hand: Body, seed: number): () => Effects {
  const bones = hand.creature.joints.map(({ name }) => name.replace(/-joint$/, ""));
  const next = wandering(bones.length, 0.4, seed);
  const neurons = (tension: number): number => Math.round(40 * Math.sqrt(Math.max(0, tension)));
  return () =>
    contract(
      hand,
      Object.fromEntries(
        next().flatMap((pull, i) => [
          [`${bones[i]}-flex`, neurons(pull + 0.15)],
          [`${bones[i]}-extend`, neurons(-pull - 0.15)],
        ]),
      ),
    );
}
