import { axisAngle, type Creature, seededRandom, type World } from "../../mod.ts";
import { bringCube, perform, reach, removeCube, slack, straighten, type Step, wiggle } from "./moves.ts";
import { HINGES, type Routine, wormWorld } from "./worm.ts";

/** Draws a number between two bounds. */
type Draw = (low: number, high: number) => number;

/** Past the hinges' limit of 72°, so that the muscles press the ring shut. */
const RING = [1.4, 1.4, 1.4, 1.4];
/** High enough for a cube to fit under. */
const ARCH = [1.05, -0.45, -0.45, -0.3];

const uncurl = (draw: Draw) => straighten(draw(65, 80), draw(0.7, 1));

/** Each game starts and ends on the floor. */
export const GAMES = {
  rest: (draw: Draw) => [slack(draw(50, 130))],
  fidget: (draw: Draw) => [
    reach(draw(25, 50), HINGES.map(() => draw(-0.2, 0.6)), draw(0.5, 1)),
    straighten(25, draw(0.3, 0.6)),
  ],
  wiggle: (draw: Draw) => [
    wiggle(draw(300, 460), {
      period: draw(28, 36),
      effort: draw(0.55, 1),
      followEffort: draw(0.1, 0.5),
      phase: draw(0, 1),
      lag: draw(0.15, 0.35),
    }),
  ],
  curl: (draw: Draw) => [
    reach(draw(270, 410), HINGES.map(() => draw(0.8, 1.05)), draw(0.85, 1)),
    uncurl(draw),
  ],
  circle: (draw: Draw) => [reach(draw(270, 410), RING, draw(0.85, 1)), uncurl(draw)],
  drape: (draw: Draw) => [
    reach(draw(60, 75), ARCH),
    bringCube(draw(0.62, 0.8), draw(1.7, 2.8)),
    slack(draw(140, 220)),
    reach(draw(30, 40), ARCH),
    removeCube,
    straighten(draw(45, 55), draw(0.12, 0.18)),
  ],
} satisfies Record<string, (draw: Draw) => Step[]>;

/** Rounds of every game, each round in a new order, with a breather after each game. */
function* rounds(draw: Draw): Generator<Step> {
  while (true) {
    const left = Object.values(GAMES);
    while (left.length > 0) {
      yield* left.splice(Math.floor(draw(0, left.length)), 1)[0](draw);
      yield slack(draw(5, 30));
    }
  }
}

/** Endless play. The seed decides the starting place, the order, durations, efforts and phases. */
export function freePlay(worm: Creature, seed: number): Routine {
  const random = seededRandom(seed);
  const draw: Draw = (low, high) => low + (high - low) * random();
  const world: World = wormWorld(worm, {
    position: [draw(-3, 3), 0, draw(-3, 3)],
    rotation: axisAngle([0, 1, 0], draw(0, 2 * Math.PI)),
  });
  return { world, act: perform(rounds(draw)) };
}
