// What becomes of a batch of quads: it is cut out, coloured, or laid over what is behind it.

import {
  DRAW_CUTOFF,
  DRAW_LABEL,
  DRAW_MODE,
  MASK,
  SHOT_COLOR,
  SHOT_DEPTH,
  SHOT_LABEL,
  SHOT_NEARNESS,
  SHOT_OWNER,
  SHOT_WANTS_COLOR,
} from "../layout.ts";
import { findLight } from "./light.ts";
import {
  clearQuads,
  QUAD_BYTES,
  QUAD_COLOR,
  QUAD_FACES,
  QUAD_GLOW,
  QUAD_LIGHT,
  QUAD_MASK,
  QUAD_NEARNESS,
  QUAD_PIXEL,
  QUAD_SENSOR,
  QUADS,
  quadsEnd,
} from "./quads.ts";
import { blend, toPixels } from "./srgb.ts";
import { findSurface } from "./surface.ts";
import { clamp, plus, splat, splatAt, storeMasked, times } from "./vector.ts";

const QUAD_OPACITY = QUAD_COLOR + 48;

/** One component of the light that leaves, where `at` is a quad's address plus 16 for each. @inline */
function radiance(at: usize): v128 {
  return plus(
    times(v128.load(at, QUAD_COLOR), v128.load(at, QUAD_LIGHT)),
    v128.load(at, QUAD_GLOW),
  );
}

function findPixels(draw: usize): void {
  findLight(draw);
  for (let quad = QUADS, end = quadsEnd; quad < end; quad += QUAD_BYTES) {
    v128.store(
      quad,
      toPixels(radiance(quad), radiance(quad + 16), radiance(quad + 32)),
      QUAD_PIXEL,
    );
  }
}

/** Where a quad lies in one of the shot's arrays. @inline */
function placeIn(array: usize, quad: usize): usize {
  return load<usize>(array) + 4 * load<usize>(quad, QUAD_SENSOR);
}

function cutOut(draw: usize): void {
  for (let quad = QUADS, end = quadsEnd; quad < end; quad += QUAD_BYTES) {
    const nearness = v128.load(quad, QUAD_NEARNESS), at = placeIn(SHOT_NEARNESS, quad);
    const isSolid = f32x4.ge(v128.load(quad, QUAD_OPACITY), splatAt(draw + DRAW_CUTOFF));
    // An earlier quad of this batch may have come in front.
    const isNearest = v128.and(v128.load(quad, QUAD_MASK), f32x4.ge(nearness, v128.load(at)));
    const wins = v128.and(isSolid, isNearest);
    storeMasked(at, nearness, wins);
    storeMasked(placeIn(SHOT_OWNER, quad), v128.load(quad, QUAD_FACES), wins);
  }
}

function layOver(draw: usize): void {
  const wantsColor = load<i32>(SHOT_WANTS_COLOR) != 0;
  if (wantsColor) findPixels(draw);
  for (let quad = QUADS, end = quadsEnd; quad < end; quad += QUAD_BYTES) {
    const opacity = clamp(v128.load(quad, QUAD_OPACITY), splat(0), splat(1));
    const isSeen = v128.and(v128.load(quad, QUAD_MASK), f32x4.gt(opacity, splat(0)));
    const depth = f32x4.div(splat(1), v128.load(quad, QUAD_NEARNESS));
    const isNearest = v128.and(isSeen, f32x4.lt(depth, v128.load(placeIn(SHOT_DEPTH, quad))));
    storeMasked(placeIn(SHOT_DEPTH, quad), depth, isNearest);
    storeMasked(placeIn(SHOT_LABEL, quad), splatAt(draw + DRAW_LABEL), isNearest);
    if (!wantsColor) continue;
    const at = placeIn(SHOT_COLOR, quad);
    storeMasked(at, blend(v128.load(at), v128.load(quad, QUAD_PIXEL), opacity), isSeen);
  }
}

/** Finishes the batch of a cut-out or translucent draw that is being painted. */
export function flushQuads(draw: usize): void {
  if (quadsEnd == QUADS) return;
  findSurface(draw);
  if (load<i32>(draw, DRAW_MODE) == MASK) cutOut(draw);
  else layOver(draw);
  clearQuads();
}

/** Colours the batch, whose faces are the nearest solid ones. */
export function shadeQuads(draw: usize): void {
  findSurface(draw);
  findPixels(draw);
  for (let quad = QUADS, end = quadsEnd; quad < end; quad += QUAD_BYTES) {
    storeMasked(placeIn(SHOT_COLOR, quad), v128.load(quad, QUAD_PIXEL), v128.load(quad, QUAD_MASK));
  }
  clearQuads();
}
