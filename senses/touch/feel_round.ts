// Shortens feelers that meet a ball, a capsule or a cylinder.

import type { Vec3 } from "../../model/math/vector.ts";
import { enterRound, type Round } from "../../physics/geometry/round.ts";
import { FEELER, type Patches } from "./patches.ts";

function turned(m: Float64Array, v: Vec3): Vec3 {
  return [
    m[0] * v[0] + m[1] * v[1] + m[2] * v[2],
    m[3] * v[0] + m[4] * v[1] + m[5] * v[2],
    m[6] * v[0] + m[7] * v[1] + m[8] * v[2],
  ];
}

/** Feels a round solid whose part's frame is `m` within the skin's. */
export function feelRound(
  { tree, spans, feelers }: Patches,
  round: Round,
  m: Float64Array,
  distance: Float32Array,
): void {
  const { skip, start, end, items } = tree, { type, radius, halfLength } = round;
  const axis = turned(m, round.axis), centre = turned(m, round.centre);
  const moved: Round = { type, centre, axis, radius, halfLength };
  const cx = centre[0] + m[9], cy = centre[1] + m[10], cz = centre[2] + m[11];
  const ex = halfLength * Math.abs(axis[0]), ey = halfLength * Math.abs(axis[1]);
  const ez = halfLength * Math.abs(axis[2]);
  for (let node = 0; node < tree.size;) {
    // The gap between the patch's box and the box around the solid's axis.
    const b = 6 * node;
    const x = Math.max(0, Math.abs(spans[b] - cx) - spans[b + 3] - ex);
    const y = Math.max(0, Math.abs(spans[b + 1] - cy) - spans[b + 4] - ey);
    const z = Math.max(0, Math.abs(spans[b + 2] - cz) - spans[b + 5] - ez);
    if (x * x + y * y + z * z > radius * radius) {
      node = skip[node];
      continue;
    }
    const last = skip[node] === node + 1 ? end[node] : 0;
    for (let i = start[node++], f = FEELER * i; i < last; i++, f += FEELER) {
      const x = feelers[f] - cx, y = feelers[f + 1] - cy, z = feelers[f + 2] - cz;
      const found = enterRound(moved, x, y, z, feelers[f + 3], feelers[f + 4], feelers[f + 5]);
      if (found < distance[items[i]]) distance[items[i]] = found;
    }
  }
}
