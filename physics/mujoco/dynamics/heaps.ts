// A heap of bodies that all lean on each other. Newton's method with rigid contacts would take
// most of a second for each frame of 150, so a heap gets softer contacts and a cheaper solver.

import { DOUBLES, SOLIMP } from "../contacts/buffer.ts";
import type { Workspace } from "../workspace.ts";

/** More bodies than this in one island make a heap. */
const HEAP = 30;
const IMPEDANCE = 0.99;
/** MuJoCo's numbers for its solvers, and how often each may iterate. */
const NEWTON = { solver: 2, iterations: 100 }, CONJUGATE_GRADIENT = { solver: 1, iterations: 50 };

/** Picks the solver once MuJoCo has found the islands. For a heap, the rows must be made again. */
export function settleForHeap({ data, options, contacts, members, models }: Workspace): boolean {
  if (members.length <= HEAP || models.length > 0) return false;
  const isHeap = data.nisland > 0 && data.island_ntree.some((trees: number) => trees > HEAP);
  Object.assign(options, isHeap ? CONJUGATE_GRADIENT : NEWTON);
  for (let at = SOLIMP; isHeap && at < DOUBLES * contacts.count; at += DOUBLES) {
    contacts.doubles[at] = contacts.doubles[at + 1] = IMPEDANCE;
  }
  return isHeap;
}
