// Finds the spans that each triangle covers. Edges are kept in homogeneous coordinates, so a
// triangle that passes behind the eye needs no clipping, and two that share an edge leave no gap.

import {
  CLUSTER_BYTES,
  CLUSTER_CORNERS,
  CLUSTER_INDICES,
  CLUSTER_SIZE,
  DRAW_CLUSTERS,
  DRAW_CLUSTERS_END,
  SHOT_BEFORE,
  SHOT_FACES,
  SHOT_HEIGHT,
  SHOT_SPANS,
  SHOT_WIDTH,
  SPAN_BYTES,
  SPARE_SPANS,
} from "../layout.ts";
import { beginCulling, isCulled } from "./clusters.ts";
import { FACE_DRAW, FACE_NORMAL, faceBytesOf, recordFace } from "./faces.ts";
import { candidatesIn, CELLS, DEPTHS, project, ROUNDER, XS, YS } from "./project.ts";
import { flushQuads } from "./shade.ts";
import { fillSpans, SPAN_BASE, SPAN_FACE, SPAN_FIRST, SPAN_LAST, SPAN_SLOPE } from "./spans.ts";

/** Whether a triangle, given as in `scan`, lies wholly beyond one border along an axis. @inline */
function isAside(u0: f64, u1: f64, u2: f64, w0: f64, w1: f64, w2: f64, size: f64): bool {
  return u0 < 0 && u1 < 0 && u2 < 0 || u0 > size * w0 && u1 > size * w1 && u2 > size * w2;
}

/**
 * Adds the spans of a cluster's triangles at `span`, and returns where they end. Each triangle that
 * covers a sensor becomes a face.
 */
