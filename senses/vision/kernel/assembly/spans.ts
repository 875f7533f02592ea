// A span is the run of sensors in one row that one face covers. Loops take four sensors at a time,
// and may read and write back a few past the last.

import {
  DRAW_MODE,
  OPAQUE,
  SHOT_NEAR,
  SHOT_NEARNESS,
  SHOT_OWNER,
  SHOT_SPANS,
  SHOT_XS,
  SPAN_BYTES,
} from "../layout.ts";
import { addQuad } from "./quads.ts";
import { flushQuads } from "./shade.ts";
import { splat, storeMasked } from "./vector.ts";

/** Its first sensor and the one past its last, as i32s, and its face. */
export const SPAN_FIRST = 0, SPAN_LAST = 4, SPAN_FACE = 8;
/** Two f64s: 1 / depth at column x is slope · x + base. */
export const SPAN_SLOPE = 16, SPAN_BASE = 24;

/** @inline */
function nearnessOfTwo(span: usize, columns: v128): v128 {
  const slope = v128.load64_splat(span, SPAN_SLOPE), base = v128.load64_splat(span, SPAN_BASE);
  const exact = f64x2.add(f64x2.mul(f64x2.convert_low_i32x4_s(columns), slope), base);
  return f32x4.demote_f64x2_zero(exact);
}

/** 1 / depth of a span at the four sensors whose columns are at `xs`. @inline */
function nearnessOf(span: usize, xs: usize): v128 {
  const x = v128.load16x4_u(xs);
  return i64x2.shuffle(
    nearnessOfTwo(span, x),
    nearnessOfTwo(span, i64x2.shuffle(x, x, 1, 1)),
    0,
    2,
  );
}

/** Which of the first `count` lanes are in front of what was there, and not too near. @inline */
function winners(here: v128, was: v128, nearest: v128, count: i32): v128 {
  const isWithin = i32x4.gt_s(i32x4.splat(count), i32x4(0, 1, 2, 3));
  return v128.and(isWithin, v128.and(f32x4.ge(here, was), f32x4.le(here, nearest)));
}

function fillOpaque(end: usize, nearest: v128): void {
  const xs = load<usize>(SHOT_XS), nearness = load<usize>(SHOT_NEARNESS);
  const owner = load<usize>(SHOT_OWNER);
  for (let span = load<usize>(SHOT_SPANS); span < end; span += SPAN_BYTES) {
    const face = v128.load32_splat(span, SPAN_FACE), last = load<i32>(span, SPAN_LAST);
    let s = load<i32>(span, SPAN_FIRST);
    do {
      const here = nearnessOf(span, xs + 2 * s);
      const wins = winners(here, v128.load(nearness + 4 * s), nearest, last - s);
      storeMasked(nearness + 4 * s, here, wins);
      storeMasked(owner + 4 * s, face, wins);
      s += 4;
    } while (s < last);
  }
}

/** A cut-out or translucent surface must be shaded before it is known what it hides. */
function fillSeeThrough(draw: usize, end: usize, nearest: v128): void {
  const xs = load<usize>(SHOT_XS), nearness = load<usize>(SHOT_NEARNESS);
  for (let span = load<usize>(SHOT_SPANS); span < end; span += SPAN_BYTES) {
    const face = v128.load32_splat(span, SPAN_FACE), last = load<i32>(span, SPAN_LAST);
    for (let s = load<i32>(span, SPAN_FIRST); s < last; s += 4) {
      const here = nearnessOf(span, xs + 2 * s);
      const wins = winners(here, v128.load(nearness + 4 * s), nearest, last - s);
      if (v128.any_true(wins) && addQuad(s, wins, face, here)) flushQuads(draw);
    }
  }
}

/** Applies the spans of a draw that end at `end`, and returns where the next are to begin. */
export function fillSpans(draw: usize, end: usize): usize {
  const nearest = splat(f32(1 / load<f64>(SHOT_NEAR)));
  if (load<i32>(draw, DRAW_MODE) == OPAQUE) fillOpaque(end, nearest);
  else fillSeeThrough(draw, end, nearest);
  return load<usize>(SHOT_SPANS);
}
