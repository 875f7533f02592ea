// What the path matcher compares. A posture alone cannot tell a bend from an unbend, or a pause
// from a rest, so each of its numbers comes with how it is changing and how restless it has been.

import { type PhiSpace, postureAt } from "./phi_space.ts";

/** How many numbers describe each axis. The first of every axis, the posture, come first. */
export const FEATURES_PER_AXIS = 3;

/** The frames over which the running means forget. The first takes the edge off noise. */
const SPANS = { now: 1.3, lately: 3, unrest: 6 };
/** What motion counts for in the search for neighbours, in radians of posture. */
const WEIGHTS = { change: 0.17, unrest: 0.1 };
/** Motion that is gentler than this counts for less, as it may be only noise. */
const FAINT = 0.02;
/** An axis whose range is under this share of the widest one's is left out. */
const NEGLIGIBLE = 0.03;

/** The places in a posture at which experience varies. Two of a hinge's angles hold only noise. */
export function livelyAxes(space: PhiSpace<unknown>): number[] {
  const [lows, highs] = [postureAt(space, 0).slice(), postureAt(space, 0).slice()];
  space.postures.forEach((value, i) => {
    const axis = i % lows.length;
    lows[axis] = Math.min(lows[axis], value);
    highs[axis] = Math.max(highs[axis], value);
  });
  const ranges = Array.from(highs, (high, axis) => high - lows[axis]);
  const least = NEGLIGIBLE * Math.max(...ranges);
  return [...ranges.keys()].filter((axis) => ranges[axis] >= least);
}

/** Takes postures one by one, and describes each by it and those before it. */
export function featureStream(axes: readonly number[]): (posture: Float32Array) => Float32Array {
  const [now, lately, unrest] = [0, 1, 2].map(() => new Float64Array(axes.length));
  let isFirst = true;
  return (posture) => {
    let squares = 0;
    axes.forEach((axis, i) => {
      if (isFirst) now[i] = lately[i] = posture[axis];
      now[i] += (posture[axis] - now[i]) / SPANS.now;
      lately[i] += (now[i] - lately[i]) / SPANS.lately;
      unrest[i] += (Math.abs(now[i] - lately[i]) - unrest[i]) / SPANS.unrest;
      squares += unrest[i] ** 2;
    });
    isFirst = false;
    // Dividing by the whole body's unrest makes a feeble motion resemble a strong one of its kind.
    const gain = 1 / (FAINT + Math.sqrt(squares));
    const point = new Float32Array(FEATURES_PER_AXIS * axes.length);
    point.set(now);
    for (let i = 0, at = axes.length; i < axes.length; i++) {
      point[at++] = WEIGHTS.change * gain * (now[i] - lately[i]);
      point[at++] = WEIGHTS.unrest * gain * unrest[i];
    }
    return point;
  };
}
