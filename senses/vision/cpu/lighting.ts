// The light that falls on a matte surface, by the same formulas as three.js's Lambert material.

import type { Light } from "../../../model/scene/light.ts";
import { add, scale, type Vec3, ZERO } from "../../../model/math/vector.ts";
import type { Blocked } from "./shadows.ts";

/** A point or spot light. A point light's cone is everything. */
interface Lamp {
  readonly position: Vec3;
  readonly direction: Vec3;
  readonly color: Vec3;
  readonly range: number;
  /** The cosines of the angles at which it has faded out and at which it begins to. */
  readonly outer: number;
  readonly inner: number;
}

/** The numbers for each light in `Lighting.suns`: the way to it, then its colour. */
export const SUN = 6;

/** A world's lights, sorted by kind, with their intensities folded into their colours. */
export interface Lighting {
  readonly ambient: Vec3;
  readonly suns: Float64Array;
  readonly lamps: readonly Lamp[];
  readonly blocked: Blocked | undefined;
}

/** Sorts lights by kind. With `blocked` they cast shadows. */
export function lightingOf(lights: readonly Light[], blocked: Blocked | undefined): Lighting {
  const suns: number[] = [], lamps: Lamp[] = [];
  let ambient = ZERO;
  for (const { type, position, direction, range, angle, penumbra, ...light } of lights) {
    const color = scale(light.color, light.intensity);
    if (type === "ambient") ambient = add(ambient, color);
    else if (type === "directional") suns.push(...scale(direction, -1), ...color);
    else {
      const outer = type === "spot" ? Math.cos(angle) : -3;
      const inner = type === "spot" ? Math.cos(angle * (1 - penumbra)) : -2;
      lamps.push({ position, direction, color, range, outer, inner });
    }
  }
  return { ambient, suns: Float64Array.from(suns), lamps, blocked };
}

const ray = new Float64Array(6);

/** Multiplies `rgb` by the light at a point, with unit normal `n`, of the part labelled `label`. */
export function applyLight(
  rgb: Float64Array,
  { ambient, suns, lamps, blocked }: Lighting,
  point: Float64Array,
  n: Float64Array,
  label: number,
): void {
  let red = ambient[0], green = ambient[1], blue = ambient[2];
  ray[0] = point[0], ray[1] = point[1], ray[2] = point[2];
  for (let s = 0; s < suns.length; s += SUN) {
    ray[3] = suns[s], ray[4] = suns[s + 1], ray[5] = suns[s + 2];
    const share = n[0] * ray[3] + n[1] * ray[4] + n[2] * ray[5];
    if (!(share > 0) || blocked?.(ray, Infinity, label)) continue;
    red += share * suns[s + 3], green += share * suns[s + 4], blue += share * suns[s + 5];
  }
  for (const { position, direction, color, range, outer, inner } of lamps) {
    const x = position[0] - point[0], y = position[1] - point[1], z = position[2] - point[2];
    const squared = x * x + y * y + z * z, distance = Math.sqrt(squared);
    ray[3] = x / distance, ray[4] = y / distance, ray[5] = z / distance;
    const facing = n[0] * ray[3] + n[1] * ray[4] + n[2] * ray[5];
    const aimed = -(direction[0] * ray[3] + direction[1] * ray[4] + direction[2] * ray[5]);
    if (!(facing > 0 && aimed > outer && distance < range)) continue;
    if (blocked?.(ray, distance, label)) continue;
    const cone = aimed >= inner ? 1 : (aimed - outer) / (inner - outer);
    const spent = squared / (range * range), left = 1 - spent * spent;
    const share = facing * cone * cone * (3 - 2 * cone) * left * left / Math.max(squared, 0.01);
    red += share * color[0], green += share * color[1], blue += share * color[2];
  }
  rgb[0] *= red, rgb[1] *= green, rgb[2] *= blue;
}
