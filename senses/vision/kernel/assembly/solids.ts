// The passes over all sensors: before the solid draws are painted, and after.

import {
  DRAW_BYTES,
  DRAW_LABEL,
  DRAW_QUEUE,
  QUEUE_BYTES,
  SHOT_COLOR,
  SHOT_DEPTH,
  SHOT_FAR,
  SHOT_LABEL,
  SHOT_NEARNESS,
  SHOT_OWNER,
  SHOT_QUEUE,
  SHOT_SENSORS,
  SHOT_SKY,
} from "../layout.ts";
import { FACE_DRAW } from "./faces.ts";
import { addQuad } from "./quads.ts";
import { shadeQuads } from "./shade.ts";
import { toPixels } from "./srgb.ts";
import { splat, splatAt } from "./vector.ts";

/** Makes every sensor see the sky. */
export function clear(): void {
  const nearness = load<usize>(SHOT_NEARNESS), end = load<usize>(SHOT_SENSORS) * 4;
  const least = splat(f32(1 / load<f64>(SHOT_FAR)));
  for (let at: usize = 0; at < end; at += 16) v128.store(nearness + at, least);
  memory.fill(load<usize>(SHOT_OWNER), 0, end + 16);
}

/** The draws of the four faces whose addresses are at `owners`. @inline */
function drawsAt(owners: usize): v128 {
  let draws = v128.load32_zero(load<usize>(owners), FACE_DRAW);
  draws = v128.load32_lane(load<usize>(owners, 4), draws, 1, FACE_DRAW);
  draws = v128.load32_lane(load<usize>(owners, 8), draws, 2, FACE_DRAW);
  return v128.load32_lane(load<usize>(owners, 12), draws, 3, FACE_DRAW);
}

/** An entry of a draw's queue: the next entry; and 16 times a quad's number, plus a bit for each lane. */
const ENTRY_NEXT = 0, ENTRY_QUAD = 4;

/** Paints the sky, and puts each quad in the queue of each draw that it sees. */
function enqueueQuads(): void {
  const owner = load<usize>(SHOT_OWNER), color = load<usize>(SHOT_COLOR);
  const sky = toPixels(splatAt(SHOT_SKY), splatAt(SHOT_SKY + 4), splatAt(SHOT_SKY + 8));
  let entry = load<usize>(SHOT_QUEUE);
  for (let at: usize = 0, end = load<usize>(SHOT_SENSORS) * 4; at < end; at += 16) {
    v128.store(color + at, sky);
    if (!v128.any_true(v128.load(owner + at))) continue;
    const draws = drawsAt(owner + at);
    let left = i32x4.bitmask(i32x4.ne(draws, i32x4.splat(0)));
    do {
      const draw = load<usize>(load<usize>(owner + at + 4 * ctz(left)), FACE_DRAW);
      const lanes = i32x4.bitmask(i32x4.eq(draws, i32x4.splat(i32(draw))));
      store<usize>(entry, load<usize>(draw, DRAW_QUEUE), ENTRY_NEXT);
      store<usize>(entry, at | lanes, ENTRY_QUAD);
      store<usize>(draw, entry, DRAW_QUEUE);
      entry += QUEUE_BYTES;
      left ^= lanes;
    } while (left);
  }
}

function shadeQueue(draw: usize): void {
  const owner = load<usize>(SHOT_OWNER), nearness = load<usize>(SHOT_NEARNESS);
  const bits = i32x4(1, 2, 4, 8);
  for (let entry = load<usize>(draw, DRAW_QUEUE); entry;) {
    const word = load<i32>(entry, ENTRY_QUAD), at = word & ~15;
    const mask = i32x4.eq(v128.and(i32x4.splat(word), bits), bits);
    const faces = v128.bitselect(v128.load(owner + at), splatAt(owner + at + 4 * ctz(word)), mask);
    entry = load<usize>(entry, ENTRY_NEXT);
    if (addQuad(at >> 2, mask, faces, v128.load(nearness + at)) || !entry) shadeQuads(draw);
  }
}

/** Colours every sensor by the sky or its face, which is of a draw from `first` up to `end`. */
export function shadeSolids(first: usize, end: usize): void {
  enqueueQuads();
  for (let draw = first; draw < end; draw += DRAW_BYTES) shadeQueue(draw);
}

/** Gives every sensor the depth and the label of its face. */
export function measureSolids(): void {
  const owner = load<usize>(SHOT_OWNER), nearness = load<usize>(SHOT_NEARNESS);
  const depth = load<usize>(SHOT_DEPTH), label = load<usize>(SHOT_LABEL);
  for (let at: usize = 0, end = load<usize>(SHOT_SENSORS) * 4; at < end; at += 16) {
    const isSky = i32x4.eq(v128.load(owner + at), i32x4.splat(0));
    v128.store(depth + at, f32x4.div(splat(1), v128.andnot(v128.load(nearness + at), isSky)));
    let labels = splat(0);
    if (!i32x4.all_true(isSky)) {
      const draws = drawsAt(owner + at);
      labels = v128.load32_lane(i32x4.extract_lane(draws, 0), labels, 0, DRAW_LABEL);
      labels = v128.load32_lane(i32x4.extract_lane(draws, 1), labels, 1, DRAW_LABEL);
      labels = v128.load32_lane(i32x4.extract_lane(draws, 2), labels, 2, DRAW_LABEL);
      labels = v128.load32_lane(i32x4.extract_lane(draws, 3), labels, 3, DRAW_LABEL);
    }
    v128.store(label + at, labels);
  }
}
