// The default matcher: the cheapest path through experience that explains what has been seen,
// found by the Viterbi algorithm with a beam. Its work in a frame does not grow with experience.

import { memo } from "../model/memo.ts";
import { FEATURES_PER_AXIS, featureStream, livelyAxes } from "./features.ts";
import { neighbourSearch } from "./neighbours.ts";
import { type PhiSpace, postureAt } from "./phi_space.ts";
import { squaredDistance } from "./posture.ts";

/** How many paths are kept, and to how many similar moments the best may jump. */
const BEAM = 48;
const NEIGHBOURS = 24;
/** The cost of each way to go on but the next frame of experience, which is free. */
const COSTS = { stay: 0.25, skip: 0.3, jump: 2.5 };
/** Mismatches below this, in radians, are much alike. */
const CLOSE_ENOUGH = 0.02;
/** How far experience must have moved on before a path may enter it again. */
const ENTRANCE_SPACING = 0.005;

/** One way to explain everything seen so far. */
interface Path {
  /** The experience index at which it stands. */
  readonly index: number;
  cost: number;
  /** Its place in the beam of the frame before. */
  readonly parent: number;
}

const indexOf = memo((space: PhiSpace<unknown>) => {
  const axes = livelyAxes(space);
  const describe = featureStream(axes);
  const size = FEATURES_PER_AXIS * axes.length;
  const points = new Float32Array(size * space.frames.length);
  // A path may enter only where something has changed, or a long rest would crowd out all else.
  const entrances: number[] = [];
  for (let index = 0; index < space.frames.length; index++) {
    const point = describe(postureAt(space, index));
    points.set(point, index * size);
    const moved = index === 0 ? Infinity : squaredDistance(points, entrances.at(-1)!, point);
    if (moved > ENTRANCE_SPACING ** 2) entrances.push(index);
  }
  return { axes, points, nearest: neighbourSearch(points, size, entrances) };
});

/** Takes postures one by one, and explains the last `memory` of them as experience indices. */
export function pathMatcher(
  space: PhiSpace<unknown>,
  memory: number,
): (posture: Float32Array) => number[] {
  const { axes, points, nearest } = indexOf(space);
  const describe = featureStream(axes);
  // For each frame, most recent first, the best paths up to it, cheapest first.
  const beams: Path[][] = [];
  return (posture) => {
    const point = describe(posture);
    const paths = extend(beams[0] ?? [], nearest(point, NEIGHBOURS), space.frames.length);
    for (const path of paths) {
      // The logarithm keeps a path steady where all experience is far off, and keen where near.
      path.cost += Math.log(squaredDistance(points, path.index, point) + CLOSE_ENOUGH ** 2);
    }
    if (beams.unshift(paths.sort((a, b) => a.cost - b.cost).slice(0, BEAM)) > memory) beams.pop();
    let place = 0;
    return beams.map((beam) => {
      const { index, parent } = beam[place];
      place = parent;
      return index;
    }).reverse();
  };
}

/** The cheapest way to each index that a path can step to, or that the best path can jump to. */
function extend(beam: readonly Path[], entrances: readonly number[], frames: number): Path[] {
  const paths = new Map<number, Path>();
  const offer = (index: number, cost: number, parent: number) => {
    if (index < frames && cost < (paths.get(index)?.cost ?? Infinity)) {
      paths.set(index, { index, cost, parent });
    }
  };
  beam.forEach(({ index, cost }, parent) => {
    const behind = cost - beam[0].cost;
    offer(index + 1, behind, parent);
    offer(index, behind + COSTS.stay, parent);
    offer(index + 2, behind + COSTS.skip, parent);
  });
  for (const index of entrances) offer(index, COSTS.jump, 0);
  return [...paths.values()];
}
