// Finds the spans that each triangle covers. Edges are kept in homogeneous coordinates, so a
// triangle that passes behind the eye needs no clipping, and two that share an edge leave no gap.

import { addFace, EDGES, faceCount, NOT_PLAIN } from "./face.ts";
import { before, height, ROUNDER, width } from "./grid.ts";
import { recordPlain } from "./plain.ts";
import { candidatesAmong, cells, indices, points } from "./project.ts";
import { BASE, FACE, LAST, SLOPE, SPAN_BYTES } from "./spans.ts";

/** Whether a triangle lies wholly beyond one border of the image, or is wholly too near. */
function isAside(i: usize, j: usize, k: usize, near: f64): bool {
  const u = v128.load(i), v = v128.load(j), w = v128.load(k);
  const du = load<f64>(i, 16), dv = load<f64>(j, 16), dw = load<f64>(k, 16);
  const size = f64x2(width, height);
  const short = f64x2.lt(f64x2.pmax(u, f64x2.pmax(v, w)), f64x2.splat(0));
  const past = v128.and(
    f64x2.gt(u, f64x2.mul(size, f64x2.splat(du))),
    v128.and(
      f64x2.gt(v, f64x2.mul(size, f64x2.splat(dv))),
      f64x2.gt(w, f64x2.mul(size, f64x2.splat(dw))),
    ),
  );
  return v128.any_true(v128.or(short, past)) || du < near && dv < near && dw < near;
}

function storeEdge(at: usize, a: f64, b: f64, c: f64, factor: f64): void {
  store<f64>(at, a * factor), store<f64>(at, b * factor, 8), store<f64>(at, c * factor, 16);
}

/**
 * Lists the spans of up to 64 of a draw's triangles, `from` up to `to` in `indices`, and returns how
 * many there are. `side` is 1 for the front ones, −1 for the back ones, 0 for both. Each triangle
 * that covers a sensor becomes a face.
 */
export function scan(
  draw: i32,
  from: i32,
  to: i32,
  side: f64,
  isPlain: bool,
  near: f64,
  spans: usize,
): i32 {
  const zero = f64x2.splat(0), one = f64x2.splat(1), half = f64x2.splat(0.5);
  const rounder = f64x2.splat(ROUNDER), stride = 4 * width;
  let span = spans;
  for (let waiting = candidatesAmong(from, to); waiting != 0; waiting &= waiting - 1) {
    const t = from + 3 * i32(ctz(waiting)), corner = indices + 4 * t;
    const u = load<usize>(corner), v = load<usize>(corner, 4), w = load<usize>(corner, 8);
    const i = points + 24 * u, j = points + 24 * v, k = points + 24 * w;
    const x0 = load<f64>(i), y0 = load<f64>(i, 8), w0 = load<f64>(i, 16);
    const x1 = load<f64>(j), y1 = load<f64>(j, 8), w1 = load<f64>(j, 16);
    const x2 = load<f64>(k), y2 = load<f64>(k, 8), w2 = load<f64>(k, 16);
    // Pixel (x, y) is within an edge if a·x + b·y + c has the sign of the volume.
    const a0 = y1 * w2 - w1 * y2, b0 = w1 * x2 - x1 * w2, c0 = x1 * y2 - y1 * x2;
    const volume = a0 * x0 + b0 * y0 + c0 * w0;
    if (volume * side > 0 || volume == 0) continue;
    const a1 = y2 * w0 - w2 * y0, b1 = w2 * x0 - x2 * w0, c1 = x2 * y0 - y2 * x0;
    const a2 = y0 * w1 - w0 * y1, b2 = w0 * x1 - x0 * w1, c2 = x0 * y1 - y0 * x1;

    const cell0 = v128.load32_zero(cells + 4 * u), cell1 = v128.load32_zero(cells + 4 * v);
    const cell2 = v128.load32_zero(cells + 4 * w);
    let least = i16x8.min_u(cell0, i16x8.min_u(cell1, cell2));
    let most = i16x8.max_u(cell0, i16x8.max_u(cell1, cell2));
    if (i32x4.extract_lane(most, 0) < 0) {
      if (isAside(i, j, k, near)) continue;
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
    const firstSpan = span, face = faceCount;
    let row = f64x2.shuffle(start, start, 1, 1), covered = 0;
    for (let line = before + top * stride, stop = before + bottom * stride; line < stop;) {
      const k01 = f64x2.add(f64x2.mul(lean01, row), at01);
      const k2 = f64x2.add(f64x2.mul(lean2, row), at2);
      const lows = f64x2.pmax(f64x2.pmax(lefts, v128.and(k01, isLeft01)), v128.and(k2, isLeft2));
      const highs = f64x2.pmin(f64x2.pmin(rights, v128.or(k01, isLeft01)), v128.or(k2, isLeft2));
      const low = f64x2.pmin(rights, f64x2.pmax(lows, f64x2.shuffle(lows, lows, 1, 1)));
      const high = f64x2.pmax(lefts, f64x2.pmin(highs, f64x2.shuffle(highs, highs, 1, 1)));
      const first = load<i32>(line + 4 * i32x4.extract_lane(f64x2.add(low, rounder), 0));
      const last = load<i32>(line + 4 * i32x4.extract_lane(f64x2.add(high, rounder), 0));
      store<i32>(span, first), store<i32>(span, last, LAST), store<i32>(span, face, FACE);
      store<f64>(span, slope, SLOPE);
      store<f64>(span, rise * f64x2.extract_lane(row, 0) + level, BASE);
      covered |= first - last;
      row = f64x2.add(row, one), line += stride, span += SPAN_BYTES;
    }
    if (covered >= 0) {
      span = firstSpan;
      continue;
    }

    const record = addFace(), outward = volume < 0 ? 1 : -1;
    v128.store(record, i32x4(draw, t, outward, NOT_PLAIN));
    if (isPlain) {
      const x = f64x2.extract_lane(start, 0), y = f64x2.extract_lane(start, 1);
      const e0 = a0 * x + b0 * y + c0, e1 = a1 * x + b1 * y + c1, e2 = a2 * x + b2 * y + c2;
      recordPlain(
        record,
        corner,
        f32(outward),
        f32x4(f32(a0 * inverse), f32(a1 * inverse), f32(a2 * inverse), f32(x)),
        f32x4(f32(b0 * inverse), f32(b1 * inverse), f32(b2 * inverse), f32(y)),
        f32x4(f32(e0 * inverse), f32(e1 * inverse), f32(e2 * inverse), 0),
      );
    } else {
      storeEdge(record + EDGES, a0, b0, c0, inverse);
      storeEdge(record + EDGES + 24, a1, b1, c1, inverse);
      storeEdge(record + EDGES + 48, a2, b2, c2, inverse);
    }
  }
  return (span - spans) / SPAN_BYTES;
}
