// Memory proposes supports, and simulation tests them.

import { ZERO } from "../../model/math/vector.ts";
import type { Body } from "../../model/scene/scene.ts";
import type { Effects } from "../../physics/effects/effect.ts";
import { despawn, spawn } from "../../physics/effects/effects.ts";
import { place } from "../../physics/effects/motion.ts";
import { simulate } from "../../physics/simulate.ts";
import { snapshot } from "../../physics/snapshot.ts";
import type { State } from "../../physics/state.ts";
import { touch } from "../../senses/touch/touch.ts";
import { farthest } from "../skeleton.ts";
import { strike, valuesIn } from "./posing.ts";
import type { Recollection } from "./recall.ts";
import { type Block, blocksAgainst, unexplained } from "./supports.ts";

/** Supports are looked for every few frames, while no joint turns faster than this a second. */
const [LOOK_EVERY, SLOW] = [3, 1];
/** They are taken away once any angle is this far from where it was when they were put. */
const LEAVING = 0.03;
/**
 * Without them the posture must give way by this much in this time, and with them by under half
 * that.
 */
const TEST = { radians: 0.01, seconds: 0.15 };

/** Keeps the blocks that stand for a body's unseen supports. */
export interface Supporter {
  readonly blocks: readonly Block[];
  /** The effects that bring or remove blocks, as the body is about to take the posture `values`. */
  update(
    state: State,
    values: readonly number[],
    uncertainty: number,
    recalled: Recollection,
    effort: () => Effects,
  ): Effects;
}

const bring = (body: Body, blocks: readonly Block[]): Effects => [
  place(body, { velocity: ZERO }),
  blocks.map((block) => spawn(block.body)),
];

/**
 * The blocks that give a body the touch that it remembers, if they hold it under the remembered
 * effort.
 */
function testedBlocks(
  state: State,
  body: Body,
  { skins, values }: Recollection,
  effort: () => Effects,
): Block[] {
  const feel = touch(body);
  if (!skins || unexplained(skins, feel(state)).every(({ length }) => length === 0)) return [];
  const fork = snapshot(state), posture = valuesIn(state, body);
  // The floor, or the body itself, may explain the touch in the posture that is remembered.
  using recollection = simulate(fork);
  const felt = feel(recollection.step(strike(recollection.state, body, values)));
  const blocks = blocksAgainst(state, body, skins, unexplained(skins, felt));
  if (blocks.length === 0) return [];
  const drift = (present: readonly Block[]): number => {
    using trial = simulate(fork);
    trial.step([effort(), bring(body, present)]);
    for (let left = TEST.seconds * state.fps - 1; left > 0; left--) trial.step();
    return farthest(valuesIn(trial.state, body), posture);
  };
  const without = drift([]);
  if (without > TEST.radians) return drift(blocks) < without / 2 ? blocks : [];
  // An arch may stand by itself, which refutes nothing. What would lie under it is still believed.
  const under = blocks.filter(({ support }) => support.normal[1] > 0.7);
  return under.length > 0 && drift(under) < 2 * TEST.radians ? under : [];
}

/** The supporter of a body. */
export function supporter(body: Body): Supporter {
  let blocks: Block[] = [], placedAt: readonly number[] = [], last: readonly number[] | undefined;
  return {
    get blocks(): Block[] {
      return blocks;
    },
    update(state, values, uncertainty, recalled, effort) {
      const noise = 4 * uncertainty, isLike = recalled.samePosture > 0.5;
      const isSlow = farthest(values, last ?? values) < SLOW / state.fps + noise;
      last = values;
      if (blocks.length > 0) {
        if (isLike && farthest(values, placedAt) < LEAVING + noise) return [];
        return blocks.splice(0).map((block) => despawn(block.body));
      }
      if (!isLike || !isSlow || state.index % LOOK_EVERY > 0) return [];
      [blocks, placedAt] = [testedBlocks(state, body, recalled, effort), values];
      return blocks.length > 0 && bring(body, blocks);
    },
  };
}
