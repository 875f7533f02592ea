// What textures and vertex colours make of a surface at each pixel of the batch.

import {
  DRAW_COLORS,
  DRAW_GLOW_TEXTURE,
  DRAW_MODE,
  DRAW_TEXTURE,
  LEVEL_SMALLER,
  OPAQUE,
  SAMPLER_LEVELS,
} from "../layout.ts";
import { DRAW } from "./draw.ts";
import { FACE_COLOR, FACE_UV } from "./faces.ts";
import { sampleMipmaps } from "./mipmaps.ts";
import {
  FOUND,
  interpolate,
  QUAD_BYTES,
  QUAD_COLOR,
  QUAD_GLOW,
  QUAD_NEARNESS,
  QUAD_SHARES,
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

/** Whether the draw's `QUAD_COLOR` may be other than 1. @inline */
export function hasPattern(): bool {
  return hasTexture(DRAW + DRAW_TEXTURE) || load<usize>(DRAW, DRAW_COLORS) != 0;
}

/** @inline */
function storeFiltered(to: usize, withAlpha: bool): void {
  v128.store(to, v128.load(FILTERED));
  v128.store(to, v128.load(FILTERED, 16), 16);
  v128.store(to, v128.load(FILTERED, 32), 32);
  if (withAlpha) v128.store(to, v128.load(FILTERED, 48), 48);
}

const SINK = memory.data(8);

/** It reads across the border of two texels, which may be that of two cache lines. @inline */
function touch(texel: i32, stride: i32): i64 {
  return load<i64>(texel, 4) | load<i64>(texel + stride, 4);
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
  const end = quadsEnd(), withAlpha = load<i32>(DRAW, DRAW_MODE) != OPAQUE;
  for (let quad = QUADS; quad < end; quad += QUAD_BYTES) {
    interpolate(quad, FACE_UV, 3);
    const nearness = v128.load(FOUND, 32);
    locate(f32x4.div(v128.load(FOUND), nearness), f32x4.div(v128.load(FOUND, 16), nearness));
    v128.store(quad, v128.load(LOCATED), QUAD_TEXEL);
    v128.store(quad, v128.load(LOCATED, 16), QUAD_SHARES);
  }
  prefetch();
  for (let quad = QUADS; quad < end; quad += QUAD_BYTES) {
    filter(v128.load(quad, QUAD_TEXEL), v128.load(quad, QUAD_SHARES));
    storeFiltered(quad + field, withAlpha);
  }
}

function sampleTrilinear(field: i32): void {
  for (let quad = QUADS, end = quadsEnd(); quad < end; quad += QUAD_BYTES) {
    interpolate(quad, FACE_UV, 3);
    const depth = f32x4.div(splatAt(ONE), v128.load(FOUND, 32));
    sampleMipmaps(quad, times(v128.load(FOUND), depth), times(v128.load(FOUND, 16), depth), depth);
    storeFiltered(quad + field, true);
  }
}

/** Writes a texture's components to a field of each quad. */
function sampleQuads(sampler: usize, field: i32): void {
  useSampler(sampler);
  if (load<i32>(load<usize>(sampler, SAMPLER_LEVELS), LEVEL_SMALLER) > 0) sampleTrilinear(field);
  else sampleBilinear(field);
}

function applyVertexColors(): void {
  const isTextured = hasTexture(DRAW + DRAW_TEXTURE);
  for (let quad = QUADS, end = quadsEnd(); quad < end; quad += QUAD_BYTES) {
    interpolate(quad, FACE_COLOR, 4);
    const depth = f32x4.div(splatAt(ONE), v128.load(quad, QUAD_NEARNESS));
    for (let at = 0; at < 64; at += 16) {
      const tint = f32x4.pmax(splat(0), times(v128.load(FOUND + at), depth));
      v128.store(
        quad + at,
        isTextured ? times(v128.load(quad + at, QUAD_COLOR), tint) : tint,
        QUAD_COLOR,
      );
    }
  }
}

/** Fills `QUAD_COLOR` if the draw has a pattern, and `QUAD_GLOW` if its glow has a texture. */
export function findSurface(): void {
  if (hasTexture(DRAW + DRAW_TEXTURE)) sampleQuads(DRAW + DRAW_TEXTURE, QUAD_COLOR);
  if (hasTexture(DRAW + DRAW_GLOW_TEXTURE)) sampleQuads(DRAW + DRAW_GLOW_TEXTURE, QUAD_GLOW);
  if (load<usize>(DRAW, DRAW_COLORS)) applyVertexColors();
}
