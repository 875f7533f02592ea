// Tells the kernel how to shade plain surfaces: those of one colour under distant lights.

import type { Vec3 } from "../../../model/math/vector.ts";
import { type Canvas, FACE } from "./canvas.ts";
import { type Lighting, SUN } from "./lighting.ts";
import type { Draw, View } from "./view.ts";

/** Whether the kernel can shade a draw. Without lighting no draw is shaded, so all are plain. */
export function isPlain({ mesh, material }: Draw, lighting: Lighting | undefined): boolean {
  if (material.alphaMode !== "opaque") return false;
  if (!lighting) return true;
  if (mesh.colors || (mesh.uvs && (material.texture || material.emissiveTexture))) return false;
  return material.unlit || (lighting.lamps.length === 0 && !lighting.blocked);
}

/** Makes a draw's place and material those of the plain faces that are painted next. */
export function useSurface({ singles, at }: Canvas, { transforms }: View, draw: Draw): void {
  const { color, emissive, unlit } = draw.material;
  for (let i = 0, to = at.surface / 4; i < 3; i++, to++) {
    for (let axis = 0; axis < 3; axis++) {
      singles[to + 4 * axis] = transforms[draw.at + 3 * i + axis];
    }
    singles[to + 12] = unlit ? 0 : color[i];
    singles[to + 16] = unlit ? color[i] : emissive[i];
  }
}

/** Where a face's record holds its colour and its glow, in words. */
const COLOR = 3, GLOW = 20;
/** In place of a colour: the face has only one, which the kernel is to find. */
const FLAT = 1;

/** Colours the sensors that see the sky or a plain face. */
export function shadePlain(canvas: Canvas, { ambient, suns }: Lighting, sky: Vec3): void {
  const { kernel, at, singles, faces } = canvas;
  singles.set(ambient, at.lights / 4);
  for (let from = 0, to = at.lights / 4 + 4; from < suns.length; from += SUN, to += 8) {
    for (let i = 0; i < 3; i++) {
      singles[to + i] = suns[from + i], singles[to + 4 + i] = suns[from + 3 + i];
    }
  }
  faces.fill(0, 0, FACE);
  faces[COLOR] = FLAT;
  singles.set(sky, at.faces / 4 + GLOW);
  kernel.shadePlain();
}
