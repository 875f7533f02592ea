// Finds the spans that each triangle covers. Edges are kept in homogeneous coordinates, so a
// triangle that passes behind the eye needs no clipping, and two that share an edge leave no gap.

import {
  CLUSTER_BYTES,
  CLUSTER_CORNERS,
  CLUSTER_INDICES,
  CLUSTER_SIZE,
  CLUSTER_TRIANGLE_COUNT,
  DRAW_CLUSTERS,
  DRAW_CLUSTERS_END,
  SHOT_FACES,
  SHOT_HEIGHT,
  SHOT_NEAR,
  SHOT_SPANS,
  SHOT_WIDTH,
  SPAN_BYTES,
  SPARE_SPANS,
} from "../layout.ts";
import { beginCulling, isCulled } from "./clusters.ts";
import { DRAW, useDraw } from "./draw.ts";
import { FACE_DRAW, FACE_NORMAL, faceBytes, recordFace } from "./faces.ts";
import { candidatesAmong, CELLS, DEPTHS, ONE, PIXELS, project, ROUNDER } from "./project.ts";
import { flushQuads } from "./shade.ts";
import { addSpan, fillSpans } from "./spans.ts";
import { COVERAGE, sift } from "./tiny.ts";

/**
 * The triangle being scanned. Pixel (x, y) is within edge i if `A[i]·x + B[i]·y + C[i]` has the
 * sign of the volume. Each is three f64s.
 */
const A = memory.data(24, 16), B = memory.data(24, 16), C = memory.data(24, 16);
/** Three f64s: 1 / depth at pixel (x, y) is slope · x + rise · y + level. */
const SLOPE = memory.data(8), RISE = memory.data(8), LEVEL = memory.data(8);
const TINY = memory.data<f64>([1e-30]), HALF = memory.data<f64>([0.5]);

/** A point's x and y times its depth. @inline */
function homogeneous(point: u32, depth: f64): v128 {
  const factor = select<f64>(load<f64>(ONE), depth, depth < load<f64>(SHOT_NEAR));
  return f64x2.mul(v128.load(16 * point, PIXELS), f64x2.splat(factor));
}

/** Fills `A`, `B` and `C` for a triangle, and returns its volume, which is negative for a front. @inline */
function findEdges(i: u32, j: u32, k: u32): f64 {
  const w0 = load<f64>(8 * i, DEPTHS), w1 = load<f64>(8 * j, DEPTHS), w2 = load<f64>(8 * k, DEPTHS);
  const p0 = homogeneous(i, w0), p1 = homogeneous(j, w1), p2 = homogeneous(k, w2);
  const x0 = f64x2.extract_lane(p0, 0), y0 = f64x2.extract_lane(p0, 1);
  const x1 = f64x2.extract_lane(p1, 0), y1 = f64x2.extract_lane(p1, 1);
  const x2 = f64x2.extract_lane(p2, 0), y2 = f64x2.extract_lane(p2, 1);
  const a0 = y1 * w2 - w1 * y2, b0 = w1 * x2 - x1 * w2, c0 = x1 * y2 - y1 * x2;
  store<f64>(A, a0), store<f64>(A, y2 * w0 - w2 * y0, 8), store<f64>(A, y0 * w1 - w0 * y1, 16);
  store<f64>(B, b0), store<f64>(B, w2 * x0 - x2 * w0, 8), store<f64>(B, w0 * x1 - x0 * w1, 16);
  store<f64>(C, c0), store<f64>(C, x2 * y0 - y2 * x0, 8), store<f64>(C, x0 * y1 - y0 * x1, 16);
  return a0 * x0 + b0 * y0 + c0 * w0;
}

/** Whether a triangle lies wholly beyond one border of the image. */
function isAside(i: u32, j: u32, k: u32): bool {
  const size = f64x2(load<i32>(SHOT_WIDTH), load<i32>(SHOT_HEIGHT));
  let isShort = i32x4.splat(-1), isPast = isShort;
  for (let left = 3, corners = i | j << 8 | k << 16; left > 0; left--, corners >>= 8) {
    const depth = load<f64>(8 * (corners & 255), DEPTHS), place = homogeneous(corners & 255, depth);
    isShort = v128.and(isShort, f64x2.lt(place, f64x2.splat(0)));
    isPast = v128.and(isPast, f64x2.gt(place, f64x2.mul(size, f64x2.splat(depth))));
  }
  return v128.any_true(v128.or(isShort, isPast));
}

