// Shortens feelers that meet a convex solid. The solid is brought into the skin's frame,
// so that no feeler has to be moved.

import { writeMovedBox } from "../../physics/geometry/transform.ts";
import { MAX_DEPTH, overlaps } from "../../physics/geometry/tree.ts";
import { FEELER, type Patches } from "./patches.ts";

/** A stack of plane lists: each patch keeps those of its parent's planes that cut its box. */
let stack = new Float64Array(0);

/** So few planes are not worth weeding out on the way down: the box alone finds the patches. */
const FEW_PLANES = 6;
/** The box around that solid, in the skin's frame. */
const bounds = new Float64Array(6);

/** Feels a convex solid, lying within `box`, whose frame is `m` within the skin's. */
export function feelConvex(
  patches: Patches,
  planes: Float64Array,
  box: Float64Array,
  m: Float64Array,
  distance: Float32Array,
): void {
  if (stack.length < MAX_DEPTH * planes.length) {
    stack = new Float64Array(MAX_DEPTH * planes.length);
  }
  const moved = stack;
  for (let p = 0; p < planes.length; p += 4) {
    const a = planes[p], b = planes[p + 1], c = planes[p + 2];
    const x = moved[p] = m[0] * a + m[1] * b + m[2] * c;
    const y = moved[p + 1] = m[3] * a + m[4] * b + m[5] * c;
    const z = moved[p + 2] = m[6] * a + m[7] * b + m[8] * c;
    moved[p + 3] = planes[p + 3] + x * m[9] + y * m[10] + z * m[11];
  }
  if (planes.length === 4) return feelPlane(patches, 0, moved, 0, distance);
  writeMovedBox(bounds, 0, m, 0, box, 0);
  if (planes.length > 4 * FEW_PLANES) return descend(patches, 0, moved, 0, planes.length, distance);
  const { boxes, skip, size } = patches.tree;
  for (let node = 0; node < size;) {
    if (!overlaps(boxes, node, bounds)) node = skip[node];
    else if (skip[node] === ++node) descend(patches, node - 1, moved, 0, planes.length, distance);
  }
}

function descend(
  patches: Patches,
  node: number,
  planes: Float64Array,
  from: number,
  to: number,
  distance: Float32Array,
): void {
  const { spans, tree: { skip, boxes } } = patches, b = 6 * node;
  const cx = spans[b], cy = spans[b + 1], cz = spans[b + 2];
  const hx = spans[b + 3], hy = spans[b + 4], hz = spans[b + 5];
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
  if (end - to === 4) return feelPlane(patches, node, planes, to, distance);
  if (end === to || skip[node] === node + 1) {
    return clipFeelers(patches, node, planes, to, end, distance);
  }
  for (let child = node + 1; child < skip[node]; child = skip[child]) {
    if (overlaps(boxes, child, bounds)) descend(patches, child, planes, to, end, distance);
  }
}

/** The commonest case by far: all that is left of the solid is the inside of one plane. */
function feelPlane(
  { tree: { skip, start, end, items }, spans, feelers }: Patches,
  root: number,
  planes: Float64Array,
  p: number,
  distance: Float32Array,
): void {
  const x = planes[p], y = planes[p + 1], z = planes[p + 2], offset = planes[p + 3];
  const ax = Math.abs(x), ay = Math.abs(y), az = Math.abs(z);
  for (let node = root, last = skip[root]; node < last;) {
    const b = 6 * node, middle = x * spans[b] + y * spans[b + 1] + z * spans[b + 2] - offset;
    if (middle > ax * spans[b + 3] + ay * spans[b + 4] + az * spans[b + 5]) {
      node = skip[node];
      continue;
    }
    const stop = skip[node] === node + 1 ? end[node] : 0;
    for (let i = start[node++], f = FEELER * i; i < stop; i++, f += FEELER) {
      const height = x * feelers[f] + y * feelers[f + 1] + z * feelers[f + 2] - offset;
      const fall = -(x * feelers[f + 3] + y * feelers[f + 4] + z * feelers[f + 5]),
        place = items[i];
      if (height <= 0) distance[place] = 0;
      else if (height < fall * distance[place]) distance[place] = height / fall;
    }
  }
}

function clipFeelers(
  { tree, feelers }: Patches,
  node: number,
  planes: Float64Array,
  from: number,
  to: number,
  distance: Float32Array,
): void {
  const { items } = tree;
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
