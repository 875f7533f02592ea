// How each actuator moves the joints in one frame. It is measured on a copy of the body in empty
// space, so it holds for any actuator and any engine, and no contact hides it.

import type { Body, World } from "../../model/scene/scene.ts";
import { simulate } from "../../physics/simulate.ts";
import { shortWay } from "../posture.ts";
import { farthest, skeletonOf } from "../skeleton.ts";
import type { Actuators, Command } from "./actuators.ts";
import { strike, valuesIn } from "./posing.ts";

/** The share of its range by which an actuator is tried. A motor soon reaches its strength. */
const NUDGE = { muscle: 0.2, motor: 0.01 };
/**
 * The posture is kept this share of its range away from the limits, which would hide a response.
 */
const CLEARANCE = 0.1;
/** A response is measured again once any angle is this far from where it was measured. */
const STALE = 0.25;
/** No more often than this many frames for each actuator, and no more are kept. */
const [FRAMES_EACH, KEPT] = [2, 200];

/** For each actuator, the change in each coordinate for a unit of command. */
export type Response = readonly (readonly number[])[];

/** Gives the response near a posture and a command. */
export interface Responses extends Disposable {
  near(values: readonly number[], command: Command): Response;
}

/** The responses of a body under a world's engine and time step. */
export function responsesOf(world: World, body: Body, actuators: Actuators): Responses {
  const probe = simulate({ ...world, bodies: [body], gravity: [0, 0, 0], resume: undefined });
  const known: { values: readonly number[]; response: Response }[] = [];
  let wait = 0;

  function measure(values: readonly number[], command: Command): Response {
    const clear = skeletonOf(body.creature).coordinates.map(({ low, high }, i) => {
      const margin = Number.isFinite(high - low) ? CLEARANCE * (high - low) : 0;
      return Math.max(low + margin, Math.min(high - margin, values[i]));
    });
    const after = (tried: Command): number[] =>
      valuesIn(probe.step([strike(probe.state, body, clear), actuators.effects(tried)]), body);
    // Only an MJCF actuator's command cannot be told to hold a body at rest, so it stays as it is.
    const isOwn = (i: number): boolean =>
      body.creature.motors[i - actuators.muscles]?.mode === "ctrl";
    const still = actuators.aimed(command.map((value, i) => isOwn(i) ? value : 0), clear);
    const base = after(still);
    return actuators.ranges.map(([low, high], i) => {
      const size = NUDGE[i < actuators.muscles ? "muscle" : "motor"] * (high - low || 1);
      const nudge = still[i] + size > high ? -size : size;
      return after(still.with(i, still[i] + nudge)).map((value, k) =>
        shortWay(value - base[k]) / nudge
      );
    });
  }

  return {
    near(values, command) {
      let nearest = known[0], least = Infinity;
      for (const each of known) {
        const distance = farthest(each.values, values);
        if (distance < least) [nearest, least] = [each, distance];
      }
      if (--wait > 0 || least < STALE) return nearest.response;
      wait = FRAMES_EACH * actuators.ranges.length;
      if (known.unshift({ values, response: measure(values, command) }) > KEPT) known.pop();
      return known[0].response;
    },
    [Symbol.dispose]: () => probe[Symbol.dispose](),
  };
}
