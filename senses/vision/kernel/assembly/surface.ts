// What textures and vertex colours make of a surface at each pixel of the batch.

import {
  DRAW_ALPHA_TEXTURE,
  DRAW_COLORS,
  DRAW_GLOW_TEXTURE,
  DRAW_TEXTURE,
  LEVEL_SMALLER,
  SAMPLER_LEVELS,
} from "../layout.ts";
import { DRAW } from "./draw.ts";
import { FACE_COLOR, FACE_UV } from "./faces.ts";
import { sampleMipmaps } from "./mipmaps.ts";
import {
  FOUND,
  interpolate,
  QUAD_ACROSS,
  QUAD_BYTES,
  QUAD_COLOR,
  QUAD_DOWN,
  QUAD_GLOW,
  QUAD_NEARNESS,
  QUAD_OPACITY,
  QUAD_TEXEL,
  QUADS,
  quadsEnd,
} from "./quads.ts";
import { filter, FILTERED, locate, LOCATED, STRIDE, useSampler } from "./texels.ts";
import { ONE, splat, splatAt, times } from "./vector.ts";

/** @inline */
export function hasTexture(sampler: usize): bool {
  return load<usize>(sampler, SAMPLER_LEVELS) != 0;
}

/** Whether what a sampler of the draw applies to, its colour or its opacity, may vary. @inline */
export function varies(sampler: usize): bool {
  return hasTexture(DRAW + sampler) || load<usize>(DRAW, DRAW_COLORS) != 0;
}

/** @inline */
function storeFiltered(to: usize): void {
  v128.store(to, v128.load(FILTERED));
  v128.store(to, v128.load(FILTERED, 16), 16);
  v128.store(to, v128.load(FILTERED, 32), 32);
}

const SINK = memory.data(8);

/** @inline */
function touch(texel: i32, stride: i32): i64 {
  return load<i64>(texel) | load<i64>(texel + stride);
}

/** Reads the batch's texels into the cache. In so short a loop, many reads wait at once. */
function prefetch(): void {
  const stride = load<i32>(STRIDE);
  let all: i64 = 0;
  for (let quad = QUADS, end = quadsEnd(); quad < end; quad += QUAD_BYTES) {
    const texels = v128.load(quad, QUAD_TEXEL);
    all |= touch(i32x4.extract_lane(texels, 0), stride) |
      touch(i32x4.extract_lane(texels, 1), stride);
    all |= touch(i32x4.extract_lane(texels, 2), stride) |
      touch(i32x4.extract_lane(texels, 3), stride);
  }
  store<i64>(SINK, all);
}

function sampleBilinear(field: i32): void {
  const end = quadsEnd();
  for (let quad = QUADS; quad < end; quad += QUAD_BYTES) {
    interpolate(quad, FACE_UV, 3);
    const nearness = v128.load(FOUND, 32);
    locate(f32x4.div(v128.load(FOUND), nearness), f32x4.div(v128.load(FOUND, 16), nearness));
    v128.store(quad, v128.load(LOCATED), QUAD_TEXEL);
    v128.store(quad, v128.load(LOCATED, 16), QUAD_ACROSS);
    v128.store(quad, v128.load(LOCATED, 32), QUAD_DOWN);
  }
  prefetch();
  for (let quad = QUADS; quad < end; quad += QUAD_BYTES) {
    filter(v128.load(quad, QUAD_TEXEL), v128.load(quad, QUAD_ACROSS), v128.load(quad, QUAD_DOWN));
    storeFiltered(quad + field);
  }
}

function sampleTrilinear(field: i32): void {
  for (let quad = QUADS, end = quadsEnd(); quad < end; quad += QUAD_BYTES) {
    interpolate(quad, FACE_UV, 3);
    const depth = f32x4.div(splatAt(ONE), v128.load(FOUND, 32));
    sampleMipmaps(quad, times(v128.load(FOUND), depth), times(v128.load(FOUND, 16), depth), depth);
    storeFiltered(quad + field);
  }
}

/** Writes a texture's components, if there is one, to a field of each quad. */
function sampleQuads(sampler: usize, field: i32): void {
  if (!hasTexture(sampler)) return;
  useSampler(sampler);
  if (load<i32>(load<usize>(sampler, SAMPLER_LEVELS), LEVEL_SMALLER) > 0) sampleTrilinear(field);
  else sampleBilinear(field);
}

function applyVertexColors(): void {
  const isColored = hasTexture(DRAW + DRAW_TEXTURE),
    isFaded = hasTexture(DRAW + DRAW_ALPHA_TEXTURE);
  for (let quad = QUADS, end = quadsEnd(); quad < end; quad += QUAD_BYTES) {
    interpolate(quad, FACE_COLOR, 4);
    const depth = f32x4.div(splatAt(ONE), v128.load(quad, QUAD_NEARNESS));
    for (let at = 0; at < 64; at += 16) {
      const tint = f32x4.pmax(splat(0), times(v128.load(FOUND + at), depth));
      const isTextured = at < 48 ? isColored : isFaded;
      v128.store(
        quad + at,
        isTextured ? times(v128.load(quad + at, QUAD_COLOR), tint) : tint,
        QUAD_COLOR,
      );
    }
  }
}

/** Fills, where they vary, `QUAD_COLOR` and `QUAD_GLOW`, or `QUAD_OPACITY`, or all three. */
export function findSurface(wantsColor: bool, wantsOpacity: bool): void {
  // Opacity goes first, since its two idle components spill into the glow.
  if (wantsOpacity) sampleQuads(DRAW + DRAW_ALPHA_TEXTURE, QUAD_OPACITY);
  if (wantsColor) {
    sampleQuads(DRAW + DRAW_TEXTURE, QUAD_COLOR);
    sampleQuads(DRAW + DRAW_GLOW_TEXTURE, QUAD_GLOW);
  }
  if (load<usize>(DRAW, DRAW_COLORS)) applyVertexColors();
}
