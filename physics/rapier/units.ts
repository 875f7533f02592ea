// Rapier's tolerances are absolute, and suit things a metre across: two faces under 2 cm lose the
// contacts where their edges cross, so that a tower of dice falls. It therefore runs in smaller
// units of length. Masses shrink by the square, which leaves torques and inertias as they are.

import type { Vec3 } from "../../model/math/vector.ts";
import type { RAPIER } from "./builds.ts";

/** Rapier's units in a metre. A power of two converts without rounding. */
export const PER_METRE = 16;
/** Rapier's units in a kilogram, and in a newton. */
export const PER_KILOGRAM = 1 / PER_METRE ** 2, PER_NEWTON = 1 / PER_METRE;

/** A position or a velocity in Rapier's form and units. */
export function toRapierLength([x, y, z]: Vec3): RAPIER.Vector {
  return { x: x * PER_METRE, y: y * PER_METRE, z: z * PER_METRE };
}

/** Rapier's own vector type. One is reused, since making them costs more than using them. */
export type RawVector = ReturnType<typeof RAPIER.VectorOps.intoRaw>;

/** Sets the reused vector to a multiple of ours, and returns it. */
export function filled(vector: RawVector, [x, y, z]: Vec3, factor: number): RawVector {
  vector.x = x * factor;
  vector.y = y * factor;
  vector.z = z * factor;
  return vector;
}
