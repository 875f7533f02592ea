// Draws one image onto another, at any size.

import type { Image } from "../../model/media/media.ts";
import { blend, type Canvas, type Rectangle } from "./raster.ts";

/** Mixes into a pixel of the canvas the mean of a rectangle of the image. */
function blendMean(canvas: Canvas, to: number, { width, data }: Image, area: Rectangle): void {
  let r = 0, g = 0, b = 0, alpha = 0;
  for (let v = area.top; v < area.top + area.height; v++) {
    for (let at = 4 * (v * width + area.left), end = at + 4 * area.width; at < end; at += 4) {
      r += data[at] * data[at + 3];
      g += data[at + 1] * data[at + 3];
      b += data[at + 2] * data[at + 3];
      alpha += data[at + 3];
    }
  }
  if (alpha === 0) return;
  const share = alpha / (255 * area.width * area.height);
  canvas.pixels[to] = blend(canvas.pixels[to], r / alpha, g / alpha, b / alpha, share);
}

/** An image's pixels as words. Its bytes may be a plain list, or lie at any offset. */
function pixelsOf({ data }: Image): Int32Array {
  const bytes = data instanceof Uint8Array && data.byteOffset % 4 === 0
    ? data
    : new Uint8Array(data);
  return new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
}

function isOpaque(pixels: Int32Array): boolean {
  let all = -1;
  for (let i = 0; i < pixels.length; i++) all &= pixels[i];
  return all >> 24 === -1;
}

/** Draws an image in a rectangle: enlarged with sharp pixels, or reduced by averaging. */
export function paintImage(
  canvas: Canvas,
  image: Image,
  { left, top, width, height }: Rectangle,
): void {
  const stepX = image.width / width, stepY = image.height / height;
  const source = pixelsOf(image), { pixels } = canvas;
  const isCopied = stepX <= 1 && stepY <= 1 && isOpaque(source);
  const fromX = Math.max(0, -left), endX = Math.min(width, canvas.width - left);
  const count = endX - fromX;
  if (count <= 0) return;
  const columnOf = new Int32Array(count + 1);
  for (let i = 0; i < columnOf.length; i++) columnOf[i] = (fromX + i) * stepX;
  for (let y = Math.max(0, -top), lastV = -1; y < Math.min(height, canvas.height - top); y++) {
    const v = Math.floor(y * stepY), rows = Math.max(1, Math.floor((y + 1) * stepY) - v);
    const line = v * image.width | 0, start = (top + y) * canvas.width + left + fromX | 0;
    if (isCopied) {
      const above = start - canvas.width;
      if (v === lastV) pixels.copyWithin(start, above, above + count);
      else if (stepX === 1) pixels.set(source.subarray(line + fromX, line + endX), start);
      else for (let i = 0; i < count; i++) pixels[start + i] = source[line + columnOf[i]];
      lastV = v;
      continue;
    }
    for (let i = 0; i < count; i++) {
      const columns = Math.max(1, columnOf[i + 1] - columnOf[i]);
      blendMean(canvas, start + i, image, {
        left: columnOf[i],
        top: v,
        width: columns,
        height: rows,
      });
    }
  }
}
