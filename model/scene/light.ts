import * as check from "../check.ts";
import { type Color, linearColor } from "../media/color.ts";
import type { Vec3 } from "../math/vector.ts";

/**
 * A light. At intensity 1 a white surface that faces it appears white; for a point or spot light,
 * which fades with the square of distance, that holds at 1 m.
 *
 * @example
 * ```ts
 * import { floor, type LightSpec, world } from "@cortex/cortex";
 *
 * const lamp: LightSpec = { type: "point", position: [0, 2, 0], color: "orange", intensity: 4 };
 * const night = world([floor()], { lights: [lamp], background: "black" });
 * ```
 */
export interface LightSpec {
  /** An ambient light shines from everywhere, and a directional one from afar. */
  readonly type: "ambient" | "directional" | "point" | "spot";
  /** Default white. */
  readonly color?: Color;
  /** Default 1. */
  readonly intensity?: number;
  /** Of a point or spot light. Default the origin. */
  readonly position?: Vec3;
  /** The way a directional or spot light shines. Default straight down. */
  readonly direction?: Vec3;
  /** From a spot light's axis to its edge. Default π/4. */
  readonly angle?: number;
  /** The share of `angle` over which a spot light fades. Default 0. */
  readonly penumbra?: number;
  /** Where a point or spot light has faded to nothing. Default no limit. */
  readonly range?: number;
}

/**
 * A light with every field filled in.
 *
 * @example
 * ```ts
 * import type { Light } from "@cortex/cortex";
 *
 * const isLamp = (light: Light) => light.type === "point" || light.type === "spot";
 * ```
 */
export interface Light extends Required<LightSpec> {
  /** Linear red, green and blue. */
  readonly color: Vec3;
}

const TYPES = ["ambient", "directional", "point", "spot"];
const FIELDS = [
  "type",
  "color",
  "intensity",
  "position",
  "direction",
  "angle",
  "penumbra",
  "range",
];

/** Checks a light and fills in its defaults. */
export function light(spec: LightSpec): Light {
  check.knownOptions("A light", spec, FIELDS);
  if (!TYPES.includes(spec.type)) throw check.unknownName("A light", "type", spec.type, TYPES);
  return {
    type: spec.type,
    color: linearColor("A light's color", spec.color ?? "white"),
    intensity: check.nonNegative("A light's intensity", spec.intensity ?? 1),
    position: check.vec3("A light's position", spec.position ?? [0, 0, 0]),
    direction: check.direction("A light's direction", spec.direction ?? [0, -1, 0]),
    angle: check.between("A light's angle", spec.angle ?? Math.PI / 4, 0, Math.PI / 2),
    penumbra: check.between("A light's penumbra", spec.penumbra ?? 0, 0, 1),
    range: check.between("A light's range", spec.range ?? Infinity, 1e-6, Infinity),
  };
}
