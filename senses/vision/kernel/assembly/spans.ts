// A span is the run of sensors in one row that one face covers. Loops take four sensors at a time,
// and may read and write back a few past the last.

import {
  DRAW_MODE,
  OPAQUE,
  SHOT_FACES,
  SHOT_NEAR,
  SHOT_NEARNESS,
  SHOT_OWNER,
  SHOT_SPANS,
  SPAN_BYTES,
} from "../layout.ts";
import { DRAW } from "./draw.ts";
import { columnsOf, LANES, sensorsBefore } from "./grid.ts";
import { addQuad } from "./quads.ts";
import { flushQuads } from "./shade.ts";
import { allZ, splat, storeMasked } from "./vector.ts";

/** Four i32s: its first sensor, the one past its last, its face, and the first pixel of its row. */
const SPAN_SENSORS = 0;
/** Two f64s: 1 / depth at column x is slope · x + base. */
const SPAN_NEARNESS = 16;

/** Adds the span from column `low` up to `high` of the face that is recorded next, and returns where
 * the next span goes. @inline */
export function addSpan(
  span: usize,
  rowStart: i32,
  low: i32,
  high: i32,
  slope: f64,
  base: f64,
): usize {
  const first = sensorsBefore(rowStart + low), last = sensorsBefore(rowStart + high);
  v128.store(span, i32x4(first, last, load<i32>(SHOT_FACES), rowStart), SPAN_SENSORS);
  v128.store(span, f64x2(slope, base), SPAN_NEARNESS);
  // An empty span is written over, which is quicker than a missed branch.
  return span + ((first - last) >> 31 & SPAN_BYTES);
}

/** @inline */
function nearnessOfTwo(line: v128, columns: v128): v128 {
  const slope = f64x2.shuffle(line, line, 0, 0), base = f64x2.shuffle(line, line, 1, 1);
  const exact = f64x2.add(f64x2.mul(f64x2.convert_low_i32x4_s(columns), slope), base);
  return f32x4.demote_f64x2_zero(exact);
}

/** 1 / depth by a span's slope and base, at four columns. @inline */
function nearnessOf(line: v128, x: v128): v128 {
  return i64x2.shuffle(
    nearnessOfTwo(line, x),
    nearnessOfTwo(line, i64x2.shuffle(x, x, 1, 1)),
    0,
    2,
  );
}

/** Which of the first `count` lanes are in front of what was there, and not too near. @inline */
function winners(here: v128, was: v128, nearest: v128, count: i32): v128 {
  const isWithin = i32x4.gt_s(i32x4.splat(count), v128.load(LANES));
  return v128.and(isWithin, v128.and(f32x4.ge(here, was), f32x4.le(here, nearest)));
}

function fillOpaque(end: usize, nearest: v128): void {
  const nearness = load<usize>(SHOT_NEARNESS), owner = load<usize>(SHOT_OWNER);
  for (let span = load<usize>(SHOT_SPANS); span < end; span += SPAN_BYTES) {
    const sensors = v128.load(span, SPAN_SENSORS), line = v128.load(span, SPAN_NEARNESS);
    const face = allZ(sensors), last = i32x4.extract_lane(sensors, 1);
    let s = i32x4.extract_lane(sensors, 0);
    do {
      const here = nearnessOf(line, columnsOf(s, i32x4.extract_lane(sensors, 3))),
        was = v128.load(nearness + 4 * s);
      const wins = winners(here, was, nearest, last - s);
      v128.store(nearness + 4 * s, v128.bitselect(here, was, wins));
      storeMasked(owner + 4 * s, face, wins);
      s += 4;
    } while (s < last);
  }
}

/** A cut-out or translucent surface must be shaded before it is known what it hides. */
function fillSeeThrough(end: usize, nearest: v128): void {
  const nearness = load<usize>(SHOT_NEARNESS);
  for (let span = load<usize>(SHOT_SPANS); span < end; span += SPAN_BYTES) {
    const sensors = v128.load(span, SPAN_SENSORS), line = v128.load(span, SPAN_NEARNESS);
    const face = allZ(sensors), last = i32x4.extract_lane(sensors, 1);
    for (let s = i32x4.extract_lane(sensors, 0); s < last; s += 4) {
      const here = nearnessOf(line, columnsOf(s, i32x4.extract_lane(sensors, 3)));
      const wins = winners(here, v128.load(nearness + 4 * s), nearest, last - s);
      if (v128.any_true(wins) && addQuad(s, s + 4, wins, face, here)) flushQuads();
    }
  }
}

/** Applies the spans that end at `end`, and returns where the next are to begin. */
export function fillSpans(end: usize): usize {
  const nearest = splat(f32(1 / load<f64>(SHOT_NEAR)));
  if (load<i32>(DRAW, DRAW_MODE) == OPAQUE) fillOpaque(end, nearest);
  else fillSeeThrough(end, nearest);
  return load<usize>(SHOT_SPANS);
}
