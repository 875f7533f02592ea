// Solves a substep with rigid contacts between our own geoms: Coulomb's friction, and bounces.

import { DIM, DOUBLES, FRICTION, INTS } from "../contacts/buffer.ts";
import { mujoco } from "../library.ts";
import type { Workspace } from "../workspace.ts";
import { leastVelocity, type Rows } from "./rows.ts";

/** A contact between two of our geoms. */
interface Rigid {
  readonly row: number;
  /** How many rows it has. */
  readonly size: number;
  readonly gap: number;
  readonly friction: number;
  readonly restitution: number;
  /** The error in velocity that is let pass. */
  readonly tolerance: number;
  /** The least speed at which the geoms may part by the end of the step. */
  least: number;
  /**
   * The sliding speed that is expected, times the friction. MuJoCo's convex friction would lift a
   * sliding geom at just this speed, so it is taken off what the contact aims at.
   */
  lift: number;
  /** How far the last solve found `lift` to be too low. */
  error: number;
  /** A contact that has sunk gets no lift taken off. Friction that jams has no rigid solution. */
  readonly isSunk: boolean;
}

/** How often the solver is run for friction to settle. */
export const MAX_SOLVES = 8;
/** A contact may be out by this much in a step: the greater of a share of its geom, and of a fall. */
const SIZE_ERROR = 1e-3, ACCELERATION_ERROR = 0.3;
/** The share of a geom's thickness by which it has sunk. */
const SUNK = 0.005;
/** A landing at less than this, in m/s, may take two steps to stop. */
const GENTLE = 0.25;

/** What `measure` last found: the speed of parting, and the sliding speed times the friction. */
let parting = 0, sliding = 0;

/** Finds a contact's velocity at the end of the step, or without `qacc` at its start. */
function measure(rows: Rows, { row, size, friction, isSunk }: Rigid, qacc?: Float64Array): void {
  const first = qacc ? rows.velocityAfter(row, qacc) : rows.velocity(row);
  parting = first, sliding = 0;
  if (size === 1) return;
  const a = qacc ? rows.velocityAfter(row + 1, qacc) : rows.velocity(row + 1);
  const b = qacc ? rows.velocityAfter(row + 2, qacc) : rows.velocity(row + 2);
  if (size === 3) sliding = friction * Math.sqrt(a * a + b * b);
  else {
    // The four edges of a pyramid, each the normal plus or minus a tangent times the friction.
    parting = (first + a) / 2;
    sliding = Math.max(Math.abs(first - parting), Math.abs(b - parting));
  }
  if (isSunk) sliding = 0;
}

function rigidContacts(workspace: Workspace, rows: Rows, seconds: number): Rigid[] {
  const { contacts, geoms, isPyramidal, views } = workspace, found: Rigid[] = [];
  for (let contact = 0; contact < contacts.count; contact++) {
    const row = contacts.row(contact);
    const a = geoms[contacts.geom(contact, 0)], b = geoms[contacts.geom(contact, 1)];
    if (row < 0 || !a?.isOurs || !b?.isOurs) continue;
    const gap = contacts.distance(contact);
    const thickness = Math.min(
      a.isFixed ? Infinity : a.thickness,
      b.isFixed ? Infinity : b.thickness,
    );
    const rigid = {
      row,
      size: contacts.ints[INTS * contact + DIM] === 1 ? 1 : isPyramidal ? 4 : 3,
      gap,
      friction: contacts.doubles[DOUBLES * contact + FRICTION],
      restitution: Math.max(a.restitution, b.restitution),
      tolerance: Math.max(SIZE_ERROR * thickness / seconds, ACCELERATION_ERROR * seconds),
      // Overlapping geoms part no faster than would throw them up by a twentieth of their size.
      least: leastVelocity(gap, seconds, Math.sqrt(thickness)),
      lift: 0,
      error: 0,
      isSunk: gap < -SUNK * thickness,
    };
    measure(rows, rigid);
    const now = sliding;
    if (now > 0.1 * rigid.tolerance) measure(rows, rigid, views.qacc_warmstart);
    // The last step's acceleration says little after an impact.
    rigid.lift = Math.min(sliding, 1.5 * now);
    found.push(rigid);
  }
  return found;
}

