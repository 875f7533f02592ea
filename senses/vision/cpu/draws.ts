// Lists what a shot draws, and writes it down for the kernel.

import type { Material, Texture } from "../../../model/scene/mesh.ts";
import { boxOf } from "../../../physics/geometry/solid.ts";
import { TRANSFORM, writeRelative } from "../../../physics/geometry/transform.ts";
import type { Shot } from "../backend.ts";
import * as layout from "../kernel/layout.ts";
import type { Scene } from "../scene.ts";
import { bindingsOf } from "../skins.ts";
import { treeFor } from "./casters.ts";
import { isConvex } from "./convex.ts";
import { type Extent, type Geometry, geometryOf } from "./geometry.ts";
import type { Memory } from "./memory.ts";
import { bend, bendingOf } from "./skinning.ts";
import { type Aspect, levelsOf } from "./textures.ts";
import { depthInView, type View, writeProjection } from "./view.ts";

/** A run of one part's triangles in one material, with all that it needs in the kernel's memory. */
export interface Draw {
  readonly label: number;
  readonly surface: number;
  readonly material: Material;
  readonly geometry: Geometry;
  readonly clusters: Extent;
  /** Where the part's transform begins in `View.transforms`. */
  readonly transform: number;
  /** The part's bounds in its own frame. */
  readonly box: Float64Array;
  /** The depth of the part's middle. It has none if it is out of sight, and only casts shadows. */
  readonly depth: number | undefined;
  /** Its tree of triangles, if it casts shadows. */
  readonly tree: Extent | undefined;
  /** The first levels of its textures, or 0. */
  readonly texture: number;
  readonly glowTexture: number;
  readonly alphaTexture: number;
}

const MODES = { opaque: layout.OPAQUE, mask: layout.MASK, blend: layout.BLEND };
const WRAPS = { repeat: layout.REPEAT, clamp: layout.CLAMP, mirror: layout.MIRROR };

const relative = new Float64Array(TRANSFORM);

/** The draws of a shot, in the order of the scene's parts. */
export function drawsOf({ parts }: Scene, view: View, shot: Shot): Draw[] {
  const draws: Draw[] = [], { mipmaps, wants } = shot, shadows = shot.shadows && wants.color;
  const bindings = bindingsOf(parts), { transforms } = view;
  parts.forEach((scenePart, slot) => {
    const { part: { mesh }, label, materials } = scenePart, { surface, bones } = bindings[slot];
    if (mesh.indices.length === 0) return;
    const transform = TRANSFORM * slot;
    const bending = bones && bendingOf(mesh, bones, transforms, transform);
    const box = bending?.box ?? boxOf(mesh);
    writeRelative(relative, view.eye, 0, transforms, transform);
    const depth = depthInView(view, relative, box);
    if (depth === undefined && !shadows) return;
    const geometry = geometryOf(scenePart);
    if (bending) bend(geometry, bending);
    const levels = (texture: Texture | undefined, aspect: Aspect, isNeeded: boolean): number =>
      texture && mesh.uvs && isNeeded ? levelsOf(texture, aspect, mipmaps) : 0;
    materials.forEach((material, group) => {
      const { alphaMode, unlit } = material, clusters = geometry.groups[group];
      if (clusters.first === clusters.end) return;
      const isColored = wants.color && depth !== undefined;
      const texture = levels(material.texture, "color", isColored);
      const alphaTexture = levels(material.texture, "opacity", alphaMode !== "opaque");
      const glowTexture = levels(material.emissiveTexture, "color", isColored && !unlit);
      const tree = shadows && alphaMode !== "blend" ? treeFor(geometry, group) : undefined;
      draws.push({
        label,
        surface,
        material,
        geometry,
        clusters,
        transform,
        box,
        depth,
        tree,
        texture,
        glowTexture,
        alphaTexture,
      });
    });
  });
  return draws;
}

