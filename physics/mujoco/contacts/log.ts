// The contacts that bore a load in a frame, copied out before their workspace is used again.

import { add, dot, scale, subtract, ZERO } from "../../../model/math/vector.ts";
import type { Contact } from "../../kinematics.ts";
import { fromZUp } from "../axes.ts";
import type { Rows } from "../dynamics/rows.ts";
import { type Group, memberOf, type Workspace } from "../workspace.ts";
import { DIM, DOUBLES, FRAME, FRICTION, INTS, POS } from "./buffer.ts";
import { actsOnFirst, CAPSULE, CYLINDER, SPHERE } from "./geoms.ts";

/**
 * An entry is two slots, the number of its substep, and the geom that its point goes with. Then come
 * the point, the normal and the force in MuJoCo's axes, the force times its share of the frame.
 */
const SIZE = 13, SUBSTEP = 2, OWNER = 3, POINT = 4, NORMAL = 7, FORCE = 10;

/** The contacts of two parts in a frame as those of their last substep, with the mean force. */
function merged(all: readonly (Contact & { substep: number })[]): Contact[] {
  const last = all.filter(({ substep }) => substep === all.at(-1)!.substep);
  const sumOf = (contacts: typeof all): Contact["force"] =>
    contacts.reduce((sum, { force }) => add(sum, force), ZERO);
  const loads = last.map(({ force, normal }) => dot(force, normal));
  const load = loads.reduce((a, b) => a + b);
  const growth = all.reduce((sum, { force, normal }) => sum + dot(force, normal), 0) / load;
  const rest = subtract(sumOf(all), scale(sumOf(last), growth));
  return last.map(({ first, second, point, normal, force }, i) => (
    { first, second, point, normal, force: add(scale(force, growth), scale(rest, loads[i] / load)) }
  ));
}

/** Whether a contact stays under a geom's middle as it turns, and not on a point of its surface. */
function rolls(type: number): boolean {
  return type === SPHERE || type === CAPSULE || type === CYLINDER;
}

let oldPoses = new Float64Array(0);

/** A list of contacts, packed so that a crowd's cost little unless they are read. */
export class ContactLog {
  #numbers: Float64Array;
  #end: number;
  /** Where the entries of the latest substep start. */
  #latest = 0;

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

  /**
   * Adds the loaded contacts of a substep that takes this `share` of the frame, or if `onlyOurs`
   * those with one of our geoms.
   */
  add(workspace: Workspace, group: Group, rows: Rows, onlyOurs: boolean, share: number): void {
    const { contacts, geoms, isPyramidal, views } = workspace, { doubles, ints } = contacts;
    this.#reserve(SIZE * contacts.count);
    this.#latest = this.#end;
    for (let contact = 0; contact < contacts.count; contact++) {
      const row = contacts.row(contact), dim = ints[INTS * contact + DIM], at = DOUBLES * contact;
      const first = contacts.geom(contact, 0), second = contacts.geom(contact, 1);
      const a = geoms[first], b = geoms[second];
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
      numbers[to + SUBSTEP] = this.#latest;
      const isFirst = views.geom_type[first] === SPHERE && !a.isFixed || actsOnFirst(a, b);
      numbers[to + OWNER] = isFirst ? first : second;
      for (let i = 0, axis = at + FRAME; i < 3; i++, axis++) {
        numbers[to + POINT + i] = doubles[at + POS + i];
        numbers[to + NORMAL + i] = doubles[axis];
        numbers[to + FORCE + i] = share *
          (normal * doubles[axis] + along * doubles[axis + 3] + across * doubles[axis + 6]);
      }
      this.#end += SIZE;
    }
  }

  /** Takes the latest points along with their geoms, which `update` brings to the substep's end. */
  follow({ views: { geom_xpos, geom_xmat, geom_type } }: Workspace, update: () => void): void {
    const numbers = this.#numbers, turns = geom_xpos.length;
    if (oldPoses.length < 4 * turns) oldPoses = new Float64Array(4 * turns);
    oldPoses.set(geom_xpos);
    oldPoses.set(geom_xmat, turns);
    update();
    for (let at = this.#latest + POINT; at < this.#end; at += SIZE) {
      const geom = numbers[at - POINT + OWNER], p = 3 * geom, m = 9 * geom, old = turns + m;
      const x = numbers[at] - oldPoses[p], y = numbers[at + 1] - oldPoses[p + 1];
      const z = numbers[at + 2] - oldPoses[p + 2];
      const u = oldPoses[old] * x + oldPoses[old + 3] * y + oldPoses[old + 6] * z;
      const v = oldPoses[old + 1] * x + oldPoses[old + 4] * y + oldPoses[old + 7] * z;
      const w = oldPoses[old + 2] * x + oldPoses[old + 5] * y + oldPoses[old + 8] * z;
      for (let i = 0, row = m; i < 3; i++, row += 3) {
        numbers[at + i] = rolls(geom_type[geom])
          ? numbers[at + i] + geom_xpos[p + i] - oldPoses[p + i]
          : geom_xpos[p + i] + geom_xmat[row] * u + geom_xmat[row + 1] * v + geom_xmat[row + 2] * w;
      }
    }
  }

  #reserve(more: number): void {
    if (this.#end + more <= this.#numbers.length) return;
    const numbers = new Float64Array(2 * (this.#end + more));
    numbers.set(this.#numbers);
    this.#numbers = numbers;
  }

  /** The contacts in our axes, each pair of parts with its mean force over the frame. */
  unpack(): Contact[] {
    const numbers = this.#numbers, all = [];
    for (let at = 0; at < this.#end; at += SIZE) {
      const a = numbers[at], b = numbers[at + 1], sign = a < b ? 1 : -1;
      all.push({
        first: Math.min(a, b),
        second: Math.max(a, b),
        point: fromZUp(numbers, at + POINT),
        normal: scale(fromZUp(numbers, at + NORMAL), sign),
        force: scale(fromZUp(numbers, at + FORCE), sign),
        substep: numbers[at + SUBSTEP],
      });
    }
    const pairs = Map.groupBy(all, ({ first, second }) => first * 2 ** 26 + second);
    return [...pairs.values()].flatMap(merged);
  }
}