function scan(draw: usize, cluster: usize, side: f64, faceBytes: i32, span: usize): usize {
  const zero = f64x2.splat(0), one = f64x2.splat(1), half = f64x2.splat(0.5);
  const rounder = f64x2.splat(ROUNDER), width = load<i32>(SHOT_WIDTH), stride = 4 * width;
  for (let waiting = candidatesIn(cluster); waiting != 0; waiting &= waiting - 1) {
    const t = usize(ctz(waiting)), corners = load<usize>(cluster, CLUSTER_CORNERS) + 4 * t;
    const i: usize = load<u8>(corners), j: usize = load<u8>(corners, 1);
    const k: usize = load<u8>(corners, 2);
    const x0 = load<f64>(8 * i, XS), y0 = load<f64>(8 * i, YS), w0 = load<f64>(8 * i, DEPTHS);
    const x1 = load<f64>(8 * j, XS), y1 = load<f64>(8 * j, YS), w1 = load<f64>(8 * j, DEPTHS);
    const x2 = load<f64>(8 * k, XS), y2 = load<f64>(8 * k, YS), w2 = load<f64>(8 * k, DEPTHS);
    // Pixel (x, y) is within an edge if a·x + b·y + c has the sign of the volume.
    const a0 = y1 * w2 - w1 * y2, b0 = w1 * x2 - x1 * w2, c0 = x1 * y2 - y1 * x2;
    const volume = a0 * x0 + b0 * y0 + c0 * w0;
    if (volume * side > 0 || volume == 0) continue;
    const a1 = y2 * w0 - w2 * y0, b1 = w2 * x0 - x2 * w0, c1 = x2 * y0 - y2 * x0;
    const a2 = y0 * w1 - w0 * y1, b2 = w0 * x1 - x0 * w1, c2 = x0 * y1 - y0 * x1;

    const cell0 = v128.load32_zero(4 * i, CELLS), cell1 = v128.load32_zero(4 * j, CELLS);
    const cell2 = v128.load32_zero(4 * k, CELLS);
    let least = i16x8.min_u(cell0, i16x8.min_u(cell1, cell2));
    let most = i16x8.max_u(cell0, i16x8.max_u(cell1, cell2));
    if (i32x4.extract_lane(most, 0) < 0) {
      const height = load<i32>(SHOT_HEIGHT);
      if (isAside(x0, x1, x2, w0, w1, w2, width) || isAside(y0, y1, y2, w0, w1, w2, height)) {
        continue;
      }
      least = zero, most = i32x4.splat(width | height << 16);
    }
    const start = f64x2.convert_low_i32x4_s(i32x4.extend_low_i16x8_u(least));
    const end = f64x2.convert_low_i32x4_s(i32x4.extend_low_i16x8_u(most));
    const lefts = f64x2.shuffle(start, start, 0, 0), rights = f64x2.shuffle(end, end, 0, 0);
    const top: i32 = i16x8.extract_lane_u(least, 1), bottom: i32 = i16x8.extract_lane_u(most, 1);

    // Each edge crosses row y at column `k = lean · y + at`: edges 0 and 1 in one pair of lanes, edge 2
    // in another. A level edge counts as one that leans very slightly.
    const tiny = f64x2.splat(1e-30), volumes = f64x2.splat(volume);
    const r01 = f64x2.div(one, f64x2.sub(tiny, f64x2(a0, a1)));
    const r2 = f64x2.div(one, f64x2.sub(tiny, f64x2.splat(a2)));
    const lean01 = f64x2.mul(f64x2(b0, b1), r01), lean2 = f64x2.mul(f64x2.splat(b2), r2);
    const at01 = f64x2.add(f64x2.mul(f64x2(c0, c1), r01), half);
    const at2 = f64x2.add(f64x2.mul(f64x2.splat(c2), r2), half);
    // All ones for an edge that bounds a row on the left. That is a NaN, which `pmin` passes over.
    const isLeft01 = f64x2.lt(f64x2.mul(r01, volumes), zero);
    const isLeft2 = f64x2.lt(f64x2.mul(r2, volumes), zero);
    const inverse = 1 / volume, slope = (a0 + a1 + a2) * inverse;
    const rise = (b0 + b1 + b2) * inverse, level = (c0 + c1 + c2) * inverse;
    const firstSpan = span, face = load<usize>(SHOT_FACES), before = load<usize>(SHOT_BEFORE);
    let row = f64x2.shuffle(start, start, 1, 1);
    for (let line = before + top * stride, stop = before + bottom * stride; line < stop;) {
      const k01 = f64x2.add(f64x2.mul(lean01, row), at01);
      const k2 = f64x2.add(f64x2.mul(lean2, row), at2);
      const lows = f64x2.pmax(f64x2.pmax(lefts, v128.and(k01, isLeft01)), v128.and(k2, isLeft2));
      const highs = f64x2.pmin(f64x2.pmin(rights, v128.or(k01, isLeft01)), v128.or(k2, isLeft2));
      const low = f64x2.pmin(rights, f64x2.pmax(lows, f64x2.shuffle(lows, lows, 1, 1)));
      const high = f64x2.pmax(lefts, f64x2.pmin(highs, f64x2.shuffle(highs, highs, 1, 1)));
      const first = load<i32>(line + 4 * i32x4.extract_lane(f64x2.add(low, rounder), 0));
      const last = load<i32>(line + 4 * i32x4.extract_lane(f64x2.add(high, rounder), 0));
      store<i32>(span, first, SPAN_FIRST), store<i32>(span, last, SPAN_LAST);
      store<usize>(span, face, SPAN_FACE), store<f64>(span, slope, SPAN_SLOPE);
      store<f64>(span, rise * f64x2.extract_lane(row, 0) + level, SPAN_BASE);
      // An empty span is written over, which is quicker than a missed branch.
      span += (first - last) >> 31 & SPAN_BYTES;
      row = f64x2.add(row, one), line += stride;
    }
    if (span == firstSpan) continue;

    store<usize>(SHOT_FACES, face + faceBytes);
    store<usize>(face, draw, FACE_DRAW);
    if (faceBytes > FACE_NORMAL) {
      recordFace(
        face,
        draw,
        load<usize>(cluster, CLUSTER_INDICES) + 12 * t,
        volume < 0 ? 1 : -1,
        f32x4(f32(slope), f32(a1 * inverse), f32(a2 * inverse), 0),
        f32x4(f32(rise), f32(b1 * inverse), f32(b2 * inverse), 0),
        f32x4(f32(level), f32(c1 * inverse), f32(c2 * inverse), 0),
      );
    }
    if (span >= load<usize>(SHOT_SPANS) + SPARE_SPANS * SPAN_BYTES) span = fillSpans(draw, span);
  }
  return span;
}

/** Whether there is room for the faces of one more cluster, once memory has grown if need be. */
function reserveFaces(faceBytes: i32): bool {
  const end = u64(load<usize>(SHOT_FACES)) + u64(CLUSTER_SIZE * faceBytes);
  return end >> 16 < u64(memory.size()) || memory.grow(16) >= 0;
}

/**
 * Paints a draw wherever it is nearer than what is there. `side` is 1 for the triangles' fronts, −1
 * for their backs, 0 for both. It returns false if memory ran out.
 */
export function paint(draw: usize, side: f64): bool {
  const faceBytes = faceBytesOf(draw), end = load<usize>(draw, DRAW_CLUSTERS_END);
  let span = load<usize>(SHOT_SPANS);
  beginCulling(draw);
  for (let cluster = load<usize>(draw, DRAW_CLUSTERS); cluster < end; cluster += CLUSTER_BYTES) {
    if (isCulled(draw, cluster, side > 0)) continue;
    if (!reserveFaces(faceBytes)) {
      flushQuads(draw);
      return false;
    }
    project(draw, cluster);
    span = scan(draw, cluster, side, faceBytes, span);
  }
  fillSpans(draw, span);
  flushQuads(draw);
  return true;
}
