import { axisAngle, type Creature, seededRandom } from "../../mod.ts";
import { type Draw, type Game, GAMES, type Mood, MOODS } from "./games.ts";
import { slack } from "./moves.ts";
import { perform, type Step } from "./perform.ts";
import { type Routine, wormWorld } from "./worm.ts";

/** Draws that a seed decides. */
export function seededDraw(seed: number): Draw {
  const random = seededRandom(seed);
  return (low, high) => low + (high - low) * random();
}

/** Rounds of every game, each round in a new order. */
export function* rounds(draw: Draw): Generator<Game, never> {
  while (true) {
    const left = Object.keys(GAMES) as Game[];
    while (left.length > 0) yield* left.splice(Math.floor(draw(0, left.length)), 1);
  }
}

/** One game, and a breather after it. */
export function turnAt(game: Game, draw: Draw, mood: Mood): Step[] {
  return [...GAMES[game](draw, mood), slack(draw(5, 30))];
}

/** Endless play. The seed decides the starting place, the order, durations, efforts and phases. */
export function freePlay(worm: Creature, seed: number, mood: Mood = MOODS.leisure): Routine {
  const draw = seededDraw(seed);
  const world = wormWorld(worm, {
    position: [draw(-3, 3), 0, draw(-3, 3)],
    rotation: axisAngle([0, 1, 0], draw(0, 2 * Math.PI)),
  });
  return { world, act: perform(rounds(draw).flatMap((game) => turnAt(game, draw, mood))) };
}
