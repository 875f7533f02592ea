// The worm's games. Each starts and ends on the floor, and is a little different every time.

import { bringCube, reach, removeCube, slack, straighten, wiggle } from "./moves.ts";
import type { Step } from "./perform.ts";
import { HINGES } from "./worm.ts";

/** Draws a number between two bounds. */
export type Draw = (low: number, high: number) => number;

/** How games are played. */
export interface Mood {
  /** Scales how long a game stays at its height. */
  readonly patience: number;
  /** Whether a wiggle dwindles from full effort to half, so that every strength is felt. */
  readonly tires: boolean;
}

/** For learning much in little time, and for playing at length. */
export const MOODS = {
  practice: { patience: 0.15, tires: true },
  leisure: { patience: 1, tires: false },
} as const satisfies Record<string, Mood>;

/** Past the hinges' limit of 72°, so that the muscles press the ring shut. */
const RING = [1.4, 1.4, 1.4, 1.4];
/** High enough for a cube to fit under. */
const ARCH = [1.05, -0.45, -0.45, -0.3];

const uncurl = (draw: Draw) => straighten(draw(65, 80), draw(0.7, 1));

/** The steps of each game. */
export const GAMES = {
  rest: (draw, { patience }) => [slack(patience * draw(50, 130))],
  fidget: (draw) => [
    reach(draw(25, 50), HINGES.map(() => draw(-0.2, 0.6)), draw(0.5, 1)),
    straighten(25, draw(0.3, 0.6)),
  ],
  wiggle(draw, { patience, tires }) {
    const style = {
      period: draw(28, 36),
      effort: tires ? 1 : draw(0.55, 1),
      followEffort: draw(0.1, 0.5),
      phase: draw(0, 1),
      lag: draw(0.15, 0.35),
    };
    return [wiggle(150 + patience * draw(150, 310), style, tires ? 0.5 : 1)];
  },
  curl: (draw, { patience }) => [
    reach(120 + patience * draw(150, 290), HINGES.map(() => draw(0.8, 1.05)), draw(0.85, 1)),
    uncurl(draw),
  ],
  circle: (draw, { patience }) => [
    reach(110 + patience * draw(160, 300), RING, draw(0.85, 1)),
    uncurl(draw),
  ],
  drape: (draw, { patience }) => [
    reach(draw(60, 75), ARCH),
    bringCube(draw(0.6, 0.8), draw(1.6, 2.15)),
    slack(70 + patience * draw(70, 150)),
    reach(draw(30, 40), ARCH),
    removeCube,
    straighten(draw(50, 60), draw(0.2, 0.3)),
  ],
} satisfies Record<string, (draw: Draw, mood: Mood) => Step[]>;

/** The name of a game. */
export type Game = keyof typeof GAMES;
