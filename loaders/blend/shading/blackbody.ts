// The colour of a glowing body, as Blender gives it to a lamp with a temperature.

import type { Vec3 } from "../../../model/math/vector.ts";

/** A weight, a wavelength in nm, and the widths below and above it. */
type Lobe = readonly [number, number, number, number];

/** CIE 1931's x̄, ȳ and z̄ as sums of Gaussians, by Wyman, Sloan and Shirley (2013). */
const OBSERVER: readonly (readonly Lobe[])[] = [
  [[1.056, 599.8, 37.9, 31.0], [0.362, 442.0, 16.0, 26.7], [-0.065, 501.1, 20.4, 26.2]],
  [[0.821, 568.8, 46.9, 40.5], [0.286, 530.9, 16.3, 31.1]],
  [[1.217, 437.0, 11.8, 36.0], [0.681, 459.0, 26.0, 13.8]],
];

/** Planck's second radiation constant, in nm K. */
const C2 = 1.4388e7;

/** The temperatures that Blender's own table spans. */
const [MIN_KELVIN, MAX_KELVIN] = [800, 12_000];

/** Linear sRGB with a luminance of 1, so that a channel may be above 1. */
export function blackbodyColor(kelvin: number): Vec3 {
  const temperature = Math.min(MAX_KELVIN, Math.max(MIN_KELVIN, kelvin));
  const [x, y, z] = OBSERVER.map((lobes) => {
    let sum = 0;
    for (let nm = 380; nm <= 780; nm += 5) {
      const radiance = nm ** -5 / Math.expm1(C2 / (nm * temperature));
      for (const [weight, peak, below, above] of lobes) {
        sum += radiance * weight *
          Math.exp(-(((nm - peak) / (nm < peak ? below : above)) ** 2) / 2);
      }
    }
    return sum;
  });
  const channel = (a: number, b: number, c: number): number =>
    Math.max(0, (a * x + b * y + c * z) / y);
  return [
    channel(3.2406, -1.5372, -0.4986),
    channel(-0.9689, 1.8758, 0.0415),
    channel(0.0557, -0.204, 1.057),
  ];
}
