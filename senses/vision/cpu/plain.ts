// Shades surfaces of one colour under distant lights, where only the normal changes along a row.

import { type Canvas, type Draw, EDGES, FACE } from "./canvas.ts";
import { type Lighting, SUN } from "./lighting.ts";
import { pack } from "./shade.ts";
import type { View } from "./view.ts";

/**
 * How a draw is lit, if `shadePlain` can shade it: the colour it has in the shade, then for each
 * sun the way to it in the part's own frame and the colour that it adds.
 */
export function plainLight(view: View, lighting: Lighting, draw: Draw): number[] | undefined {
  const { mesh, material: { color, emissive, texture, emissiveTexture, unlit }, at } = draw;
  const { ambient, suns, lamps, blocked } = lighting, m = view.transforms;
  if (mesh.colors || (mesh.uvs && (texture || emissiveTexture))) return undefined;
  if (!unlit && (lamps.length > 0 || blocked)) return undefined;
  // Beginning with a fraction keeps every such list one of doubles, and the hot loop of one shape.
  const light = [0.5, 0.5, 0.5];
  for (let i = 0; i < 3; i++) light[i] = unlit ? color[i] : color[i] * ambient[i] + emissive[i];
  for (let s = 0; s < suns.length && !unlit; s += SUN) {
    for (let i = at; i < at + 3; i++) {
      light.push(m[i] * suns[s] + m[i + 3] * suns[s + 1] + m[i + 6] * suns[s + 2]);
    }
    for (let i = 0; i < 3; i++) light.push(color[i] * suns[s + 3 + i]);
  }
  return light;
}

/** Colours the sensors `from` up to `to`, which all see one face. A flat face keeps its colour. */
export function shadePlain(
  { edges, faces, color }: Canvas,
  { grid: { xs, ys }, draws }: View,
  light: readonly number[],
  face: number,
  from: number,
  to: number,
): void {
  const f = FACE * face, e = EDGES * face, t = faces[f + 1], side = faces[f + 2];
  const { indices, normals } = draws[faces[f]].mesh;
  const i = 3 * indices[t], j = 3 * indices[t + 1], k = 3 * indices[t + 2];
  const x0 = normals[i], y0 = normals[i + 1], z0 = normals[i + 2];
  const x1 = normals[j], y1 = normals[j + 1], z1 = normals[j + 2];
  const x2 = normals[k], y2 = normals[k + 1], z2 = normals[k + 2];
  const isFlat = x0 === x1 && x0 === x2 && y0 === y1 && y0 === y2 && z0 === z1 && z0 === z2;
  for (let s = from; s < to; s++) {
    const x = xs[s], y = ys[s];
    const a = edges[e] * x + edges[e + 1] * y + edges[e + 2];
    const b = edges[e + 3] * x + edges[e + 4] * y + edges[e + 5];
    const c = edges[e + 6] * x + edges[e + 7] * y + edges[e + 8];
    const nx = a * x0 + b * x1 + c * x2, ny = a * y0 + b * y1 + c * y2;
    const nz = a * z0 + b * z1 + c * z2, unit = side / Math.sqrt(nx * nx + ny * ny + nz * nz);
    let red = light[0], green = light[1], blue = light[2];
    for (let l = 3; l < light.length; l += SUN) {
      const share = (nx * light[l] + ny * light[l + 1] + nz * light[l + 2]) * unit;
      if (!(share > 0)) continue;
      red += share * light[l + 3], green += share * light[l + 4], blue += share * light[l + 5];
    }
    color[s] = pack(red, green, blue);
    if (!isFlat) continue;
    color.fill(faces[f + 3] = color[s], s, to);
    return;
  }
}
