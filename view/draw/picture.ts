import * as check from "../../model/check.ts";
import { type Color, linearColor, toSrgb } from "../../model/media/color.ts";
import { checkImage, type Image } from "../../model/media/media.ts";
import { displayable } from "../png.ts";
import { paintImage } from "./image.ts";
import { paintText, shortened, TEXT_SIZE, textWidth } from "./lettering.ts";
import { arc, type PictureMark } from "./marks.ts";
import {
  type Canvas,
  cover,
  fill,
  intersection,
  type Outline,
  paint,
  pixelOf,
  type Rectangle,
  type Rgb,
} from "./raster.ts";
import { THEME } from "./theme.ts";

type Mark<Type> = Extract<PictureMark, { type: Type }>;

const TYPES = ["rect", "circle", "line", "polygon", "text", "image"];
const ALIGNMENTS = { left: 0, center: 0.5, right: 1 };
const LARGEST_SIDE = 16384;
/** The inside of a rectangle is filled at once if it has this many pixels. */
const MIN_FILLED = 1000;

/**
 * Draws marks, each over the last, with smooth edges and a built-in font. What falls outside the
 * picture is cut off. The background is a dark slate unless another is given.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { drawPicture } from "@cortex/cortex";
 *
 * const { data } = drawPicture(200, 30, [
 *   { type: "text", text: "curled", x: 8, y: 15 },
 *   { type: "rect", x: 60, y: 8, width: 120, height: 14, radius: 3, color: "red" },
 * ]);
 * const at = 4 * (200 * 15 + 100);
 * assert.deepEqual([...data.subarray(at, at + 4)], [255, 0, 0, 255]);
 * ```
 */
export function drawPicture(
  width: number,
  height: number,
  marks: readonly PictureMark[],
  background: Color = THEME.page,
): Image {
  check.whole("The width of a picture", width, 1, LARGEST_SIDE);
  check.whole("The height of a picture", height, 1, LARGEST_SIDE);
  if (!Array.isArray(marks)) throw check.invalid("The marks of a picture", "a list", marks);
  const pixels = new Int32Array(width * height).fill(pixelOf(...rgb(background)));
  const canvas = { width, height, pixels };
  for (const mark of marks) draw(canvas, mark);
  return displayable({ width, height, data: new Uint8Array(pixels.buffer) });
}

const MAX_KNOWN_COLORS = 256;
const knownColors = new Map<Color, Rgb>();

/** A colour as sRGB bytes. */
export function rgb(color: Color): Rgb {
  const known = knownColors.get(color);
  if (known) return known;
  const [r, g, b] = linearColor("A picture's color", color).map((c) => Math.round(255 * toSrgb(c)));
  if (typeof color === "string" && knownColors.size < MAX_KNOWN_COLORS) {
    knownColors.set(color, [r, g, b]);
  }
  return [r, g, b];
}

function draw(canvas: Canvas, mark: PictureMark): void {
  if (!TYPES.includes(mark?.type)) throw check.unknownName("A mark", "type", mark?.type, TYPES);
  if (mark.type === "image") return drawImage(canvas, mark);
  const color = rgb(mark.color ?? THEME.ink);
  const opacity = check.between("A mark's opacity", mark.opacity ?? 1, 0, 1);
  if (mark.type === "text") return paintText(canvas, placedText(mark), color, opacity);
  const outlines = outlinesOf(mark);
  if (!outlines.every((outline) => outline.every(Number.isFinite))) {
    throw check.invalid(`A ${mark.type} mark`, "placed and sized by finite numbers", mark);
  }
  const whole = { left: 0, top: 0, width: canvas.width, height: canvas.height };
  const solid = mark.type === "rect" && opacity === 1
    ? intersection(insideOf(mark), whole)
    : undefined;
  if (!solid || solid.width * solid.height < MIN_FILLED) {
    return paint(canvas, cover(outlines, whole), color, opacity);
  }
  fill(canvas, solid, color);
  for (const border of around(solid, whole)) paint(canvas, cover(outlines, border), color, opacity);
}

