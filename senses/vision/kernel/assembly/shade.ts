// What becomes of a batch of quads: it is coloured, cut out, or laid over what is behind it.

import {
  DRAW_ALPHA_TEXTURE,
  DRAW_COLOR,
  DRAW_CUTOFF,
  DRAW_GLOW,
  DRAW_GLOW_TEXTURE,
  DRAW_LABEL,
  DRAW_MODE,
  DRAW_TEXTURE,
  MASK,
  SHOT_COLOR,
  SHOT_DEPTH,
  SHOT_LABEL,
  SHOT_NEARNESS,
  SHOT_OWNER,
  SHOT_WANTS_COLOR,
} from "../layout.ts";
import { DRAW } from "./draw.ts";
import { findLight, isEvenlyLit } from "./light.ts";
import {
  clearQuads,
  forgetPlane,
  QUAD_BYTES,
  QUAD_COLOR,
  QUAD_END,
  QUAD_FACES,
  QUAD_GLOW,
  QUAD_LIGHT,
  QUAD_MASK,
  QUAD_NEARNESS,
  QUAD_SENSOR,
  QUADS,
  quadsEnd,
} from "./quads.ts";
import { blend, toPixels } from "./srgb.ts";
import { findSurface, hasTexture, varies } from "./surface.ts";
import { clamp, ONE, plus, splat, splatAt, storeMasked, times } from "./vector.ts";

/** One component of the surface's own colour, where 3 is its opacity. @inline */
function colorOf(quad: usize, component: usize, isPatterned: bool): v128 {
  const color = splatAt(DRAW + DRAW_COLOR + 4 * component);
  return isPatterned ? times(color, v128.load(quad + 16 * component, QUAD_COLOR)) : color;
}

/** One component of the light that leaves the surface. @inline */
function radiance(quad: usize, component: usize, isPatterned: bool, isGlowTextured: bool): v128 {
  const at = quad + 16 * component, glow = splatAt(DRAW + DRAW_GLOW + 4 * component);
  const reflected = times(colorOf(quad, component, isPatterned), v128.load(at, QUAD_LIGHT));
  return plus(reflected, isGlowTextured ? times(glow, v128.load(at, QUAD_GLOW)) : glow);
}

/** @inline */
function pixelsOf(quad: usize, isPatterned: bool, isGlowTextured: bool): v128 {
  return toPixels(
    radiance(quad, 0, isPatterned, isGlowTextured),
    radiance(quad, 1, isPatterned, isGlowTextured),
    radiance(quad, 2, isPatterned, isGlowTextured),
  );
}

/** Where a quad lies in one of the shot's arrays. @inline */
function placeIn(array: usize, quad: usize): usize {
  return load<usize>(array) + 4 * load<usize>(quad, QUAD_SENSOR);
}

function cutOut(): void {
  for (let quad = QUADS, end = quadsEnd(); quad < end; quad += QUAD_BYTES) {
    const nearness = v128.load(quad, QUAD_NEARNESS), at = placeIn(SHOT_NEARNESS, quad);
    const isSolid = f32x4.ge(
      colorOf(quad, 3, varies(DRAW_ALPHA_TEXTURE)),
      splatAt(DRAW + DRAW_CUTOFF),
    );
    // An earlier quad of this batch may have come in front.
    const isNearest = v128.and(v128.load(quad, QUAD_MASK), f32x4.ge(nearness, v128.load(at)));
    const wins = v128.and(isSolid, isNearest);
    storeMasked(at, nearness, wins);
    storeMasked(placeIn(SHOT_OWNER, quad), v128.load(quad, QUAD_FACES), wins);
  }
}

function layOver(): void {
  const wantsColor = load<i32>(SHOT_WANTS_COLOR) != 0;
  const isPatterned = varies(DRAW_TEXTURE), isGlowTextured = hasTexture(DRAW + DRAW_GLOW_TEXTURE);
  if (wantsColor) findLight();
  for (let quad = QUADS, end = quadsEnd(); quad < end; quad += QUAD_BYTES) {
    const opacity = clamp(colorOf(quad, 3, varies(DRAW_ALPHA_TEXTURE)), splat(0), splatAt(ONE));
    const isSeen = v128.and(v128.load(quad, QUAD_MASK), f32x4.gt(opacity, splat(0)));
    const depth = f32x4.div(splatAt(ONE), v128.load(quad, QUAD_NEARNESS));
    const isNearest = v128.and(isSeen, f32x4.lt(depth, v128.load(placeIn(SHOT_DEPTH, quad))));
    storeMasked(placeIn(SHOT_DEPTH, quad), depth, isNearest);
    storeMasked(placeIn(SHOT_LABEL, quad), splatAt(DRAW + DRAW_LABEL), isNearest);
    if (!wantsColor) continue;
    const at = placeIn(SHOT_COLOR, quad), pixels = pixelsOf(quad, isPatterned, isGlowTextured);
    storeMasked(at, blend(v128.load(at), pixels, opacity), isSeen);
  }
}

/** Finishes the batch of a cut-out or translucent draw that is being painted. */
export function flushQuads(): void {
  if (quadsEnd() == QUADS) return;
  forgetPlane();
  const isCutOut = load<i32>(DRAW, DRAW_MODE) == MASK;
  findSurface(!isCutOut, true);
  if (isCutOut) cutOut();
  else layOver();
  clearQuads();
}

/** Whether each flat face of the draw has one colour all over. */
export function hasEvenFaces(): bool {
  return !varies(DRAW_TEXTURE) && !hasTexture(DRAW + DRAW_GLOW_TEXTURE) && isEvenlyLit();
}

/** Colours the batch, whose faces are the nearest solid ones. */
export function shadeQuads(): void {
  forgetPlane();
  findSurface(true, false);
  findLight();
  const isPatterned = varies(DRAW_TEXTURE), isGlowTextured = hasTexture(DRAW + DRAW_GLOW_TEXTURE);
  for (let quad = QUADS, end = quadsEnd(); quad < end; quad += QUAD_BYTES) {
    const pixels = pixelsOf(quad, isPatterned, isGlowTextured);
    const last = load<usize>(SHOT_COLOR) + 4 * load<usize>(quad, QUAD_END) - 16;
    let at = placeIn(SHOT_COLOR, quad);
    for (; at < last; at += 16) v128.store(at, pixels);
    storeMasked(at, pixels, v128.load(quad, QUAD_MASK));
  }
  clearQuads();
}
