// Finds the command under which a body's next posture is the one wanted, by trying a few.

import { LeastSquares } from "../least_squares.ts";
import { shortWay } from "../posture.ts";
import type { Actuators, Command } from "./actuators.ts";
import type { Response } from "./response.ts";

/** The most Newton steps in a frame. */
const MAX_STEPS = 3;
/** Contacts' effect on the response is measured for at most this many actuators, a try for each. */
const MAX_MEASURED = 8;
/**
 * The share of its range by which each is then tried, and the share of the free response that is
 * kept.
 */
const [NUDGE, FREEDOM] = [0.1, 0.03];
/** The share of a swing that is cut. */
const CALMING = 0.4;
/** Another try must promise to lower the cost by this much. */
const WORTH_TRYING = 0.5;

/** What is wanted of one frame. */
export interface Goal {
  /** The value of each coordinate after it, and the error that hardly matters in each. */
  readonly values: readonly number[];
  readonly tolerances: readonly number[];
  /**
   * The likeliest command before any is tried, and how far off it may be, as a share of a range.
   */
  readonly proposal: Command;
  readonly spread: number;
}

/** A command, and the coordinates that it led to. */
export interface Attempt {
  readonly command: Command;
  readonly values: readonly number[];
}

type Ranges = Actuators["ranges"];

/** Rows whose products with a command's difference from the proposal are standard normal. */
type Prior = readonly (readonly number[])[];

function priorOf({ spread }: Goal, { ranges, synergies }: Actuators): Prior {
  const scales = ranges.map(([low, high]) => spread * (high - low || 1));
  return synergies.map((row) => row.map((each, i) => each / scales[i]));
}

const surprise = (row: readonly number[], { proposal }: Goal, command: Command): number =>
  row.reduce((sum, each, i) => sum + each * (command[i] - proposal[i]), 0);

/** How unlikely it is that an attempt is what happened. */
function costOf(goal: Goal, prior: Prior, { command, values }: Attempt): number {
  let cost = 0;
  values.forEach((value, k) =>
    cost += (shortWay(value - goal.values[k]) / goal.tolerances[k]) ** 2
  );
  for (const row of prior) cost += surprise(row, goal, command) ** 2;
  return cost;
}

/** What a command would lead to, if the response were exact. */
function predict(from: Attempt, response: Response, command: Command): Attempt {
  const values = [...from.values];
  response.forEach((column, i) => {
    for (let k = 0; k < values.length; k++) values[k] += column[k] * (command[i] - from.command[i]);
  });
  return { command, values };
}

/** The command of least predicted cost within the ranges. */
function newtonStep(
  goal: Goal,
  prior: Prior,
  ranges: Ranges,
  from: Attempt,
  response: Response,
): Command {
  const system = new LeastSquares(ranges.length);
  from.values.forEach((value, k) => {
    const row = response.map((column) => column[k]);
    system.add(row, shortWay(goal.values[k] - value), 1 / goal.tolerances[k] ** 2);
  });
  for (const row of prior) system.add(row, -surprise(row, goal, from.command), 1);
  // The actuator that is furthest out of its range is held at its end, until none is out.
  for (let held = 0;; held++) {
    const wanted = Array.from(system.solve(), (change, i) => from.command[i] + change);
    const command = wanted.map((value, i) => Math.max(ranges[i][0], Math.min(ranges[i][1], value)));
    const excesses = wanted.map((value, i) => Math.abs(value - command[i]));
    const worst = excesses.indexOf(Math.max(...excesses));
    if (held === ranges.length || excesses[worst] < 1e-3) return command;
    system.pull(worst, command[worst] - from.command[worst], 1e12);
  }
}

/** The response, corrected by Broyden's rule to agree with two attempts. Contacts change it. */
function corrected(response: Response, from: Attempt, to: Attempt): Response {
  const change = to.command.map((value, i) => value - from.command[i]);
  const squared = change.reduce((sum, x) => sum + x * x, 0);
  // A muscle's tension rises in steps, so a small change says nothing.
  if (squared < 0.05 ** 2) return response;
  const expected = predict(from, response, to.command).values;
  return response.map((column, i) =>
    column.map((slope, k) => slope + shortWay(to.values[k] - expected[k]) * change[i] / squared)
  );
}

/**
 * The response as it is here, by trying each actuator in the direction that it seems to need. Where
 * the body is held by what it touches, many efforts move it alike, and only this shows which is
 * least.
 */
function measured(
  from: Attempt,
  way: Command,
  ranges: Ranges,
  free: Response,
  attempt: (command: Command) => Attempt,
): Response {
  return ranges.map(([low, high], i) => {
    const now = from.command[i], size = NUDGE * (high - low || 1);
    const nudge = now - size < low || (way[i] >= now && now + size <= high) ? size : -size;
    const { values } = attempt(from.command.with(i, now + nudge));
    return values.map((value, k) =>
      (1 - FREEDOM) * shortWay(value - from.values[k]) / nudge + FREEDOM * free[i][k]
    );
  });
}

/** The best of a few attempts, of which the first is of the proposal. `free` ignores contacts. */
export function bestAttempt<Tried extends Attempt>(
  goal: Goal,
  actuators: Actuators,
  free: Response,
  tryOut: (command: Command) => Tried,
): Tried {
  const { ranges } = actuators, prior = priorOf(goal, actuators);
  const cost = (each: Attempt): number => costOf(goal, prior, each);
  let best = tryOut(goal.proposal), response = free;
  const attempt = (command: Command): Tried => {
    const next = tryOut(command);
    if (cost(next) < cost(best)) best = next;
    return next;
  };
  for (let step = 0; step < MAX_STEPS && ranges.length > 0; step++) {
    const from = best,
      expected = predict(from, response, newtonStep(goal, prior, ranges, from, response));
    if (cost(from) - cost(expected) < WORTH_TRYING) break;
    const next = attempt(expected.command);
    const isSurprising = cost(next) - cost(expected) > WORTH_TRYING;
    response = step === 0 && isSurprising && ranges.length <= MAX_MEASURED
      ? measured(best, newtonStep(goal, prior, ranges, best, free), ranges, free, attempt)
      : corrected(response, from, next);
  }
  return best;
}

/**
 * The command with a swing cut short wherever the `recent` ones, latest first, have gone up and
 * down by turns, if that changes much. Meeting each posture exactly leaves the speed free to ring.
 */
export function calmed(
  ranges: Ranges,
  wanted: Command,
  recent: readonly Command[],
): Command | undefined {
  const command = wanted.map((value, i) => {
    const changes = recent.map((each, age) => (recent[age - 1] ?? wanted)[i] - each[i]);
    const rings = changes.length > 1 &&
      changes.slice(1).every((change, age) => change * changes[age] < 0);
    return rings ? value - CALMING * changes[0] : value;
  });
  const matters = ranges.some(([low, high], i) =>
    Math.abs(command[i] - wanted[i]) > 0.015 * (high - low)
  );
  return matters ? command : undefined;
}