/** Adds the span from column `low` up to `high` of a row, which begins at pixel `line`. @inline */
function addRow(span: usize, line: i32, low: i32, high: i32, row: f64): usize {
  const base = load<f64>(RISE) * row + load<f64>(LEVEL);
  return addSpan(
    span,
    line,
    low,
    high,
    load<f64>(SLOPE),
    base,
  );
}

/** Adds the spans of a tiny triangle, whose bounds begin at `cell`. @inline */
function scanTiny(span: usize, cell: i32, coverage: i32): usize {
  const x = cell & 0xffff, y = cell >> 16, stride = load<i32>(SHOT_WIDTH);
  const line = y * stride,
    below = line + select<i32>(stride, 0, coverage > 3);
  span = addRow(span, line, x + 1 - (coverage & 1), x + 1 + (coverage >> 1 & 1), y);
  return addRow(span, below, x + 1 - (coverage >> 2 & 1), x + 1 + (coverage >> 3), y + 1);
}

/** The first two of three f64s. A single load would wait for their separate stores. @inline */
function firstTwo(at: usize): v128 {
  return f64x2(load<f64>(at), load<f64>(at, 8));
}

/** Adds the spans of any triangle, within the bounds from cell `least` up to `most`. */
function scanRows(span: usize, least: v128, most: v128, volume: f64): usize {
  const start = f64x2.convert_low_i32x4_s(i32x4.extend_low_i16x8_u(least));
  const end = f64x2.convert_low_i32x4_s(i32x4.extend_low_i16x8_u(most));
  const lefts = f64x2.shuffle(start, start, 0, 0), rights = f64x2.shuffle(end, end, 0, 0);
  // Each edge crosses row y at column `k = lean · y + at`: edges 0 and 1 in one pair of lanes, edge 2
  // in another. A level edge counts as one that leans very slightly.
  const one = v128.load64_splat(ONE),
    tiny = v128.load64_splat(TINY),
    half = v128.load64_splat(HALF);
  const r01 = f64x2.div(one, f64x2.sub(tiny, firstTwo(A)));
  const r2 = f64x2.div(one, f64x2.sub(tiny, v128.load64_splat(A, 16)));
  const lean01 = f64x2.mul(firstTwo(B), r01), lean2 = f64x2.mul(v128.load64_splat(B, 16), r2);
  const at01 = f64x2.add(f64x2.mul(firstTwo(C), r01), half);
  const at2 = f64x2.add(f64x2.mul(v128.load64_splat(C, 16), r2), half);
  // All ones for an edge that bounds a row on the left. That is a NaN, which `pmin` passes over.
  const isLeft01 = f64x2.lt(f64x2.mul(r01, f64x2.splat(volume)), f64x2.splat(0));
  const isLeft2 = f64x2.lt(f64x2.mul(r2, f64x2.splat(volume)), f64x2.splat(0));
  const stride = load<i32>(SHOT_WIDTH), stop = stride * i16x8.extract_lane_u(most, 1);
  let row = f64x2.shuffle(start, start, 1, 1);
  for (let line = stride * i16x8.extract_lane_u(least, 1); line < stop; line += stride) {
    const k01 = f64x2.add(f64x2.mul(lean01, row), at01), k2 = f64x2.add(f64x2.mul(lean2, row), at2);
    const lows = f64x2.pmax(f64x2.pmax(lefts, v128.and(k01, isLeft01)), v128.and(k2, isLeft2));
    const highs = f64x2.pmin(f64x2.pmin(rights, v128.or(k01, isLeft01)), v128.or(k2, isLeft2));
    const low = f64x2.pmin(rights, f64x2.pmax(lows, f64x2.shuffle(lows, lows, 1, 1)));
    const high = f64x2.pmax(lefts, f64x2.pmin(highs, f64x2.shuffle(highs, highs, 1, 1)));
    const columns = f64x2.add(f64x2.shuffle(low, high, 0, 2), v128.load64_splat(ROUNDER));
    const first = i32x4.extract_lane(columns, 0), last = i32x4.extract_lane(columns, 2);
    span = addRow(span, line, first, last, f64x2.extract_lane(row, 0));
    row = f64x2.add(row, v128.load64_splat(ONE));
  }
  return span;
}

