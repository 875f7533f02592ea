// The contacts that bore a load, copied out before their workspace is used again.

import { scale } from "../../../model/math/vector.ts";
import type { Contact } from "../../kinematics.ts";
import { fromZUp } from "../axes.ts";
import type { Rows } from "../dynamics/rows.ts";
import { type Group, memberOf, type Workspace } from "../workspace.ts";
import { DIM, DOUBLES, FRAME, FRICTION, INTS, POS } from "./buffer.ts";

/** Two slots, and then a point, a normal and a force in MuJoCo's axes. */
const SIZE = 11;

/** A list of contacts, packed so that a crowd's cost little unless they are read. */
export class ContactLog {
  #numbers: Float64Array;
  #end: number;

  constructor(saved: Float64Array = new Float64Array(0)) {
    this.#numbers = saved.slice();
    this.#end = saved.length;
  }

  clear(): void {
    this.#end = 0;
  }

  save(): Float64Array {
    return this.#numbers.slice(0, this.#end);
  }

  /** Adds the loaded contacts of a substep, or if `onlyOurs` those with one of our geoms.
   * Their forces are multiplied by `share`, so that the halves of a substep add up to its mean. */
  add(workspace: Workspace, group: Group, rows: Rows, onlyOurs: boolean, share: number): void {
    const { contacts, geoms, isPyramidal } = workspace, { doubles, ints } = contacts;
    this.#reserve(SIZE * contacts.count);
    for (let contact = 0; contact < contacts.count; contact++) {
      const row = contacts.row(contact), dim = ints[INTS * contact + DIM], at = DOUBLES * contact;
      const a = geoms[contacts.geom(contact, 0)], b = geoms[contacts.geom(contact, 1)];
      if (row < 0 || !a || !b || onlyOurs && !a.isOurs && !b.isOurs) continue;
      let normal = rows.force(row), along = 0, across = 0;
      if (dim > 1 && isPyramidal) {
        for (let edge = 1; edge < 2 * (dim - 1); edge++) normal += rows.force(row + edge);
        along = (rows.force(row) - rows.force(row + 1)) * doubles[at + FRICTION];
        across = (rows.force(row + 2) - rows.force(row + 3)) * doubles[at + FRICTION + 1];
      } else if (dim > 1) along = rows.force(row + 1), across = rows.force(row + 2);
      if (!(normal > 0)) continue;

      const numbers = this.#numbers, to = this.#end;
      numbers[to] = memberOf(group, a.member).firstSlot + a.part;
      numbers[to + 1] = memberOf(group, b.member).firstSlot + b.part;
      for (let i = 0, axis = at + FRAME; i < 3; i++, axis++) {
        numbers[to + 2 + i] = doubles[at + POS + i];
        numbers[to + 5 + i] = doubles[axis];
        numbers[to + 8 + i] = share *
          (normal * doubles[axis] + along * doubles[axis + 3] + across * doubles[axis + 6]);
      }
      this.#end += SIZE;
    }
  }

  #reserve(more: number): void {
    if (this.#end + more <= this.#numbers.length) return;
    const numbers = new Float64Array(2 * (this.#end + more));
    numbers.set(this.#numbers);
    this.#numbers = numbers;
  }

  /** The contacts, in our axes. */
  unpack(): Contact[] {
    const numbers = this.#numbers, contacts: Contact[] = [];
    for (let at = 0; at < this.#end; at += SIZE) {
      const a = numbers[at], b = numbers[at + 1], sign = a < b ? 1 : -1;
      contacts.push({
        first: Math.min(a, b),
        second: Math.max(a, b),
        point: fromZUp(numbers, at + 2),
        normal: scale(fromZUp(numbers, at + 5), sign),
        force: scale(fromZUp(numbers, at + 8), sign),
      });
    }
    return contacts;
  }
}
