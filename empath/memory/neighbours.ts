// A k-d tree whose search does a bounded amount of work, however many points it holds.

import { squaredDistance } from "../posture.ts";

const LEAF_SIZE = 16;
/** A search looks at no more points than this, from the most promising leaves. */
const BUDGET = 512;

type Node =
  | { readonly indices: readonly number[] }
  | { readonly axis: number; readonly split: number; readonly below: Node; readonly above: Node };

function build(points: Float32Array, size: number, indices: number[]): Node {
  if (indices.length <= LEAF_SIZE) return { indices };
  let widest = { axis: 0, width: 0 };
  for (let axis = 0; axis < size; axis++) {
    let [low, high] = [Infinity, -Infinity];
    for (const index of indices) {
      low = Math.min(low, points[index * size + axis]);
      high = Math.max(high, points[index * size + axis]);
    }
    if (high - low > widest.width) widest = { axis, width: high - low };
  }
  const { axis } = widest;
  indices.sort((a, b) => points[a * size + axis] - points[b * size + axis]);
  const middle = indices.length >> 1;
  return {
    axis,
    split: points[indices[middle] * size + axis],
    below: build(points, size, indices.slice(0, middle)),
    above: build(points, size, indices.slice(middle)),
  };
}

/** Puts an item into a list that is sorted by `distance`. */
function insert<Item extends { distance: number }>(list: Item[], item: Item): void {
  let at = list.length;
  for (; at > 0 && list[at - 1].distance > item.distance; at--) list[at] = list[at - 1];
  list[at] = item;
}

/**
 * A function that gives those `count` of the `indices` whose points, of `size` numbers each, are
 * nearest to a point, nearest first. Among more points than its budget it may miss a few.
 */
export function neighbourSearch(
  points: Float32Array,
  size: number,
  indices: readonly number[],
): (point: Float32Array, count: number) => number[] {
  const root = build(points, size, [...indices]);
  return (point, count) => {
    const nearest: { index: number; distance: number }[] = [];
    const waiting = [{ node: root, distance: 0 }];
    const reach = () => nearest[count - 1]?.distance ?? Infinity;
    for (let seen = 0; seen < BUDGET && waiting[0]?.distance < reach();) {
      let { node, distance: bound } = waiting.shift()!;
      while ("axis" in node) {
        const offset = point[node.axis] - node.split;
        const distance = Math.max(bound, offset ** 2);
        insert(waiting, { node: offset < 0 ? node.above : node.below, distance });
        node = offset < 0 ? node.below : node.above;
      }
      for (const index of node.indices) {
        const distance = squaredDistance(points, index, point);
        if (distance >= reach()) continue;
        insert(nearest, { index, distance });
        if (nearest.length > count) nearest.pop();
      }
      seen += node.indices.length;
    }
    return nearest.map(({ index }) => index);
  };
}
