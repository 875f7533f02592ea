// The colour of any surface at one pixel. `plain.ts` is a quicker way for the commonest surfaces.

import { type Canvas, EDGES, FACE } from "./canvas.ts";
import { applyLight, type Lighting } from "./lighting.ts";
import { pack } from "./srgb.ts";
import { applyTexture } from "./texture.ts";
import type { View } from "./view.ts";

// The point being shaded: its triangle's vertices, their shares in it, and what is found there.
const corners = new Int32Array(3), shares = new Float64Array(3);
const rgba = new Float64Array(4), uv = new Float64Array(2), mixed = new Float64Array(4);
const point = new Float64Array(3), normal = new Float64Array(3);

function interpolate(out: Float64Array, values: Float32Array, size: number): void {
  const a = size * corners[0], b = size * corners[1], c = size * corners[2];
  for (let i = 0; i < size; i++) {
    out[i] = shares[0] * values[a + i] + shares[1] * values[b + i] + shares[2] * values[c + i];
  }
}

/** Finds a face's own colour at a pixel, ready for `litColor`, and returns its opacity there. */
export function probe(canvas: Canvas, view: View, face: number, x: number, y: number): number {
  const { edges, faces } = canvas;
  const { mesh: { indices, uvs, colors }, material } = view.draws[faces[FACE * face]];
  let sum = 0;
  for (let i = 0, e = EDGES * face; i < 3; i++, e += 3) {
    corners[i] = indices[faces[FACE * face + 1] + i];
    sum += shares[i] = edges[e] * x + edges[e + 1] * y + edges[e + 2];
    rgba[i] = material.color[i];
  }
  const depth = 1 / sum;
  shares[0] *= depth, shares[1] *= depth, shares[2] *= depth;
  rgba[3] = material.opacity;
  if (colors) {
    interpolate(mixed, colors, 4);
    for (let i = 0; i < 4; i++) rgba[i] *= Math.max(0, mixed[i]);
  }
  if (uvs) interpolate(uv, uvs, 2);
  if (uvs && material.texture) applyTexture(rgba, material.texture, uv);
  return rgba[3];
}

/** The packed colour, in this light, of the point of a face that was last probed. */
export function litColor({ faces }: Canvas, view: View, lighting: Lighting, face: number): number {
  const { mesh, material, at, label } = view.draws[faces[FACE * face]], m = view.transforms;
  if (material.unlit) return pack(rgba[0], rgba[1], rgba[2]);
  interpolate(mixed, mesh.normals, 3);
  const size = Math.sqrt(mixed[0] * mixed[0] + mixed[1] * mixed[1] + mixed[2] * mixed[2]);
  const outward = faces[FACE * face + 2] / size;
  for (let i = 0, row = at; i < 3; i++, row += 3) {
    normal[i] = (m[row] * mixed[0] + m[row + 1] * mixed[1] + m[row + 2] * mixed[2]) * outward;
  }
  interpolate(mixed, mesh.positions, 3);
  for (let i = 0, row = at; i < 3; i++, row += 3) {
    point[i] = m[row] * mixed[0] + m[row + 1] * mixed[1] + m[row + 2] * mixed[2] + m[at + 9 + i];
  }
  applyLight(rgba, lighting, point, normal, label);
  for (let i = 0; i < 3; i++) mixed[i] = material.emissive[i];
  if (mesh.uvs && material.emissiveTexture) applyTexture(mixed, material.emissiveTexture, uv);
  return pack(rgba[0] + mixed[0], rgba[1] + mixed[1], rgba[2] + mixed[2]);
}
