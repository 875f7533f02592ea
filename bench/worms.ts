// Wiggling worms, with their senses and without.

import {
  type Body,
  body,
  contract,
  type Effect,
  floor,
  movement,
  proprioception,
  type Sense,
  simulate,
  type Simulation,
  touch,
  type World,
  world,
} from "../mod.ts";
import { applyEffect } from "../physics/effects/apply.ts";
import { simulationState } from "../physics/simulation_state.ts";
import { keepWiggling, PLAIN_WIGGLE } from "../scripts/worm/moves.ts";
import { loadWorm } from "../scripts/worm/worm.ts";
import { sum } from "./row.ts";

const worm = await loadWorm();

/** Worms on a floor, and what each does at each frame of its wiggle. */
export interface Crowd {
  readonly world: World;
  readonly worms: readonly Body[];
  readonly moves: readonly (readonly Effect[])[];
}

/** Worms in pairs that lie close enough to feel and bump each other, each at its own phase. */
export function crowdOf(count: number, engine?: World["engine"]): Crowd {
  const worms = Array.from({ length: count }, (_, i) => {
    const [column, row] = [i % 100, Math.floor(i / 100)];
    const x = 3 * (column >> 1) + 0.71 * (column & 1);
    return body(worm, { name: `worm-${i}`, position: [x, 0, 7 * row] });
  });
  const moves = Array.from({ length: PLAIN_WIGGLE.period }, (_, frame) =>
    worms.map((each, i) => {
      const move = keepWiggling({ index: frame + 5 * i });
      return move.type === "contract" ? contract(each, move.muscles) : move;
    }));
  return { world: world([floor(), ...worms], { engine }), worms, moves };
}

/** Reads a worm's touch, proprioception and muscles, and uses every value. */
function feeling(of: Body): Sense<number> {
  const [skin, joints, muscles] = [touch(of), proprioception(of), movement(of)];
  return (state) => {
    let total = 0;
    for (const { distance } of skin(state)) total += sum(distance);
    for (const { heading, pitch, roll } of joints(state)) total += heading + pitch + roll;
    for (const { tension } of muscles(state)) total += tension;
    return total;
  };
}

/** Runs some more frames of a crowd, and returns the milliseconds that count. */
export type Runner = (frames: number) => number;

/** Whole frames: effects, the step, and each worm's senses. */
export function sensing({ world, worms, moves }: Crowd): Runner & { simulation: Simulation } {
  const simulation = simulate(world), senses = worms.map(feeling);
  function runner(frames: number): number {
    const start = performance.now();
    let total = 0;
    for (let i = 0; i < frames; i++) {
      const state = simulation.step(moves[simulation.state.index % moves.length]);
      for (const sense of senses) total += sense(state);
    }
    if (!(total > 0)) throw new Error(`The worms' readings add up to ${total}.`);
    return performance.now() - start;
  }
  return Object.assign(runner, { simulation });
}

/** The same motion, with the clock running only during the engine's step. */
export function stepping({ world, moves }: Crowd): Runner {
  const { physics, kinematics: last } = simulationState(simulate(world).state);
  const { engine, instances, substeps, gravity } = physics;
  let index = 0;
  return (frames) => {
    let spent = 0;
    for (let i = 0; i < frames; i++) {
      for (const effect of moves[index++ % moves.length]) applyEffect(physics, effect);
      instances.forEach(({ actuation }, i) => engine.actuate(i, actuation));
      const start = performance.now();
      engine.step({ substeps, gravity, last });
      spent += performance.now() - start;
    }
    return spent;
  };
}
