// The observer's body in its own world. In each frame it tries a few efforts on forks of that
// world, and keeps the one that best repeats the observed motion. What error is left is taken out
// of the posture directly, so that it cannot build up and be mistaken for effort later.

import type { Body, World } from "../../model/scene/scene.ts";
import type { Effects } from "../../physics/effects/effect.ts";
import { simulate, type Simulation } from "../../physics/simulate.ts";
import { snapshot } from "../../physics/snapshot.ts";
import type { State } from "../../physics/state.ts";
import type { Observed } from "../observation.ts";
import { shortWay } from "../posture.ts";
import { farthest, skeletonOf } from "../skeleton.ts";
import { actuatorsOf, type Command } from "./actuators.ts";
import { type Attempt, bestAttempt, calmed } from "./effort.ts";
import { type Aim, aimOf } from "./goal.ts";
import { shift, valuesIn } from "./posing.ts";
import type { Memory, Recollection } from "./recall.ts";
import { type Response, responsesOf } from "./response.ts";
import { righter } from "./righting.ts";
import { startingIn } from "./start.ts";
import { supporter } from "./supporter.ts";
import type { Support } from "./supports.ts";

/**
 * An error within this many uncertainties is left alone, so that noise cannot stir a body at rest.
 */
const DEAD_BAND = 2;
/** How far, in radians, a body may sink onto its supports. */
const SETTLING = 0.01;
/** How fast, in radians a second, a joint that is not seen is drawn to where it is remembered. */
const UNSEEN_SPEED = 3;
/** The share of a correction that is put down to an error in speed. */
const [SPEED_GAIN, MIN_SPEED_GAIN] = [0.7, 0.3];

/** A body that follows observations. */
export interface Follower extends Disposable {
  readonly supports: readonly Support[];
  /** Takes the frames one by one, and gives the state of its world after each. */
  follow(observed: Observed): State;
}

interface Outcome extends Attempt {
  readonly simulation: Simulation;
}

/**
 * Moves the body by the part of its error that the observation's uncertainty cannot account for.
 */
function correct(
  body: Body,
  { simulation: { state }, values }: Outcome,
  aim: Aim,
  slack: number,
): void {
  const corrected = values.map((value, i) => {
    const error = shortWay(aim.values[i] - value);
    const excess = Math.abs(error) - DEAD_BAND * aim.uncertainties[i] - slack;
    const most = aim.isSeen[i] ? Infinity : UNSEEN_SPEED / state.fps;
    return value + Math.sign(error) * Math.max(0, Math.min(excess, most));
  });
  // The less exact the observations, the less a single one says about speed.
  const gain = SPEED_GAIN * aim.precision / Math.min(...aim.tolerances);
  if (farthest(values, corrected) > 0) {
    shift(state, body, values, corrected, Math.max(gain, MIN_SPEED_GAIN) * state.fps);
  }
}

/** The follower of a body in a world. */
export function follower(world: World, body: Body, memory?: Memory): Follower {
  const skeleton = skeletonOf(body.creature), actuators = actuatorsOf(body, memory?.tensions ?? []);
  const responses = responsesOf(world, body, actuators);
  const supports = supporter(body), right = righter(body);
  let now: Outcome | undefined, recent: Command[] = [], pending: (() => void) | undefined;

  function stepped(simulation: Simulation, command: Command, more: Effects): Outcome {
    const values = valuesIn(simulation.step([more, actuators.effects(command)]), body);
    return { command, values, simulation };
  }

  /** A frame in which the effort is searched for. */
  function search(from: Outcome, aim: Aim, response: Response, more: Effects): Outcome {
    const fork = snapshot(from.simulation.state), tried: Simulation[] = [];
    const attempt = (command: Command): Outcome => {
      tried.push(tried.length === 0 ? from.simulation : simulate(fork));
      return stepped(tried.at(-1)!, command, more);
    };
    let best = bestAttempt(aim, actuators, response, attempt);
    recent = [from.command, ...recent.slice(0, 3)];
    const calmer = best.command !== aim.proposal && calmed(actuators.ranges, best.command, recent);
    if (calmer) best = attempt(calmer);
    for (const each of tried) if (each !== best.simulation) each[Symbol.dispose]();
    return best;
  }

  function advance(from: Outcome, observed: Observed, recalled?: Recollection): Outcome {
    pending?.();
    const response = responses.near(from.values, from.command);
    const aim = aimOf(skeleton, actuators, observed, recalled, from, response);
    const pulls = recalled?.tensions ? actuators.pullsOf(recalled.tensions) : [];
    // The effort that supports were tested with is kept for as long as they are.
    const held = supports.blocks.length > 0 ? from.command.slice(0, pulls.length) : pulls;
    const remembered = aim.proposal.map((value, i) => held[i] ?? value);
    const effort = (): Effects => actuators.effects(remembered);
    const { state } = from.simulation;
    const changes = recalled &&
      [
        right(state, recalled),
        supports.update(state, aim.values, observed.uncertainty, recalled, effort),
      ];
    // Against a thing that is only imagined, motion cannot tell how hard the body presses.
    const isSupported = supports.blocks.length > 0;
    const next = isSupported && pulls.length > 0
      ? stepped(from.simulation, remembered, changes)
      : search(from, aim, response, changes);
    // The correction waits for the next frame, so that senses read the engine as the step left it.
    pending = () => correct(body, next, aim, isSupported ? SETTLING : aim.precision / 2);
    return next;
  }

  function start(observed: Observed): Outcome {
    const simulation = startingIn(world, body, observed);
    const values = valuesIn(simulation.state, body);
    const idle = actuators.ranges.map(([low, high]) => Math.max(low, Math.min(high, 0)));
    return { command: actuators.aimed(idle, values), values, simulation };
  }

  return {
    get supports(): Support[] {
      return supports.blocks.map(({ support }) => support);
    },
    follow(observed) {
      const recalled = memory?.recall(observed);
      now = now ? advance(now, observed, recalled) : start(observed);
      return now.simulation.state;
    },
    [Symbol.dispose](): void {
      now?.simulation[Symbol.dispose]();
      responses[Symbol.dispose]();
    },
  };
}