function isLoaded(rows: Rows, { row, size }: Rigid): boolean {
  return rows.force(row) > 0 ||
    size === 4 && rows.force(row + 1) + rows.force(row + 2) + rows.force(row + 3) > 0;
}

/** Brings a contact's lift towards the sliding just measured, with so many solves left. */
function adjustLift(rigid: Rigid, left: number): void {
  const error = sliding - rigid.lift;
  // Two contacts of one ball may take turns to slide. What lies between is where both do.
  const share = error * rigid.error < 0 ? rigid.error / (rigid.error - error) : 1;
  rigid.error = error;
  // Too much lift sinks a geom, while too little only parts it, so the last solves never add any.
  rigid.lift += left > 0 && left <= 2 ? Math.min(0, error) : share * error;
}

/** Solves until each contact slides about as fast as was expected. */
function converge(
  { model, data, views }: Workspace,
  rows: Rows,
  rigids: readonly Rigid[],
  maxSolves: number,
): void {
  for (let solves = 1;; solves++) {
    for (const { row, size, least, lift } of rigids) {
      for (let i = 0; i < size; i++) rows.aim(row + i, i === 0 || size === 4 ? least - lift : 0);
    }
    mujoco.mj_fwdConstraint(model, data);
    views.qacc_warmstart.set(views.qacc);
    let isSettled = true;
    for (const rigid of rigids) {
      measure(rows, rigid, views.qacc);
      const matters = isLoaded(rows, rigid) || parting < rigid.least - rigid.tolerance;
      if (matters && Math.abs(sliding - rigid.lift) > rigid.tolerance) isSettled = false;
      adjustLift(rigid, maxSolves - solves);
    }
    if (isSettled || solves === maxSolves) return;
  }
}

/** How a contact that is struck in this step goes on: its mean and its last speed of parting. */
function rebound(
  { views }: Workspace,
  rows: Rows,
  rigid: Rigid,
  seconds: number,
): { mean: number; last: number } {
  const gap = Math.max(0, rigid.gap);
  measure(rows, rigid);
  const closing = -parting;
  measure(rows, rigid, views.qacc_smooth);
  const pull = (-parting - closing) / seconds;
  const speed = Math.sqrt(Math.max(0, closing * closing + 2 * pull * gap));
  const after = closing > 0 ? Math.max(0, seconds - 2 * gap / (closing + speed)) : 0;
  const start = closing > 0 ? rigid.restitution * speed : 0;
  // A bounce too low to outlast two steps is rest.
  if (start <= Math.max(pull * seconds, rigid.tolerance)) return { mean: rigid.least, last: 0 };
  return { mean: ((start - pull * after / 2) * after - gap) / seconds, last: start - pull * after };
}

/**
 * Leaves the accelerations of a substep in `qacc`. In one with an impact, the velocity at its end
 * is not the mean velocity. The accelerations that give the mean are then returned.
 */
export function solve(
  workspace: Workspace,
  rows: Rows,
  seconds: number,
  maxSolves: number,
): Float64Array | undefined {
  const rigids = rigidContacts(workspace, rows, seconds);
  converge(workspace, rows, rigids, maxSolves);
  const isStruck = (rigid: Rigid): boolean => {
    if (rigid.restitution === 0 && rigid.least > -GENTLE || !isLoaded(rows, rigid)) return false;
    return rigid.least <= -GENTLE || rebound(workspace, rows, rigid, seconds).last > 0;
  };
  if (!rigids.some(isStruck)) return undefined;

  const loaded = rigids.filter((rigid) => isLoaded(rows, rigid));
  const rebounds = loaded.map((rigid) => rebound(workspace, rows, rigid, seconds));
  if (rebounds.some(({ last }) => last > 0)) {
    loaded.forEach((rigid, i) => rigid.least = rebounds[i].mean);
    converge(workspace, rows, rigids, maxSolves);
  }
  const mean = workspace.views.qacc.slice();
  loaded.forEach((rigid, i) => rigid.least = rebounds[i].last);
  converge(workspace, rows, rigids, maxSolves);
  return mean;
}
