// What is likely before a picture is looked at: learnt from experience, or else from the rest pose.

import type { Creature } from "../../model/creature/anatomy.ts";
import { seededRandom } from "../../model/math/random.ts";
import {
  dot,
  invert,
  length,
  type Pose,
  rotate,
  subtract,
  type Vec3,
} from "../../model/math/vector.ts";
import { jointsAt, type PhiSpace, senseOf } from "../memory/phi_space.ts";
import { type Configuration, type Figure, lowestPoint } from "./figure.ts";
import { turnBetween } from "../skeleton.ts";

const EXAMPLES = 192;
/** No more frames of experience than this are looked at. */
const SAMPLES = 2000;
/** The world's up. */
export const UP: Vec3 = [0, 1, 0];

/** Beliefs about a creature's configuration. Spreads are standard deviations. */
export interface Prior {
  /** Configurations that span the likely ones, each as unlike those before it as can be. */
  readonly examples: readonly Configuration[];
  /** How far a posture may be expected from the nearest example, in each coordinate. */
  readonly postureSpread: number;
  /** The root's usual height, and which way is usually up in its frame. */
  readonly height: number;
  readonly heightSpread: number;
  readonly up: Vec3;
  readonly tiltSpread: number;
  /** How fast the root moves and turns, a second. */
  readonly speed: number;
  readonly spin: number;
  /** The height that no part goes below. */
  readonly floor: number;
}

const mean = (values: readonly number[]): number =>
  values.reduce((a, b) => a + b, 0) / values.length;
const rms = (values: readonly number[]): number => Math.sqrt(mean(values.map((x) => x * x))) || 0;
const upIn = ({ rotation }: Pose): Vec3 => rotate(invert(rotation), UP);

/** The squared distance between two lists of values. */
export function separation(a: readonly number[], b: readonly number[]): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i] - b[i]) ** 2;
  return sum;
}

/** Farthest-point sampling, from the first on. */
function spanning(all: readonly Configuration[]): Configuration[] {
  const chosen: Configuration[] = [], gaps = all.map(() => Infinity);
  for (let next = 0; chosen.length < EXAMPLES && gaps[next] > 1e-4;) {
    const example = all[next], up = upIn(example.root);
    chosen.push(example);
    all.forEach(({ root, values }, i) => {
      gaps[i] = Math.min(gaps[i], separation(values, example.values) + separation(upIn(root), up));
    });
    next = gaps.indexOf(Math.max(...gaps));
  }
  return chosen;
}

/** Any value within a coordinate's limits. */
export function anyValue({ low, high }: { low: number; high: number }, share: number): number {
  const [from, to] = high - low < 2 * Math.PI ? [low, high] : [-Math.PI, Math.PI];
  return from + share * (to - from);
}

function restingPrior({ skeleton, size }: Figure, { position, rotation }: Pose): Prior {
  const random = seededRandom(1), root = { position, rotation };
  // The first is the rest pose, and they grow bolder.
  const examples = Array.from({ length: EXAMPLES }, (_, i) => ({
    root,
    values: skeleton.coordinates.map((each) => Math.min(1, i / 24) * anyValue(each, random())),
  }));
  return {
    examples,
    postureSpread: 2,
    height: position[1],
    heightSpread: 0.1 * size,
    up: upIn(root),
    tiltSpread: 0.15,
    speed: 0.2 * size,
    spin: 0.6,
    floor: -Infinity,
  };
}

/** The prior for a creature. */
export function priorOf(creature: Creature, figure: Figure, experience?: PhiSpace<unknown>): Prior {
  const { skeleton, shapes, size } = figure;
  const resting = restingPrior(figure, creature.parts[skeleton.root]);
  if (!experience) return resting;
  const { frames } = experience, sense = senseOf(experience, creature.parts, "rotation");
  const partsAt = (index: number): Pose[] =>
    (frames[index].senses as Record<string, Pose[]>)[sense!];
  const rootAt = (index: number): Pose =>
    sense ? partsAt(index)[skeleton.root] : resting.examples[0].root;
  const indices = [...frames.keys()].filter((i) => i % Math.ceil(frames.length / SAMPLES) === 0);
  const examples = spanning(
    indices.map((i) => ({ root: rootAt(i), values: skeleton.values(jointsAt(experience, i)) })),
  );
  const postures = { ...resting, examples, postureSpread: 0.2 };
  if (!sense) return postures;

  const roots = indices.map(rootAt), ups = roots.map(upIn);
  const height = mean(roots.map(({ position }) => position[1]));
  const sum = ups.reduce((a, b) => [a[0] + b[0], a[1] + b[1], a[2] + b[2]]);
  const up = ups.reduce((a, b) => dot(b, sum) > dot(a, sum) ? b : a);
  const steps = indices.filter((i) => frames[i + 1]?.time > frames[i].time);
  const rate = (change: (from: Pose, to: Pose) => Vec3): number =>
    rms(
      steps.map((i) =>
        length(change(rootAt(i), rootAt(i + 1))) / (frames[i + 1].time - frames[i].time)
      ),
    );
  const lows = indices.map((i) =>
    Math.min(...partsAt(i).map((pose, part) => lowestPoint(shapes[part], pose)?.[1] ?? Infinity))
  ).sort((a, b) => a - b);
  // A body that seldom comes near its lowest point was not standing on anything.
  const low = lows[Math.floor(0.25 * lows.length)], isGrounded = low - lows[0] < 0.01 * size;
  return {
    ...postures,
    height,
    heightSpread: rms(roots.map(({ position }) => position[1] - height)) + 0.001 * size,
    up,
    tiltSpread: rms(ups.map((each) => length(subtract(each, up)))) + 0.005,
    speed: rate((from, to) => subtract(to.position, from.position)) + 0.005 * size,
    spin: rate(turnBetween) + 0.03,
    floor: isGrounded ? low : -Infinity,
  };
}
