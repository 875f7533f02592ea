import * as check from "../../model/check.ts";
import { type Color, linearColor, toSrgb } from "../../model/media/color.ts";
import { checkImage, type Image } from "../../model/media/media.ts";
import { displayable } from "../png.ts";
import { paintText, shortened, TEXT_SIZE, textWidth } from "./lettering.ts";
import { arc, type PictureMark } from "./marks.ts";
import { blend, cover, type Outline, paint, type Rgb } from "./raster.ts";
import { THEME } from "./theme.ts";

type Mark<Type> = Extract<PictureMark, { type: Type }>;

const TYPES = ["rect", "circle", "line", "polygon", "text", "image"];
const ALIGNMENTS = { left: 0, center: 0.5, right: 1 };
const LARGEST_SIDE = 16384;

/**
 * Draws marks, each over the last, with smooth edges and a built-in font. What falls outside the
 * picture is cut off. The background is a dark slate unless another is given.
 *
 * @example
 * ```ts
 * import { drawPicture } from "@cortex/cortex";
 *
 * const bar = drawPicture(200, 30, [
 *   { type: "text", text: "curled", x: 8, y: 15 },
 *   { type: "rect", x: 60, y: 8, width: 120, height: 14, radius: 3, color: "orange" },
 * ]);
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
  const canvas = { width, height, data: new Uint8Array(4 * width * height) };
  const [pixel] = new Uint32Array(Uint8Array.of(...rgb(background), 255).buffer);
  new Uint32Array(canvas.data.buffer).fill(pixel);
  for (const mark of marks) draw(canvas, mark);
  return displayable(canvas);
}

/** A colour as sRGB bytes. */
export function rgb(color: Color): Rgb {
  const [r, g, b] = linearColor("A picture's color", color).map((c) => Math.round(255 * toSrgb(c)));
  return [r, g, b];
}

function draw(canvas: Image, mark: PictureMark): void {
  if (!TYPES.includes(mark?.type)) throw check.unknownName("A mark", "type", mark?.type, TYPES);
  if (mark.type === "image") return drawImage(canvas, mark);
  const color = rgb(mark.color ?? THEME.ink);
  const opacity = check.between("A mark's opacity", mark.opacity ?? 1, 0, 1);
  if (mark.type === "text") return paintText(canvas, placedText(mark), color, opacity);
  const outlines = outlinesOf(mark);
  if (!outlines.every((outline) => outline.every(Number.isFinite))) {
    throw check.invalid(`A ${mark.type} mark`, "placed and sized by finite numbers", mark);
  }
  paint(canvas, cover(outlines, canvas), color, opacity);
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
  if (mark.type === "circle") return [arc(mark.x, mark.y, mark.radius, 0, 2 * Math.PI).flat()];
  if (mark.type !== "rect") {
    if (!Array.isArray(mark.points) || !mark.points.every((point) => point?.length === 2)) {
      throw check.invalid(`The points of a ${mark.type}`, "a list of [x, y]", mark.points);
    }
    return mark.type === "line" ? strokes(mark) : [mark.points.flat()];
  }
  const { x, y, width, height } = mark;
  const r = Math.max(0, Math.min(mark.radius ?? 0, width / 2, height / 2));
  const [left, top, right, bottom] = [x + r, y + r, x + width - r, y + height - r];
  const corners = [[right, bottom], [left, bottom], [left, top], [right, top]];
  const quarter = Math.PI / 2;
  return [corners.flatMap(([x, y], i) => arc(x, y, r, i * quarter, (i + 1) * quarter).flat())];
}

/** A thin rectangle for each stretch of a line. All wind the same way, so they merge. */
function strokes({ points, width = 1 }: Mark<"line">): Outline[] {
  return points.slice(1).map(([x1, y1], i) => {
    const [x0, y0] = points[i];
    const half = width / 2 / (Math.hypot(x1 - x0, y1 - y0) || 1);
    const [nx, ny] = [(y0 - y1) * half, (x1 - x0) * half];
    return [x0 + nx, y0 + ny, x1 + nx, y1 + ny, x1 - nx, y1 - ny, x0 - nx, y0 - ny];
  });
}

function drawImage(canvas: Image, mark: Mark<"image">): void {
  const { data, ...source } = checkImage("An image mark's image", mark.image);
  const [left, top, width, height] = [
    mark.x,
    mark.y,
    mark.width ?? source.width,
    mark.height ?? source.height,
  ].map((value) => Math.round(check.finite("An image mark's place and size", value)));
  const stepX = source.width / width, stepY = source.height / height;
  const isEnlarged = stepX <= 1 && stepY <= 1, pixels = canvas.data;
  const mean: [number, number, number] = [0, 0, 0];
  for (let y = Math.max(0, -top); y < Math.min(height, canvas.height - top); y++) {
    const v0 = Math.floor(y * stepY), v1 = Math.max(v0 + 1, Math.floor((y + 1) * stepY));
    for (let x = Math.max(0, -left); x < Math.min(width, canvas.width - left); x++) {
      const u0 = Math.floor(x * stepX), u1 = Math.max(u0 + 1, Math.floor((x + 1) * stepX));
      const from = 4 * (v0 * source.width + u0), to = 4 * ((top + y) * canvas.width + left + x);
      if (isEnlarged && data[from + 3] === 255) {
        for (let i = 0; i < 3; i++) pixels[to + i] = data[from + i];
        continue;
      }
      let r = 0, g = 0, b = 0, alpha = 0;
      for (let v = v0; v < v1; v++) {
        for (let at = 4 * (v * source.width + u0); at < 4 * (v * source.width + u1); at += 4) {
          r += data[at] * data[at + 3];
          g += data[at + 1] * data[at + 3];
          b += data[at + 2] * data[at + 3];
          alpha += data[at + 3];
        }
      }
      if (alpha === 0) continue;
      mean[0] = r / alpha, mean[1] = g / alpha, mean[2] = b / alpha;
      const share = alpha / (255 * (u1 - u0) * (v1 - v0));
      blend(pixels, to, mean, share);
    }
  }
}
