// A surface's own colour, opacity and glow at each pixel of the batch.

import {
  DRAW_COLOR,
  DRAW_COLORS,
  DRAW_GLOW,
  DRAW_GLOW_TEXTURE,
  DRAW_TEXTURE,
  DRAW_UVS,
  FULL,
  SAMPLER_LEVELS,
} from "../layout.ts";
import { FACE_COLOR, FACE_UV } from "./faces.ts";
import {
  interpolate,
  QUAD_BYTES,
  QUAD_COLOR,
  QUAD_GLOW,
  QUAD_NEARNESS,
  QUAD_UV,
  QUADS,
  quadsEnd,
} from "./quads.ts";
import { sampleQuads } from "./texture.ts";
import { splat, splatAt, times } from "./vector.ts";

/** Sets a field of each quad to the colour at an address, times a texture if there is one. */
function fillField(field: usize, color: usize, sampler: usize): void {
  const red = splatAt(color), green = splatAt(color + 4), blue = splatAt(color + 8);
  const alpha = splatAt(color + 12), end = quadsEnd + field;
  if (!load<usize>(sampler, SAMPLER_LEVELS)) {
    for (let at = QUADS + field; at < end; at += QUAD_BYTES) {
      v128.store(at, red), v128.store(at, green, 16);
      v128.store(at, blue, 32), v128.store(at, alpha, 48);
    }
    return;
  }
  sampleQuads(sampler, field);
  const unit = splat(1 / f32(FULL));
  for (let at = QUADS + field; at < end; at += QUAD_BYTES) {
    v128.store(at, times(times(v128.load(at), unit), red));
    v128.store(at, times(times(v128.load(at, 16), unit), green), 16);
    v128.store(at, times(times(v128.load(at, 32), unit), blue), 32);
    v128.store(at, times(times(v128.load(at, 48), unit), alpha), 48);
  }
}

/** Fills `QUAD_COLOR` and `QUAD_GLOW`. */
export function findSurface(draw: usize): void {
  if (load<usize>(draw, DRAW_UVS)) interpolate(FACE_UV, QUAD_UV, 3);
  fillField(QUAD_COLOR, draw + DRAW_COLOR, draw + DRAW_TEXTURE);
  fillField(QUAD_GLOW, draw + DRAW_GLOW, draw + DRAW_GLOW_TEXTURE);
  if (!load<usize>(draw, DRAW_COLORS)) return;
  // The texture coordinates are done with, so the vertex colours take their place.
  interpolate(FACE_COLOR, QUAD_UV, 4);
  for (let quad = QUADS, end = quadsEnd; quad < end; quad += QUAD_BYTES) {
    const nearness = v128.load(quad, QUAD_NEARNESS);
    for (let at = quad; at < quad + 64; at += 16) {
      const tint = f32x4.pmax(splat(0), f32x4.div(v128.load(at, QUAD_UV), nearness));
      v128.store(at, times(v128.load(at, QUAD_COLOR), tint), QUAD_COLOR);
    }
  }
}
