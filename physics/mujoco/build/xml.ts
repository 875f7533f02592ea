// Writes the elements of MJCF.

import { createHash } from "node:crypto";
import type { Pose } from "../../../model/math/vector.ts";
import { quatToZUp, toZUp } from "../axes.ts";

/** An element's attributes. Those that are undefined are left out. */
export type Attributes = Record<string, string | number | boolean | readonly number[] | undefined>;

/** An element. No user's text goes into one, so nothing is escaped. */
export function element(name: string, attributes: Attributes, children = ""): string {
  const written = Object.entries(attributes).filter(([, value]) => value !== undefined)
    .map(([key, value]) => ` ${key}="${Array.isArray(value) ? value.join(" ") : value}"`);
  return `<${name}${written.join("")}>${children}</${name}>`;
}

/** The attributes for one of our poses. */
export function poseAttributes({ position, rotation }: Pose): Attributes {
  return { pos: toZUp(position), quat: quatToZUp(rotation) };
}

/** A short name that only equal texts share. */
export function digest(text: string): string {
  return createHash("sha256").update(text).digest("hex").slice(0, 24);
}

/** Stands at the start of each name in a body's XML, where its place in a model will go. */
export const PREFIX = "@";

/** As hard as MuJoCo lets a constraint be. */
export const IMPEDANCE = 0.9999;
/** The `solimp` for that. */
export const HARD: readonly number[] = [IMPEDANCE, IMPEDANCE, 0.001];
/** Against the inertia of a moved fixed link, in kg or kg·m², no load counts. */
export const IMMOVABLE = 1e8;