/** Pixels that a rectangle covers in full, clear of its rounded corners. */
function insideOf({ x, y, width, height, radius = 0 }: Mark<"rect">): Rectangle {
  // A corner cuts 1 − √½ of its radius from each side, along the diagonal.
  const inset = 0.3 * Math.max(0, radius), left = Math.ceil(x + inset), top = Math.ceil(y + inset);
  const right = Math.floor(x + width - inset), bottom = Math.floor(y + height - inset);
  return { left, top, width: right - left, height: bottom - top };
}

/** The rest of the canvas: above, below, left of and right of a rectangle. */
function around(inner: Rectangle, whole: Rectangle): Rectangle[] {
  const right = inner.left + inner.width, bottom = inner.top + inner.height;
  return [
    { ...whole, height: inner.top },
    { ...whole, top: bottom, height: whole.height - bottom },
    { ...inner, left: 0, width: inner.left },
    { ...inner, left: right, width: whole.width - right },
  ];
}

function placedText(mark: Mark<"text">): Parameters<typeof paintText>[1] {
  const { align = "left", maxWidth = Infinity } = mark;
  if (!Object.hasOwn(ALIGNMENTS, align)) {
    throw check.unknownName("A text mark", "alignment", align, Object.keys(ALIGNMENTS));
  }
  const size = check.between("A text mark's size", mark.size ?? TEXT_SIZE, 1, 1000);
  const text = shortened(String(mark.text), size, maxWidth);
  const x = check.finite("A text mark's x", mark.x) - ALIGNMENTS[align] * textWidth(text, size);
  return { text, size, x, y: check.finite("A text mark's y", mark.y) };
}

function outlinesOf(mark: Mark<"rect" | "circle" | "line" | "polygon">): Outline[] {
  if (mark.type === "circle") return [flattened(arc(mark.x, mark.y, mark.radius, 0, 2 * Math.PI))];
  if (mark.type !== "rect") {
    if (!Array.isArray(mark.points) || !mark.points.every((point) => point?.length === 2)) {
      throw check.invalid(`The points of a ${mark.type}`, "a list of [x, y]", mark.points);
    }
    return mark.type === "line" ? strokes(mark) : [flattened(mark.points)];
  }
  const { x, y, width, height } = mark;
  const r = Math.max(0, Math.min(mark.radius ?? 0, width / 2, height / 2));
  const [left, top, right, bottom] = [x + r, y + r, x + width - r, y + height - r];
  const corners = [[right, bottom], [left, bottom], [left, top], [right, top]];
  const quarter = Math.PI / 2;
  return [flattened(...corners.map(([x, y], i) => arc(x, y, r, i * quarter, (i + 1) * quarter)))];
}

/** One outline through some lists of points. It is many times quicker than `flat`. */
function flattened(...lists: Mark<"polygon">["points"][]): Outline {
  const outline: number[] = [];
  for (const points of lists) for (const point of points) outline.push(point[0], point[1]);
  return outline;
}

/** A thin rectangle for each stretch of a line. All wind the same way, so they merge. */
function strokes({ points, width = 1 }: Mark<"line">): Outline[] {
  return points.slice(1).map((to, i) => {
    const x0 = points[i][0], y0 = points[i][1], x1 = to[0], y1 = to[1];
    const half = width / 2 / (Math.sqrt((x1 - x0) ** 2 + (y1 - y0) ** 2) || 1);
    const nx = (y0 - y1) * half, ny = (x1 - x0) * half;
    return [x0 + nx, y0 + ny, x1 + nx, y1 + ny, x1 - nx, y1 - ny, x0 - nx, y0 - ny];
  });
}

function drawImage(canvas: Canvas, mark: Mark<"image">): void {
  const image = checkImage("An image mark's image", mark.image);
  const [left, top, width, height] = [
    mark.x,
    mark.y,
    mark.width ?? image.width,
    mark.height ?? image.height,
  ].map((value) => Math.round(check.finite("An image mark's place and size", value)));
  paintImage(canvas, image, { left, top, width, height });
}
