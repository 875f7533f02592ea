// The level ground on which a creature is tried, and the measure of how far it gets.

import {
  type Body,
  body,
  contract,
  type Effect,
  type Frame,
  pose,
  type PoseEntry,
  proprioception,
  touch,
  vestibular,
} from "../../mod.ts";
import { studio } from "../lib/studio.ts";
import { anatomy, limbName } from "./anatomy.ts";
import { type Feelings, think } from "./brain.ts";
import type { Genome } from "./genome.ts";
import { grow } from "./grow.ts";

/** The frames for which a creature lies limp, so that merely falling over earns nothing. */
export const SETTLING = 90;
/** The frames of a whole trial: the settling, and then 8 seconds. */
export const FRAMES = SETTLING + 8 * 60 + 1;
const SUBSTEPS = 2;

/** One frame of a trial. */
export type TrialFrame = Frame<Feelings & { readonly parts: readonly PoseEntry[] }>;

/** All that it takes to run a creature. */
export function course(genome: Genome, options?: Parameters<typeof studio>[1]) {
  const limbs = grow(genome);
  const depth = Math.max(...limbs.map(({ centre, size }) => size[1] / 2 - centre[1]));
  const runner = body(anatomy(limbs), { position: [0, depth + 0.01, 0] });
  const world = studio([runner], { substeps: SUBSTEPS, ...options });
  const senses = {
    skin: touch(runner),
    joints: proprioception(runner),
    balance: vestibular(runner, limbName(0)),
    parts: pose(runner),
  };
  function act({ index, time, senses }: TrialFrame): Effect | undefined {
    if (index >= SETTLING) return contract(runner, think(limbs, genome.hertz * time, senses));
  }
  return { runner, world, senses, act };
}

/** The x and z of a body's centre of mass. */
export function groundPosition({ creature }: Body, { senses }: TrialFrame): number[] {
  const total = creature.parts.reduce((sum, { mass }) => sum + mass, 0);
  return [0, 2].map((axis) =>
    creature.parts.reduce((sum, { mass }, i) => sum + mass * senses.parts[i].position[axis], 0) /
    total
  );
}