/** @inline */
function sumAt(at: usize): f64 {
  return load<f64>(at) + load<f64>(at, 8) + load<f64>(at, 16);
}

/** One vector of the plane that `recordFace` takes. @inline */
function termOf(sum: usize, edges: usize, inverse: f64): v128 {
  const low = f32x4.demote_f64x2_zero(f64x2(load<f64>(sum), load<f64>(edges, 8) * inverse));
  return f32x4.replace_lane(low, 2, f32(load<f64>(edges, 16) * inverse));
}

/**
 * Adds the spans of a cluster's triangles at `span`, and returns where they end. Each triangle that
 * covers a sensor becomes a face.
 */
function scan(draw: usize, cluster: usize, side: f64, span: usize): usize {
  const first = load<usize>(cluster, CLUSTER_CORNERS), bytes = faceBytes();
  const candidates = candidatesAmong(first, load<i32>(cluster, CLUSTER_TRIANGLE_COUNT));
  for (let waiting = sift(candidates, first, side); waiting != 0; waiting &= waiting - 1) {
    const t = usize(ctz(waiting)), corners = load<u32>(first + 4 * t);
    const i = corners & 255, j = corners >> 8 & 255, k = corners >> 16;
    const volume = findEdges(i, j, k), inverse = load<f64>(ONE) / volume;
    if (volume * side > 0 || volume == 0) continue;
    store<f64>(SLOPE, sumAt(A) * inverse), store<f64>(RISE, sumAt(B) * inverse);
    store<f64>(LEVEL, sumAt(C) * inverse);

    const cell0 = v128.load32_zero(4 * i, CELLS), cell1 = v128.load32_zero(4 * j, CELLS);
    const cell2 = v128.load32_zero(4 * k, CELLS), coverage = load<u8>(t, COVERAGE);
    let least = i16x8.min_u(cell0, i16x8.min_u(cell1, cell2));
    let most = i16x8.max_u(cell0, i16x8.max_u(cell1, cell2));
    if (i32x4.extract_lane(most, 0) < 0) {
      if (isAside(i, j, k)) continue;
      least = i32x4.splat(0),
        most = i32x4.splat(load<i32>(SHOT_WIDTH) | load<i32>(SHOT_HEIGHT) << 16);
    }
    const firstSpan = span;
    if (coverage) span = scanTiny(span, i32x4.extract_lane(least, 0), coverage);
    else span = scanRows(span, least, most, volume);
    if (span == firstSpan) continue;

    const face = load<usize>(SHOT_FACES);
    store<usize>(SHOT_FACES, face + bytes);
    store<usize>(face, draw, FACE_DRAW);
    if (bytes > FACE_NORMAL) {
      const indices = load<usize>(cluster, CLUSTER_INDICES) + 12 * t;
      const across = termOf(SLOPE, A, inverse), down = termOf(RISE, B, inverse);
      recordFace(face, indices, volume < 0 ? 1 : -1, across, down, termOf(LEVEL, C, inverse));
    }
    if (span >= load<usize>(SHOT_SPANS) + SPARE_SPANS * SPAN_BYTES) span = fillSpans(span);
  }
  return span;
}

/** Whether there is room for the faces of one more cluster, once memory has grown if need be. */
function reserveFaces(): bool {
  const end = u64(load<usize>(SHOT_FACES)) + u64(CLUSTER_SIZE * faceBytes());
  return end >> 16 < u64(memory.size()) || memory.grow(16) >= 0;
}

/**
 * Paints a draw wherever it is nearer than what is there. `side` is 1 for the triangles' fronts, −1
 * for their backs, 0 for both. It returns false if memory ran out.
 */
export function paint(draw: usize, side: f64): bool {
  useDraw(draw);
  beginCulling();
  const end = load<usize>(DRAW, DRAW_CLUSTERS_END);
  let span = load<usize>(SHOT_SPANS), cluster = load<usize>(DRAW, DRAW_CLUSTERS);
  for (; cluster < end; cluster += CLUSTER_BYTES) {
    if (isCulled(cluster, side > 0)) continue;
    if (!reserveFaces()) break;
    project(cluster);
    span = scan(draw, cluster, side, span);
  }
  fillSpans(span);
  flushQuads();
  return cluster == end;
}
