// MuJoCo's list of contacts, read and changed in place. The bindings only hand out copies.

import { cross, perpendicular, type Vec3 } from "../../../model/math/vector.ts";

/** The size of an `mjContact`, and where its fields lie, in doubles. */
export const DOUBLES = 40, DIST = 0, POS = 1, FRAME = 4, FRICTION = 14, SOLREF = 19, SOLIMP = 23;
/** The same in 32-bit integers. */
export const INTS = 80, DIM = 66, GEOM = 69, FLEX = 71, EXCLUDE = 77, ROW = 78;

/** The contacts of a substep. Vectors are in MuJoCo's axes. */
export class ContactBuffer {
  count = 0;
  /** Whether two moving geoms slide far past each other in the substep before they strike. */
  hasGlancingBlow = false;
  readonly doubles: Float64Array;
  readonly ints: Int32Array;

  /** Contacts lie at the start of MuJoCo's arena. */
  constructor({ buffer, byteOffset, byteLength }: Uint8Array) {
    this.doubles = new Float64Array(buffer, byteOffset, byteLength >> 3);
    this.ints = new Int32Array(buffer, byteOffset, byteLength >> 2);
  }

  /** The geom on side 0 or 1, or −1 for a flex. */
  geom(contact: number, side: number): number {
    return this.ints[INTS * contact + GEOM + side];
  }

  /** The gap between the geoms, which is negative where they overlap. */
  distance(contact: number): number {
    return this.doubles[DOUBLES * contact + DIST];
  }

  point(contact: number): Vec3 {
    const { doubles } = this, at = DOUBLES * contact + POS;
    return [doubles[at], doubles[at + 1], doubles[at + 2]];
  }

  /** The unit vector from side 0 to side 1. */
  normal(contact: number): Vec3 {
    const { doubles } = this, at = DOUBLES * contact + FRAME;
    return [doubles[at], doubles[at + 1], doubles[at + 2]];
  }

  /** Its first row among the constraints, or −1. */
  row(contact: number): number {
    return this.ints[INTS * contact + ROW];
  }

  isIncluded(contact: number): boolean {
    return this.ints[INTS * contact + EXCLUDE] === 0;
  }

  /** Decides whether the solver sees a contact. */
  include(contact: number, isIncluded: boolean): void {
    this.ints[INTS * contact + EXCLUDE] = isIncluded ? 0 : 1;
  }

  setGeometry(contact: number, distance: number, point: Vec3, normal: Vec3): void {
    const tangent = perpendicular(normal);
    const values = [distance, ...point, ...normal, ...tangent, ...cross(normal, tangent)];
    this.doubles.set(values, DOUBLES * contact);
  }
}
