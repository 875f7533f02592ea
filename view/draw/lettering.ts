import * as check from "../../model/check.ts";

import font from "../font/inter.json" with { type: "json" };
import { type Canvas, cover, type Coverage, type Outline, paint, type Rgb } from "./raster.ts";

/** The font gives a glyph as its advance, then its outline as an SVG path of M, L and Q. */
interface Glyph {
  readonly advance: number;
  readonly path: string;
}

const GLYPHS = new Map<string, Glyph>(
  Object.entries(font.glyphs).map((
    [character, path],
  ) => [character, { advance: parseInt(path), path }]),
);
const CAPITAL_HEIGHT = 0.727;
/** A letter is placed to this fraction of a pixel. */
const PHASES = 4;
const CURVE_STEPS = 5;
const MAX_CACHED_SIZES = 16;

/** The height of text, in pixels, unless another is given. */
export const TEXT_SIZE = 12;

/** The glyph of each character. One that the font lacks loses its accent, or else becomes "?". */
function glyphsOf(text: string): Glyph[] {
  const glyphs: Glyph[] = [];
  for (const character of text.normalize().replace(/\s/g, " ")) {
    glyphs.push(
      GLYPHS.get(character) ?? GLYPHS.get(character.normalize("NFD")[0]) ?? GLYPHS.get("?")!,
    );
  }
  return glyphs;
}

/**
 * How many pixels wide `drawPicture` draws a line of text.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { textWidth } from "@cortex/cortex";
 *
 * assert.ok(textWidth("WWW", 14) > textWidth("iii", 14));
 * assert.equal(textWidth("curled", 28), 2 * textWidth("curled", 14));
 * ```
 */
export function textWidth(text: string, size: number = TEXT_SIZE): number {
  const units = glyphsOf(String(text)).reduce((sum, glyph) => sum + glyph.advance, 0);
  return units * check.positive("The size of text", size) / font.unitsPerEm;
}

/** `text`, cut short with "…" if it is wider than `maxWidth`. */
export function shortened(text: string, size: number, maxWidth: number): string {
  if (textWidth(text, size) <= maxWidth) return text;
  let kept = "";
  for (const character of text) {
    if (textWidth(`${kept}${character}…`, size) > maxWidth) break;
    kept += character;
  }
  return `${kept}…`;
}

function outlinesOf(path: string, scale: number, shift: number): Outline[] {
  return path.split("M").slice(1).map((contour) => {
    const corners: number[] = [];
    for (const step of contour.split(/[LQ]/)) {
      const numbers = step.split(" ").map((n, i) => Number(n) * scale + (i % 2 ? 0 : shift));
      if (numbers.length === 2) corners.push(...numbers);
      else corners.push(...curve([...corners.slice(-2), ...numbers]));
    }
    return corners;
  });
}

/** The corners along a quadratic Bézier curve, after its start. */
function curve(controls: readonly number[]): number[] {
  return Array.from({ length: 2 * CURVE_STEPS }, (_, i) => {
    const t = ((i >> 1) + 1) / CURVE_STEPS, axis = i % 2;
    return (1 - t) ** 2 * controls[axis] + 2 * t * (1 - t) * controls[2 + axis] +
      t ** 2 * controls[4 + axis];
  });
}

/** For each size of text: each glyph's coverage at each phase. */
const cached = new Map<number, Map<Glyph, Coverage[]>>();

function glyphCoverage(glyph: Glyph, size: number, phase: number): Coverage {
  if (!cached.has(size)) {
    if (cached.size >= MAX_CACHED_SIZES) cached.clear();
    cached.set(size, new Map());
  }
  const glyphs = cached.get(size)!, phases = glyphs.get(glyph) ?? [];
  if (!phases[phase]) {
    const coverage = cover(outlinesOf(glyph.path, size / font.unitsPerEm, phase / PHASES));
    phases[phase] = { ...coverage, shares: coverage.shares.slice() };
    glyphs.set(glyph, phases);
  }
  return phases[phase];
}

/** Paints a line of text that starts at `x`, with its capitals centred on `y`. */
export function paintText(
  canvas: Canvas,
  { text, x, y, size }: { text: string; x: number; y: number; size: number },
  color: Rgb,
  opacity: number,
): void {
  const scale = size / font.unitsPerEm;
  const baseline = Math.round(y + size * CAPITAL_HEIGHT / 2);
  for (const glyph of glyphsOf(text)) {
    const pen = Math.round(x * PHASES), pixel = Math.floor(pen / PHASES);
    paint(
      canvas,
      glyphCoverage(glyph, size, pen - PHASES * pixel),
      color,
      opacity,
      pixel,
      baseline,
    );
    x += glyph.advance * scale;
  }
}
