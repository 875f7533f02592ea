// Which inertias a body can have.

import type { Inertia } from "./anatomy.ts";

/** A disc's greatest moment is the sum of the other two. Rounding may put it this share over. */
export const INERTIA_ROUNDING = 0.01;

/** Whether a tensor is above 0 about every axis. `margin` is in cubes of its trace. */
export function isPositive([xx, yy, zz, xy, xz, yz]: Inertia, margin = 0): boolean {
  const determinant = xx * (yy * zz - yz * yz) - xy * (xy * zz - yz * xz) +
    xz * (xy * yz - yy * xz);
  return xx > 0 && xx * yy > xy * xy && determinant > margin * (xx + yy + zz) ** 3;
}

/** Whether no principal moment exceeds the sum of the other two, but for rounding. */
export function isPossible([xx, yy, zz, xy, xz, yz]: Inertia): boolean {
  const most = (xx + yy + zz) * (1 + INERTIA_ROUNDING) / (2 + INERTIA_ROUNDING);
  return isPositive([most - xx, most - yy, most - zz, -xy, -xz, -yz]);
}

/** The warning for an inertia that is not possible. */
export function impossibleInertia(what: string): string {
  return `${what} is one that no body can have: a moment exceeds the sum of the other two. ` +
    "Rapier takes it as it is, and MuJoCo takes the mean of the three.";
}