function writeSampler({ u32 }: Memory, at: number, levels: number, texture?: Texture): void {
  u32[(at + layout.SAMPLER_LEVELS) / 4] = levels;
  if (!texture) return;
  u32[(at + layout.SAMPLER_WRAP_U) / 4] = WRAPS[texture.wrap[0]];
  u32[(at + layout.SAMPLER_WRAP_V) / 4] = WRAPS[texture.wrap[1]];
  u32[(at + layout.SAMPLER_IS_NEAREST) / 4] = Number(texture.nearest);
}

function writeMaterial(memory: Memory, at: number, draw: Draw, wantsColor: boolean): void {
  const { u32, f32 } = memory, { material, geometry, texture, glowTexture, alphaTexture } = draw;
  const { color, emissive, unlit, alphaMode } = material, isLit = wantsColor && !unlit;
  u32[(at + layout.DRAW_MODE) / 4] = MODES[alphaMode];
  u32[(at + layout.DRAW_IS_LIT) / 4] = Number(isLit);
  f32[(at + layout.DRAW_CUTOFF) / 4] = material.alphaCutoff;
  u32[(at + layout.DRAW_NORMALS) / 4] = isLit ? geometry.normals : 0;
  u32[(at + layout.DRAW_UVS) / 4] = texture || glowTexture || alphaTexture ? geometry.uvs : 0;
  u32[(at + layout.DRAW_COLORS) / 4] = wantsColor || alphaMode !== "opaque" ? geometry.colors : 0;
  writeSampler(memory, at + layout.DRAW_TEXTURE, texture, material.texture);
  writeSampler(memory, at + layout.DRAW_ALPHA_TEXTURE, alphaTexture, material.texture);
  writeSampler(memory, at + layout.DRAW_GLOW_TEXTURE, glowTexture, material.emissiveTexture);
  for (let i = 0; i < 3; i++) {
    f32[(at + layout.DRAW_COLOR) / 4 + i] = color[i];
    f32[(at + layout.DRAW_GLOW) / 4 + i] = unlit ? 0 : emissive[i];
  }
  f32[(at + layout.DRAW_COLOR) / 4 + 3] = material.opacity;
}

function writePlace(
  { f32, f64 }: Memory,
  at: number,
  view: View,
  from: number,
): void {
  const { eye, transforms: m } = view;
  const x = eye[9] - m[from + 9], y = eye[10] - m[from + 10], z = eye[11] - m[from + 11];
  for (let axis = 0; axis < 3; axis++) {
    const a = m[from + axis], b = m[from + 3 + axis], c = m[from + 6 + axis];
    const to = (at + layout.DRAW_AXES) / 4 + 4 * axis;
    f32[to] = a, f32[to + 1] = b, f32[to + 2] = c;
    f32[(at + layout.DRAW_EYE) / 4 + axis] = a * x + b * y + c * z;
  }
  writeRelative(relative, eye, 0, m, from);
  writeProjection(f64, (at + layout.DRAW_PROJECTION) / 8, view, relative);
}

/** Writes the record of a draw, at an address that holds zeros. */
export function writeDraw(
  memory: Memory,
  at: number,
  draw: Draw,
  view: View,
  shot: Shot,
): void {
  const { u32, f32 } = memory, { clusters, tree } = draw;
  f32[(at + layout.DRAW_LABEL) / 4] = draw.label;
  u32[(at + layout.DRAW_SURFACE) / 4] = draw.surface;
  u32[(at + layout.DRAW_CLUSTERS) / 4] = clusters.first;
  u32[(at + layout.DRAW_CLUSTERS_END) / 4] = clusters.end;
  u32[(at + layout.DRAW_TREE) / 4] = tree?.first ?? 0;
  u32[(at + layout.DRAW_TREE_END) / 4] = tree?.end ?? 0;
  f32[(at + layout.DRAW_TOLERANCE) / 4] = draw.geometry.tolerance;
  u32[(at + layout.DRAW_IS_CONVEX) / 4] = tree && isConvex(draw.geometry.mesh) ? 1 : 0;
  writeMaterial(memory, at, draw, shot.wants.color);
  writePlace(memory, at, view, draw.transform);
}
