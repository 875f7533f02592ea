// Shares a load out among the feelers of its patch.

import type { Skin } from "../../model/creature/anatomy.ts";
import { cross, perpendicular } from "../../model/math/vector.ts";
import { type ContactPatch, spacingOf } from "./contact_patch.ts";
import type { Load } from "./load.ts";

/** The side of a patch that a load leans away from keeps this much of an even share. */
const MIN_SHARE = 0.02;

/** Points on the plane of a contact, each with a weight. */
interface Plane {
  readonly us: number[];
  readonly vs: number[];
  readonly weights: number[];
}

/** The total weight of some points, their weighted mean, and their covariance. */
function momentsOf(
  { us, vs, weights }: Plane,
): Record<"total" | "u" | "v" | "uu" | "uv" | "vv", number> {
  let total = 0, u = 0, v = 0, uu = 0, uv = 0, vv = 0;
  for (let i = 0; i < weights.length; i++) {
    const weight = weights[i], wu = weight * us[i], wv = weight * vs[i];
    total += weight, u += wu, v += wv;
    uu += wu * us[i], uv += wu * vs[i], vv += wv * vs[i];
  }
  u /= total, v /= total;
  return { total, u, v, uu: uu / total - u * u, uv: uv / total - u * v, vv: vv / total - v * v };
}

/** Slopes the weights evenly, so that their mean comes to the plane's origin if it can. */
function lean(plane: Plane, blur: number): void {
  const { us, vs, weights } = plane, { u, v, uv, ...spread } = momentsOf(plane);
  const uu = spread.uu + blur, vv = spread.vv + blur, determinant = uu * vv - uv * uv;
  const alongU = (uv * v - vv * u) / determinant, alongV = (uv * u - uu * v) / determinant;
  for (let i = 0; i < weights.length; i++) {
    weights[i] *= Math.max(MIN_SHARE, 1 + alongU * (us[i] - u) + alongV * (vs[i] - v));
  }
}

/**
 * Adds a load to its patch's `normal` and `shear`. The shares sum to the load, grow towards its
 * centre of pressure, and carry its twist as shear about the patch's middle.
 */
export function spreadLoad(
  skin: Skin,
  { feelers, weights }: ContactPatch,
  load: Load,
  normal: Float32Array,
  shear: Float32Array,
): void {
  if (feelers.length === 0) return;
  const { origins } = skin, [x, y, z] = load.centre;
  const uAxis = perpendicular(load.normal), vAxis = cross(load.normal, uAxis);
  const [us, vs] = [uAxis, vAxis].map(([a, b, c]) =>
    feelers.map((i) =>
      a * (origins[3 * i] - x) + b * (origins[3 * i + 1] - y) + c * (origins[3 * i + 2] - z)
    )
  );
  // Each feeler stands for a square, whose own variance keeps a row of them from dividing by 0.
  const plane = { us, vs, weights: weights.slice() }, blur = spacingOf(skin) ** 2 / 12;
  lean(plane, blur);
  const { total, u, v, uu, vv } = momentsOf(plane), swirl = load.twist / (uu + vv + 2 * blur);
  for (let i = 0; i < feelers.length; i++) {
    const share = plane.weights[i] / total, feeler = feelers[i];
    normal[feeler] += share * load.press;
    for (let axis = 0; axis < 3; axis++) {
      const around = (us[i] - u) * vAxis[axis] - (vs[i] - v) * uAxis[axis];
      shear[3 * feeler + axis] += share * (load.shear[axis] + swirl * around);
    }
  }
}
