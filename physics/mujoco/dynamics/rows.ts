// The rows of MuJoCo's constraints. Each has a Jacobian, a softness, and the acceleration that the
// solver aims for. We aim at a velocity for the end of the step, which makes a constraint rigid.

import { type RowAddresses, rowAddresses } from "../views.ts";
import type { Workspace } from "../workspace.ts";

/** MuJoCo's numbers for the types of row. Those of contacts are higher, and come last. */
export const EQUALITY = 0, JOINT_FRICTION = 1, JOINT_LIMIT = 3, TENDON_LIMIT = 4;

/** The share of an overlap that a step removes. */
const RECOVERY = 0.5;

/** The least velocity that keeps a gap open, or that closes an overlap no faster than `fastest`. */
export function leastVelocity(gap: number, seconds: number, fastest: number): number {
  return gap > 0 ? -gap / seconds : Math.min(-RECOVERY * gap / seconds, fastest);
}

/** The rows of one substep. */
export class Rows {
  readonly count: number;
  readonly #doubles: Float64Array;
  readonly #ints: Int32Array;
  readonly #at: RowAddresses;
  /** The length of a row of the Jacobian, or 0 if that is sparse. */
  readonly #width: number;
  readonly #seconds: number;

  /** Call it after `mj_makeConstraint`. */
  constructor({ data, views, isSparse }: Workspace, seconds: number) {
    this.count = data.nefc;
    this.#doubles = views.doubles;
    this.#ints = views.ints;
    this.#at = rowAddresses(views);
    this.#width = isSparse ? 0 : views.qvel.length;
    this.#seconds = seconds;
  }

  type(row: number): number {
    return this.#ints[this.#at.efc_type + row];
  }

  isContact(row: number): boolean {
    return this.type(row) > TENDON_LIMIT;
  }

  /** The number of the equality, degree of freedom, joint, tendon or contact that a row is for. */
  id(row: number): number {
    return this.#ints[this.#at.efc_id + row];
  }

  position(row: number): number {
    return this.#doubles[this.#at.efc_pos + row];
  }

  /** At the start of the step. */
  velocity(row: number): number {
    return this.#doubles[this.#at.efc_vel + row];
  }

  force(row: number): number {
    return this.#doubles[this.#at.efc_force + row];
  }

  /** Has the solver aim at this velocity for the end of the step. */
  aim(row: number, velocity: number): void {
    this.#doubles[this.#at.efc_aref + row] = (velocity - this.velocity(row)) / this.#seconds;
  }

  /** Sets the force with which a row answers each unit of acceleration that it falls short by. */
  setInertia(row: number, inertia: number): void {
    this.#doubles[this.#at.efc_D + row] = inertia;
    this.#doubles[this.#at.efc_R + row] = 1 / inertia;
  }

  /** A row's velocity at the end of the step, under these accelerations. */
  velocityAfter(row: number, qacc: Float64Array): number {
    const doubles = this.#doubles, ints = this.#ints, at = this.#at, width = this.#width;
    let sum = 0;
    if (width > 0) {
      for (let i = 0, j = at.efc_J + row * width; i < width; i++) sum += doubles[j + i] * qacc[i];
    } else {
      const start = ints[at.efc_J_rowadr + row], end = start + ints[at.efc_J_rownnz + row];
      for (let i = start; i < end; i++) {
        sum += doubles[at.efc_J + i] * qacc[ints[at.efc_J_colind + i]];
      }
    }
    return this.velocity(row) + this.#seconds * sum;
  }

  /** Sets an entry of a row's Jacobian. In a sparse one it must be among those that the row has. */
  setJacobian(row: number, dof: number, value: number): void {
    const ints = this.#ints, at = this.#at;
    let entry = row * this.#width + dof;
    if (this.#width === 0) {
      entry = ints.indexOf(dof, at.efc_J_colind + ints[at.efc_J_rowadr + row]) - at.efc_J_colind;
    }
    this.#doubles[at.efc_J + entry] = value;
  }

  /** Adds the force of a row on each degree of freedom to `forces`. */
  addForces(row: number, forces: Float64Array): void {
    const doubles = this.#doubles, ints = this.#ints, at = this.#at, width = this.#width;
    const start = width > 0 ? row * width : ints[at.efc_J_rowadr + row];
    const count = width > 0 ? width : ints[at.efc_J_rownnz + row];
    for (let i = 0; i < count; i++) {
      const dof = width > 0 ? i : ints[at.efc_J_colind + start + i];
      forces[dof] += doubles[at.efc_J + start + i] * this.force(row);
    }
  }
}
