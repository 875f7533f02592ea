// Crickets of several kinds, scattered over a floor.

import {
  axisAngle,
  body,
  type Effect,
  type Frame,
  hearing,
  seededRandom,
  type State,
  vestibular,
} from "../../mod.ts";
import { studio } from "../lib/studio.ts";
import { cricket, KINDS } from "./cricket.ts";
import { type Feelings, mind } from "./mind.ts";

/** Metres between neighbours at the start. */
const SPACING = 4;

/** A world of crickets with its senses and a controller, good for one run. */
export function meadow(
  { creatures, kinds, seed }: Record<"creatures" | "kinds" | "seed", number>,
) {
  const random = seededRandom(seed), models = KINDS.map(cricket);
  const columns = Math.ceil(Math.sqrt(creatures));
  const place = (cell: number): number => SPACING * (cell - columns / 2 + 0.2 + 0.6 * random());
  const cells = Array.from({ length: columns ** 2 }, (_, cell) => ({ cell, lot: random() }))
    .sort((a, b) => a.lot - b.lot).slice(0, creatures);
  const bodies = cells.map(({ cell }, i) =>
    body(models[i % kinds], {
      name: `cricket-${i}`,
      position: [place(cell % columns), 0, place(Math.floor(cell / columns))],
      rotation: axisAngle([0, 1, 0], 2 * Math.PI * random()),
    })
  );
  // The more there are, the less each may chirp and the wider their huddle must be.
  const manners = { pause: 8 * creatures, near: 0.2 + 0.2 * Math.sqrt(creatures / kinds), random };
  const minds = bodies.map((each, i) => mind(each, KINDS[i % kinds], manners));
  const organs = bodies.map((each) => ({ ears: hearing(each), balance: vestibular(each, "body") }));
  // What a panel shows in place of them all.
  const summary = {
    [Symbol.for("Deno.customInspect")]: () => `${creatures} crickets, each with three ears`,
  };

  /** How far, on average, a cricket is from the middle of its kind. */
  function spread(state: State): number {
    const spots = bodies.map((each) => state.pose(each).position);
    const middles = KINDS.map((_, kind) => {
      const kin = spots.filter((_, i) => i % kinds === kind);
      return [0, 2].map((axis) => kin.reduce((sum, spot) => sum + spot[axis], 0) / kin.length);
    });
    return spots.reduce((sum, [x, , z], i) => {
      const [middleX, middleZ] = middles[i % kinds];
      return sum + Math.hypot(x - middleX, z - middleZ) / creatures;
    }, 0);
  }

  return {
    width: SPACING * columns,
    world: studio(bodies, { sampleRate: 6000 }),
    senses: {
      crickets: (state: State) =>
        Object.assign(
          organs.map(({ ears, balance }) => ({ ears: ears(state), balance: balance(state)[0] })),
          summary,
        ),
      ears: organs[0].ears,
      spread,
    },
    act: ({ senses }: Frame<{ readonly crickets: readonly Feelings[] }>): Effect[] =>
      minds.flatMap((think, i) => think(senses.crickets[i])),
  };
}
