// What a case of the fidelity table is, and what the cases share.

import { type Body, simulate, type Simulation, world } from "../../mod.ts";

/** The options of `world`. */
export type Options = NonNullable<Parameters<typeof world>[1]>;

/** Starts a world on the engine that is being measured. */
export type Start = (bodies: readonly Body[], options?: Options) => Simulation;

/** One figure of a small scene, whose right value is known. */
export interface Case {
  /** A short name that never changes. */
  readonly name: string;
  /** The scene and the figure, with its unit. */
  readonly about: string;
  readonly right: number;
  /** How far from `right` still counts as right. */
  readonly tolerance: number;
  /** The decimal places that are worth printing. */
  readonly digits: number;
  measure(start: Start): number;
}

/** The default gravity, in m/s². */
export const G = 9.81;

/** Options for a world without gravity. */
export const WEIGHTLESS: Options = { gravity: [0, 0, 0] };

/** Starts worlds on an engine, with its default settings. */
export function startOn(engine: Options["engine"]): Start {
  return (bodies, options) => simulate(world(bodies, { ...options, engine }));
}

/** Steps for so many seconds, with no effects, and calls `watch` after each step. */
export function wait(simulation: Simulation, seconds: number, watch?: () => void): void {
  for (let frame = 0; frame < Math.round(60 * seconds); frame++) {
    simulation.step();
    watch?.();
  }
}
