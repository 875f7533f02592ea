// The passes over all sensors: before the solid draws are painted, and after.

import {
  DRAW_BYTES,
  DRAW_COLORS,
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
import { useDraw } from "./draw.ts";
import { FACE_DRAW, FACE_IS_FLAT } from "./faces.ts";
import { isEvenlyLit } from "./light.ts";
import { addQuad } from "./quads.ts";
import { hasEvenFaces, shadeQuads } from "./shade.ts";
import { toPixels } from "./srgb.ts";
import { isSame, isUniform, splat, splatAt } from "./vector.ts";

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

/**
 * An entry of a draw's queue is a run of quads that see the same faces. It is four i32s: the next
 * entry, its first sensor, the one past its last, and a bit for each lane that is the draw's.
 */
const ENTRY_NEXT = 0, ENTRY_FIRST = 4, ENTRY_END = 8, ENTRY_LANES = 12;
const LANE_BITS = memory.data<i32>([1, 2, 4, 8], 16);

/** Puts an entry at the head of a draw's queue, and returns where the next entry goes. @inline */
function enqueue(entry: usize, draw: usize, first: i32, end: i32, lanes: i32): usize {
  store<usize>(entry, load<usize>(draw, DRAW_QUEUE), ENTRY_NEXT);
  store<i32>(entry, first, ENTRY_FIRST), store<i32>(entry, end, ENTRY_END);
  store<i32>(entry, lanes, ENTRY_LANES);
  store<usize>(draw, entry, DRAW_QUEUE);
  return entry + QUEUE_BYTES;
}

/** Paints the sky, and puts each run of quads in the queue of each draw that it sees. */
function enqueueQuads(): void {
  const owner = load<usize>(SHOT_OWNER), color = load<usize>(SHOT_COLOR);
  const sky = toPixels(splatAt(SHOT_SKY), splatAt(SHOT_SKY + 4), splatAt(SHOT_SKY + 8));
  let entry = load<usize>(SHOT_QUEUE);
  for (let s = 0, sensors = load<i32>(SHOT_SENSORS); s < sensors;) {
    const first = s, faces = v128.load(owner + 4 * s);
    do {
      v128.store(color + 4 * s, sky);
      s += 4;
    } while (s < sensors && isSame(faces, v128.load(owner + 4 * s)));
    const draws = drawsAt(owner + 4 * first);
    for (let left = i32x4.bitmask(i32x4.ne(draws, i32x4.splat(0))); left;) {
      const draw = load<usize>(load<usize>(owner + 4 * (first + ctz(left))), FACE_DRAW);
      const lanes = i32x4.bitmask(i32x4.eq(draws, i32x4.splat(i32(draw))));
      entry = enqueue(entry, draw, first, s, lanes);
      left ^= lanes;
    }
  }
}

function shadeQueue(draw: usize): void {
  useDraw(draw);
  const isEven = hasEvenFaces(), needsDepth = !isEvenlyLit() || load<usize>(draw, DRAW_COLORS) != 0;
  for (let entry = load<usize>(draw, DRAW_QUEUE); entry; entry = load<usize>(entry, ENTRY_NEXT)) {
    const first = load<i32>(entry, ENTRY_FIRST), end = load<i32>(entry, ENTRY_END);
    const lanes = load<i32>(entry, ENTRY_LANES), owners = load<usize>(SHOT_OWNER) + 4 * first;
    const mask = i32x4.eq(v128.and(i32x4.splat(lanes), v128.load(LANE_BITS)), v128.load(LANE_BITS));
    const faces = v128.bitselect(v128.load(owners), splatAt(owners + 4 * ctz(lanes)), mask);
    // On a face of one colour, the first quad stands for the whole run.
    const isFlat = lanes == 15 && isUniform(faces) &&
      load<i32>(load<usize>(owners), FACE_IS_FLAT) != 0;
    const step = isEven && isFlat ? end - first : 4;
    for (let s = first; s < end; s += step) {
      const nearness = needsDepth ? v128.load(load<usize>(SHOT_NEARNESS) + 4 * s) : splat(1);
      if (addQuad(s, s + step, mask, faces, nearness)) shadeQuads();
    }
  }
  shadeQuads();
}

/** Colours every sensor by the sky or its face, which is of a draw from `first` up to `end`. */
export function shadeSolids(first: usize, end: usize): void {
  enqueueQuads();
  for (let draw = first; draw < end; draw += DRAW_BYTES) {
    if (load<usize>(draw, DRAW_QUEUE)) shadeQueue(draw);
  }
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
