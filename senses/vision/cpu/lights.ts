// Writes a scene's lights down for the kernel.

import type { Light } from "../../../model/scene/light.ts";
import * as layout from "../kernel/layout.ts";
import type { Memory } from "./memory.ts";
import type { View } from "./view.ts";

/** A cone's edge is at least this wide, in cosines, which an f32 can still tell apart. */
const SHARPEST_EDGE = 1e-6;

function writeLight({ u32, f32 }: Memory, at: number, light: Light, { eye }: View): void {
  const { type, position, direction, color, intensity, angle, penumbra } = light;
  const isSun = type === "directional";
  for (let i = 0; i < 3; i++) {
    f32[(at + layout.LIGHT_PLACE) / 4 + i] = isSun ? -direction[i] : position[i] - eye[9 + i];
    f32[(at + layout.LIGHT_COLOR) / 4 + i] = color[i] * intensity;
    f32[(at + layout.LIGHT_DIRECTION) / 4 + i] = direction[i];
  }
  // A point light is a spot whose cone is everything.
  const outer = type === "spot" ? Math.cos(angle) : -3;
  const inner = type === "spot" ? Math.cos(angle * (1 - penumbra)) : -2;
  u32[(at + layout.LIGHT_IS_SUN) / 4] = Number(isSun);
  f32[(at + layout.LIGHT_RANGE) / 4] = light.range;
  f32[(at + layout.LIGHT_OUTER) / 4] = outer;
  f32[(at + layout.LIGHT_INNER) / 4] = Math.max(inner, outer + SHARPEST_EDGE);
}

/** Writes the lights at an address, all but the ambient ones, whose sum goes in the shot's record. */
export function writeLights(
  memory: Memory,
  first: number,
  lights: readonly Light[],
  view: View,
): void {
  const { u32, f32 } = memory, ambient = layout.SHOT_AMBIENT / 4;
  let at = first;
  f32.fill(0, ambient, ambient + 3);
  // The kernel is quicker with suns that come first.
  const isSun = ({ type }: Light): number => Number(type === "directional");
  for (const light of lights.toSorted((a, b) => isSun(b) - isSun(a))) {
    if (light.type === "ambient") {
      for (let i = 0; i < 3; i++) f32[ambient + i] += light.color[i] * light.intensity;
    } else {
      writeLight(memory, at, light, view);
      at += layout.LIGHT_BYTES;
    }
  }
  u32[layout.SHOT_LIGHTS / 4] = first;
  u32[layout.SHOT_LIGHTS_END / 4] = at;
}
