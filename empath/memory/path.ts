// The default matcher: the cheapest path through experience that explains what has been seen,
// found by the Viterbi algorithm with a beam. Its work in a frame does not grow with experience.

import { memo } from "../../model/memo.ts";
import { FEATURES_PER_AXIS, featureStream, livelyAxes } from "./features.ts";
import { neighbourSearch } from "./neighbours.ts";
import { type PhiSpace, postureAt } from "./phi_space.ts";
import { type Posture, squaredDistance } from "../posture.ts";
import { type Matcher, pointIn } from "./matcher.ts";

/** How many paths are kept, and to how many similar moments the best may jump. */
const BEAM = 48;
const NEIGHBOURS = 48;
/** The cost of each way to go on but the next frame of experience, which is free. */
const COSTS = { stay: 0.25, skip: 0.3, jump: 2 };
/** How much each kind of mismatch counts, and the size below which it hardly matters. */
const POSTURE = { weight: 0.65, closeEnough: 0.02 };
const MOTION = { weight: 0.35, closeEnough: 0.01 };
/** How far experience must have moved on before a path may enter it again. */
const ENTRANCE_SPACING = 0.005;
/** The frames that the features need in order to settle, when other joints come into view. */
const WARM_UP = 24;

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

/**
 * Logarithms keep a path steady where all experience is far off, and keen where it is near. With
 * one for each kind, a strange posture is explained by its motion and a known one by itself.
 */
function mismatch(points: Float32Array, index: number, point: Float32Array): number {
  const split = point.length / FEATURES_PER_AXIS;
  const posture = squaredDistance(points, index, point, 0, split);
  const motion = squaredDistance(points, index, point, split);
  return POSTURE.weight * Math.log(posture + POSTURE.closeEnough ** 2) +
    MOTION.weight * Math.log(motion + MOTION.closeEnough ** 2);
}

/** The matcher that finds the cheapest path. */
export function pathMatcher(whole: PhiSpace<unknown>, memory: number): Matcher {
  let space = whole, describe = featureStream(indexOf(whole).axes);
  const recent: Posture[] = [];
  // The best paths up to the present, cheapest first.
  let beam: Path[] = [];
  // Each frame's beam, most recent first, as bare numbers so that the paths can be collected young.
  const history: { indices: number[]; parents: number[] }[] = [];
  return (posture, seen) => {
    if (seen !== space) {
      space = seen;
      describe = featureStream(indexOf(space).axes);
      for (const earlier of recent) describe(pointIn(space, earlier));
    }
    if (recent.push(posture) > WARM_UP) recent.shift();
    const { points, nearest } = indexOf(space), point = describe(pointIn(space, posture));
    const paths = extend(beam, nearest(point, NEIGHBOURS), space.frames.length);
    for (const path of paths) path.cost += mismatch(points, path.index, point);
    beam = paths.sort((a, b) => a.cost - b.cost).slice(0, BEAM);
    const latest = { indices: beam.map((p) => p.index), parents: beam.map((p) => p.parent) };
    if (history.unshift(latest) > memory) history.pop();
    let place = 0;
    return history.map(({ indices, parents }) => {
      const index = indices[place];
      place = parents[place];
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
