// The default matcher: the cheapest path through experience that explains what has been seen,
// found by the Viterbi algorithm with a beam. Costs are radians of mismatch, summed over frames.

import { memo } from "../model/memo.ts";
import { neighbourSearch } from "./neighbours.ts";
import { type PhiSpace, postureAt } from "./phi_space.ts";
import { squaredDistance } from "./posture.ts";

export const P = {
  beam: 48,
  neighbours: 24,
  jump: 0.5,
  warp: 0.05,
  lag: 3,
  motion: 2,
  spacing: 0.005,
  power: 0.5,
  stay: 0.02,
};

/** One way to explain everything seen so far. */
interface Path {
  /** The experience index at which it stands. */
  readonly index: number;
  cost: number;
  /** Its place in the beam of the frame before. */
  parent: number;
}

/** A posture followed by how it has lately changed, which tells a bend from an unbend. */
function withMotion(now: Float32Array, earlier: Float32Array): Float32Array {
  const point = new Float32Array(2 * now.length);
  point.set(now);
  for (let i = 0; i < now.length; i++) point[now.length + i] = P.motion * (now[i] - earlier[i]);
  return point;
}

const indexOf = memo((space: PhiSpace<unknown>) => {
  const size = 2 * postureAt(space, 0).length;
  const points = new Float32Array(size * space.frames.length);
  // A path may enter only where something has changed, or a long rest would crowd out all else.
  const entrances: number[] = [];
  for (let index = 0; index < space.frames.length; index++) {
    const point = withMotion(postureAt(space, index), postureAt(space, Math.max(0, index - P.lag)));
    points.set(point, index * size);
    if (index === 0 || squaredDistance(points, entrances.at(-1)!, point) > P.spacing ** 2) {
      entrances.push(index);
    }
  }
  return { points, nearest: neighbourSearch(points, size, entrances) };
});

/** Takes postures one by one, and explains the last `memory` of them as experience indices. */
export function pathMatcher(
  space: PhiSpace<unknown>,
  memory: number,
): (posture: Float32Array) => number[] {
  const { points, nearest } = indexOf(space);
  const seen: Float32Array[] = [];
  // For each frame, most recent first, the best paths up to it, cheapest first.
  const beams: Path[][] = [];
  return (posture) => {
    if (seen.push(posture) > P.lag + 1) seen.shift();
    const point = withMotion(posture, seen[0]);
    const paths = extend(beams[0] ?? [], nearest(point, P.neighbours), space.frames.length);
    for (const path of paths) path.cost += squaredDistance(points, path.index, point) ** P.power;
    if (beams.unshift(paths.sort((a, b) => a.cost - b.cost).slice(0, P.beam)) > memory) beams.pop();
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
    offer(index, behind + P.stay, parent);
    offer(index + 2, behind + P.warp, parent);
  });
  for (const index of entrances) offer(index, P.jump, 0);
  return [...paths.values()];
}
