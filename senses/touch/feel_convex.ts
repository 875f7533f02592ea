// Shortens feelers that meet a convex solid or a ball. The solid is brought into the skin's frame,
// so that no feeler has to be moved.

import { enterSphere } from "../../physics/geometry/solid.ts";
import { FEELER, type Patches } from "./patches.ts";

/** A stack of plane lists: each patch keeps those of its parent's planes that cut its box. */
let stack = new Float64Array(1024);

/** Feels a convex solid whose frame is `m` within the skin's. */
export function feelConvex(
  patches: Patches,
  planes: Float64Array,
  m: Float64Array,
  distance: Float32Array,
): void {
  if (stack.length < 2 * planes.length) stack = new Float64Array(4 * planes.length);
  const moved = stack;
  for (let p = 0; p < planes.length; p += 4) {
    const a = planes[p], b = planes[p + 1], c = planes[p + 2];
    const x = moved[p] = m[0] * a + m[1] * b + m[2] * c;
    const y = moved[p + 1] = m[3] * a + m[4] * b + m[5] * c;
    const z = moved[p + 2] = m[6] * a + m[7] * b + m[8] * c;
    moved[p + 3] = planes[p + 3] + x * m[9] + y * m[10] + z * m[11];
  }
  descend(patches, 0, 0, planes.length, distance);
}

function descend(
  patches: Patches,
  node: number,
  from: number,
  to: number,
  distance: Float32Array,
): void {
  if (stack.length < 2 * to - from) {
    const grown = new Float64Array(4 * to);
    grown.set(stack);
    stack = grown;
  }
  const planes = stack, { boxes, skip } = patches.tree, b = 6 * node;
  const hx = (boxes[b + 3] - boxes[b]) / 2, cx = boxes[b] + hx;
  const hy = (boxes[b + 4] - boxes[b + 1]) / 2, cy = boxes[b + 1] + hy;
  const hz = (boxes[b + 5] - boxes[b + 2]) / 2, cz = boxes[b + 2] + hz;
  let end = to;
  for (let p = from; p < to; p += 4) {
    const x = planes[p], y = planes[p + 1], z = planes[p + 2], offset = planes[p + 3];
    const height = x * cx + y * cy + z * cz - offset;
    const reach = Math.abs(x) * hx + Math.abs(y) * hy + Math.abs(z) * hz;
    if (height > reach) return;
    if (height < -reach) continue;
    planes[end] = x;
    planes[end + 1] = y;
    planes[end + 2] = z;
    planes[end + 3] = offset;
    end += 4;
  }
  if (skip[node] === node + 1) return clipFeelers(patches, node, to, end, distance);
  descend(patches, node + 1, to, end, distance);
  descend(patches, skip[node + 1], to, end, distance);
}

function clipFeelers(
  { tree, feelers }: Patches,
  node: number,
  from: number,
  to: number,
  distance: Float32Array,
): void {
  const planes = stack, { items } = tree;
  feelers: for (let i = tree.start[node], last = tree.end[node]; i < last; i++) {
    const f = FEELER * i;
    const x = feelers[f], y = feelers[f + 1], z = feelers[f + 2];
    const dx = feelers[f + 3], dy = feelers[f + 4], dz = feelers[f + 5];
    let enter = 0, leave = distance[items[i]];
    for (let p = from; p < to; p += 4) {
      const height = planes[p] * x + planes[p + 1] * y + planes[p + 2] * z - planes[p + 3];
      const climb = planes[p] * dx + planes[p + 1] * dy + planes[p + 2] * dz;
      const isInAtEnter = height + climb * enter <= 0, isInAtLeave = height + climb * leave <= 0;
      if (isInAtEnter) {
        if (!isInAtLeave) leave = -height / climb;
      } else if (isInAtLeave) enter = -height / climb;
      else continue feelers;
    }
    distance[items[i]] = enter;
  }
}

/** Feels a ball whose frame is `m` within the skin's. */
export function feelSphere(
  { tree, feelers }: Patches,
  radius: number,
  m: Float64Array,
  distance: Float32Array,
): void {
  const { boxes, skip, start, end, items } = tree;
  for (let node = 0; node < tree.size;) {
    let gap = 0;
    for (let axis = 0; axis < 3; axis++) {
      const at = 6 * node + axis;
      gap += Math.max(boxes[at] - m[9 + axis], m[9 + axis] - boxes[at + 3], 0) ** 2;
    }
    if (gap > radius * radius) {
      node = skip[node];
      continue;
    }
    const last = skip[node] === node + 1 ? end[node] : 0;
    for (let i = start[node++]; i < last; i++) {
      const f = FEELER * i;
      const x = feelers[f] - m[9], y = feelers[f + 1] - m[10], z = feelers[f + 2] - m[11];
      const found = enterSphere(radius, x, y, z, feelers[f + 3], feelers[f + 4], feelers[f + 5]);
      if (found < distance[items[i]]) distance[items[i]] = found;
    }
  }
}
