// What springs, motors and friction ask of a row of the solver during one step.

import type { Joint, Motor } from "../../model/creature/anatomy.ts";

/**
 * A row's force is `stiffness × (rest − position) + resistance × (speed − velocity)`, up to
 * `strength`. Rapier's resistance is `damping` plus `stiffness` times an iteration's seconds.
 */
export interface RowSetting {
  /** From where the joint is at the start of the step. */
  readonly rest: number;
  readonly speed: number;
  readonly stiffness: number;
  readonly damping: number;
  readonly strength: number;
}

/** An axis of a joint at the start of a step, as a row sees it. */
export interface RowState {
  readonly position: number;
  readonly isLinear: boolean;
  /** The mass or inertia that the joint moves, and that of its two links alone. */
  readonly load: number;
  readonly inertia: number;
  /** The most force that the solver passes on for each unit of speed that is lacking. */
  readonly maxDamping: number;
  /** The seconds of the step, of this body's iterations, and of the world's shortest. */
  readonly step: number;
  readonly iteration: number;
  readonly shortestIteration: number;
}

/** A row that does nothing. */
export const SLACK: RowSetting = { rest: 0, speed: 0, stiffness: 0, damping: 1, strength: 0 };

/** Rapier's angles wrap at π, so a spring's rest is kept nearer than this. */
const MAX_REST = 1.5;
/** How fast a position motor closes a small gap, in 1/s. */
const CLOSING_RATE = 60;
/** A position motor is at full strength this far from its target, and moves no faster than this. */
const ANGULAR = { give: 0.002, speed: 20 }, LINEAR = { give: 0.0001, speed: 5 };
/** So high that a row is at its full strength whatever the joint does. */
const UNREACHABLE_SPEED = 1e6;

/** The part of an angle that a row's `rest` can hold. */
export function nearRest(angle: number): number {
  return Math.max(-MAX_REST, Math.min(MAX_REST, angle));
}

/** A joint's own spring and damper, with a steady `torque` from its muscles. */
export function springRow(
  { type, stiffness, damping }: Joint,
  state: RowState,
  torque: number,
): RowSetting {
  const { iteration, position, inertia } = state;
  // Rapier's implicit spring damps by itself. That is taken back wherever an explicit one is
  // stable.
  const isGentle = iteration * (iteration * stiffness - damping) < inertia / 2;
  const net = damping - (isGentle ? 0.999 * stiffness * state.shortestIteration : 0);
  return {
    rest: type === "hinge" ? nearRest(-position) : -position,
    speed: torque / (net + iteration * stiffness),
    stiffness,
    damping: net,
    strength: Infinity,
  };
}

/** A steady force. */
export function forceRow(force: number, { inertia, iteration }: RowState): RowSetting {
  const speed = Math.sign(force) * UNREACHABLE_SPEED;
  return { rest: 0, speed, stiffness: 0, damping: inertia / iteration, strength: Math.abs(force) };
}

/** A position motor that is `gap` short of its target. */
export function positionRow(motor: Motor, state: RowState, gap: number): RowSetting {
  const { strength } = motor, { load, isLinear } = state;
  let { stiffness, damping } = motor;
  if (stiffness !== undefined) damping ??= 2 * Math.sqrt(stiffness * load);
  else {
    const { give, speed } = isLinear ? LINEAR : ANGULAR, distance = Math.abs(gap);
    // No faster than half of its strength can stop, so that it does not overshoot.
    const rate = Math.min(CLOSING_RATE, Math.sqrt(strength / load / distance), speed / distance);
    damping ??= Math.max(strength / (give * CLOSING_RATE), 4 * CLOSING_RATE * load);
    stiffness = rate * (damping || 4 * CLOSING_RATE * load);
  }
  const rest = isLinear ? gap : nearRest(gap), resistance = damping + state.iteration * stiffness;
  if (resistance === 0) return SLACK;
  return { rest, speed: (gap - rest) * stiffness / resistance, stiffness, damping, strength };
}

/** How much of the distance that a joint has fallen behind its speed is made up in a step. */
const CATCH_UP = 0.25;

/** How far a joint may fall behind its speed before a row of some strength is said to slip. */
export function maxLag(strength: number, { maxDamping, step }: RowState): number {
  return strength / maxDamping * step / CATCH_UP;
}

/** Holds a speed with up to some strength. Without the `lag`, a steady load would make it creep. */
export function speedRow(
  speed: number,
  strength: number,
  lag: number,
  state: RowState,
): RowSetting {
  const damping = 1000 * state.maxDamping;
  return { rest: 0, speed: speed + lag * CATCH_UP / state.step, stiffness: 0, damping, strength };
}
