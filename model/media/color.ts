import { THREE } from "../../deps.ts";
import { invalid } from "../check.ts";
import type { Vec3 } from "../math/vector.ts";

/**
 * An sRGB colour: a CSS name, `"#rrggbb"`, `0xrrggbb`, or `[r, g, b]` from 0 to 1.
 *
 * @example
 * ```ts
 * import type { Color } from "@cortex/cortex";
 *
 * const reds: Color[] = ["red", "#ff0000", 0xff0000, [1, 0, 0]];
 * ```
 */
export type Color = string | number | Vec3;

/** Linear light from one sRGB component, both from 0 to 1. */
export function toLinear(srgb: number): number {
  return srgb <= 0.04045 ? srgb / 12.92 : ((srgb + 0.055) / 1.055) ** 2.4;
}

/** One sRGB component from linear light, both from 0 to 1. */
export function toSrgb(linear: number): number {
  return linear <= 0.0031308 ? linear * 12.92 : 1.055 * linear ** (1 / 2.4) - 0.055;
}

function packedColor(color: unknown): unknown {
  if (typeof color !== "string") return color;
  const typed = color.trim().toLowerCase();
  if (/^#[0-9a-f]{6}$/.test(typed)) return parseInt(typed.slice(1), 16);
  if (/^#[0-9a-f]{3}$/.test(typed)) return parseInt(typed.slice(1).replace(/./g, "$&$&"), 16);
  return (THREE.Color.NAMES as Record<string, number>)[typed];
}

/** A colour as linear `[r, g, b]`, the form that materials and lights hold. */
export function linearColor(what: string, color: Color): Vec3 {
  const packed = packedColor(color);
  const srgb = typeof packed === "number" && packed === (packed & 0xffffff)
    ? [packed >> 16, (packed >> 8) & 255, packed & 255].map((byte) => byte / 255)
    : packed;
  const inRange = (part: unknown): boolean => typeof part === "number" && part >= 0 && part <= 1;
  if (!Array.isArray(srgb) || srgb.length !== 3 || !srgb.every(inRange)) {
    throw invalid(what, 'a CSS colour name, "#rrggbb", 0xrrggbb or [r, g, b] from 0 to 1', color);
  }
  return [toLinear(srgb[0]), toLinear(srgb[1]), toLinear(srgb[2])];
}
