// A creature's muscles and motors as one list of numbers to solve for. Opposed muscles are one
// number, since motion shows only the difference of their pulls.

import type { Creature, Muscle } from "../../model/creature/anatomy.ts";
import { muscleTorquesOf } from "../../model/creature/muscle_torques.ts";
import { dot } from "../../model/math/vector.ts";
import type { Body } from "../../model/scene/scene.ts";
import type { Effects } from "../../physics/effects/effect.ts";
import { contract, drive } from "../../physics/effects/forces.ts";
import { skeletonOf } from "../skeleton.ts";
import { type Synergies, synergiesOf } from "./synergies.ts";

/** How finely an actuator's range is divided, to learn how much its two muscles pull together. */
const BINS = 8;

/** A value for each actuator. */
export type Command = readonly number[];

/** What can be asked of a body. */
export interface Actuators {
  /** Each one's least and greatest value. */
  readonly ranges: readonly (readonly [number, number])[];
  /** How many of them, the first, are muscles. The rest are motors. */
  readonly muscles: number;
  readonly synergies: Synergies;
  /** What the muscles' part of a command must be for these tensions. */
  pullsOf(tensions: readonly number[]): number[];
  /** A command with each position motor's value set to its joint's among these coordinates. */
  aimed(command: Command, values: readonly number[]): number[];
  /** The effects that carry out a command. */
  effects(command: Command): Effects;
}

/** A muscle, and perhaps a weaker one that opposes it with the share `ratio` of its strength. */
interface Pair {
  readonly agonist: number;
  readonly antagonist?: number;
  readonly ratio: number;
}

function opposes(a: Muscle, b: Muscle): boolean {
  const along = dot(a.axis, b.axis);
  return a.part === b.part && a.against === b.against
    ? along < -0.999
    : a.part === b.against && a.against === b.part && along > 0.999;
}

function pairsOf({ muscles }: Creature): Pair[] {
  const left = [...muscles.keys()].filter((i) => muscles[i].strength > 0)
    .sort((a, b) => muscles[b].strength - muscles[a].strength);
  const pairs: Pair[] = [];
  while (left.length > 0) {
    const agonist = left.shift()!,
      at = left.findIndex((i) => opposes(muscles[agonist], muscles[i]));
    const [antagonist] = at < 0 ? [] : left.splice(at, 1);
    const ratio = at < 0 ? 0 : muscles[antagonist].strength / muscles[agonist].strength;
    pairs.push({ agonist, antagonist, ratio });
  }
  return pairs;
}

const opposing = ({ antagonist, ratio }: Pair, tensions: readonly number[]): number =>
  antagonist === undefined ? 0 : ratio * tensions[antagonist];

/** For a pair's net pull, how much of both its pulls has usually cancelled out. */
function coContraction(pair: Pair, lived: readonly (readonly number[])[]): (net: number) => number {
  const bin = (net: number): number => Math.round(BINS * (net + pair.ratio) / (1 + pair.ratio));
  const sums = new Float64Array(BINS + 1), counts = new Float64Array(BINS + 1);
  for (const tensions of lived) {
    const pull = tensions[pair.agonist], against = opposing(pair, tensions);
    sums[bin(pull - against)] += Math.min(pull, against);
    counts[bin(pull - against)]++;
  }
  return (net) => {
    const usual = sums[bin(net)] / counts[bin(net)] || 0;
    return usual < 0.02 * pair.ratio ? 0 : Math.min(usual, 1 - net, pair.ratio + net);
  };
}

/** The number of neurons that gives the tension nearest to the one wanted. */
function neuronsFor(tensions: readonly number[], wanted: number): number {
  const above = tensions.findIndex((tension) => tension >= wanted);
  if (above <= 0) return above < 0 ? tensions.length - 1 : 0;
  return wanted - tensions[above - 1] < tensions[above] - wanted ? above - 1 : above;
}

/** The actuators of a body, which has `lived` through these tensions. */
export function actuatorsOf(body: Body, lived: readonly (readonly number[])[]): Actuators {
  const { muscles, motors } = body.creature, torques = muscleTorquesOf(body.creature);
  const pairs = pairsOf(body.creature), shared = pairs.map((pair) => coContraction(pair, lived));
  const { coordinates } = skeletonOf(body.creature);
  const aims = motors.map(({ mode, joint, axis }) =>
    mode === "position"
      ? coordinates.findIndex((each) => each.joint.name === joint && each.axis === axis)
      : -1
  );
  const pullsOf = (tensions: readonly number[]): number[] =>
    pairs.map((pair) => tensions[pair.agonist] - opposing(pair, tensions));
  return {
    ranges: [
      ...pairs.map(({ ratio }) => [-ratio, 1] as const),
      ...motors.map(({ range }) => range),
    ],
    muscles: pairs.length,
    synergies: synergiesOf(pairs.length + motors.length, lived.map(pullsOf)),
    aimed: (command, values) => command.map((value, i) => values[aims[i - pairs.length]] ?? value),
    pullsOf,
    effects(command) {
      const neurons: Record<string, number> = {};
      const recruit = (muscle: number, tension: number): void => {
        neurons[muscles[muscle].name] = neuronsFor(torques[muscle].tensions, tension);
      };
      pairs.forEach(({ agonist, antagonist, ratio }, i) => {
        const net = command[i], both = shared[i](net);
        recruit(agonist, Math.max(0, net) + both);
        if (antagonist !== undefined) recruit(antagonist, (Math.max(0, -net) + both) / ratio);
      });
      const targets = motors.map(({ name }, i) => [name, command[pairs.length + i]]);
      return [contract(body, neurons), drive(body, Object.fromEntries(targets))];
    },
  };
}
