// Driving the worm from the viewer: a key for each muscle, and one for each game.

import { contract, type Creature, type KeyMap } from "../../mod.ts";
import { rounds, seededDraw, turnAt } from "./free_play.ts";
import { type Game, GAMES, MOODS } from "./games.ts";
import { straighten } from "./moves.ts";
import { perform, type Step } from "./perform.ts";
import { type Feelings, HINGES, type Routine, WORM, wormWorld } from "./worm.ts";

const MUSCLE_KEYS = { flex: "qwer", ex: "asdf" };

/** A routine that keys steer, until Enter is pressed. */
export interface Steered extends Routine {
  readonly keys: KeyMap<Feelings>;
  isOver(): boolean;
}

/**
 * A worm that obeys the keys, and with `isPlaying` starts by playing by itself. A game under way is
 * always finished, so that none leaves its cube behind.
 */
export function byHand(worm: Creature, seed: number, isPlaying: boolean): Steered {
  const draw = seededDraw(seed);
  const ownChoices = rounds(draw);
  let asked: Game | undefined;
  let isOver = false, isBent = false;
  const wait: Step = {
    frames: 1,
    act: ({ joints }) => void (isBent = joints.some(({ roll }) => Math.abs(roll) > 0.3)),
  };

  function* steps(): Generator<Step> {
    while (true) {
      const game = asked ?? (isPlaying ? ownChoices.next().value : undefined);
      asked = undefined;
      // Games start on the floor, and a ring left by the keys stays shut under its own weight.
      if (game && isBent) yield straighten(90, 0.8);
      if (game) yield* turnAt(game, draw, isPlaying ? MOODS.leisure : MOODS.practice);
      yield wait;
    }
  }

  const onPress = (label: string, change: () => unknown) => ({
    label,
    act: (isPressed: boolean) => void (isPressed && change()),
  });
  const muscleKeys = Object.entries(MUSCLE_KEYS).flatMap(([action, keys]) =>
    HINGES.map((hinge, i) => {
      const muscle = `${hinge}-${action}`;
      const act = (isPressed: boolean) => contract(WORM, { [muscle]: isPressed ? 40 : 0 });
      return [keys[i], { label: muscle, act }];
    })
  );
  const gameKeys = (Object.keys(GAMES) as Game[])
    .map((game, i) => [i + 1, onPress(game, () => asked = game)]);
  const keys = {
    ...Object.fromEntries([...muscleKeys, ...gameKeys]),
    p: onPress("free play on or off", () => isPlaying = !isPlaying),
    enter: onPress("finish", () => isOver = true),
  };
  return { world: wormWorld(worm), act: perform(steps()), keys, isOver: () => isOver };
}
