// @ts-check
/// <reference lib="dom" />
/** @import { PictureMark } from "../draw/marks.ts" */
/** @import { Update } from "../live/messages.ts" */

// The server lays out each panel as it does for a dashboard. Only the drawing happens here.

import { byId, element } from "./dom.js";

const PADDING = 24;
const list = byId("panels", HTMLElement);
const font = getComputedStyle(list).fontFamily;

/** @type {Map<string, HTMLCanvasElement>} */
const canvases = new Map();

/** The width that the server should lay panels out for. */
export function panelWidth() {
  return (list.clientWidth || 424) - PADDING;
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Extract<PictureMark, { type: "image" }>} mark
 */
function drawImage(pen, { image, x, y, width = image.width, height = image.height }) {
  const source = new OffscreenCanvas(image.width, image.height);
  const pixels = new ImageData(Uint8ClampedArray.from(image.data), image.width);
  source.getContext("2d", { willReadFrequently: true })?.putImageData(pixels, 0, 0);
  pen.imageSmoothingEnabled = width < image.width;
  pen.drawImage(source, x, y, width, height);
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Extract<PictureMark, { type: "text" }>} mark
 */
function drawText(pen, { text, x, y, size = 12, align = "left", maxWidth }) {
  Object.assign(pen, { font: `${size}px ${font}`, textAlign: align, textBaseline: "middle" });
  // Text that is a little too wide is squeezed; text that is much too wide is cut first.
  const fits = (maxWidth ?? Infinity) * 1.15 / pen.measureText(text).width;
  const shown = fits >= 1 ? text : `${text.slice(0, Math.floor(text.length * fits) - 1)}…`;
  pen.fillText(shown, x, y + 1, maxWidth);
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {PictureMark} mark
 */
function draw(pen, mark) {
  if (mark.type === "image") return drawImage(pen, mark);
  pen.fillStyle = pen.strokeStyle = String(mark.color);
  if (mark.type === "text") return drawText(pen, mark);
  pen.beginPath();
  if (mark.type === "rect") pen.roundRect(mark.x, mark.y, mark.width, mark.height, mark.radius);
  else if (mark.type === "circle") pen.arc(mark.x, mark.y, mark.radius, 0, 2 * Math.PI);
  else for (const [x, y] of mark.points) pen.lineTo(x, y);
  if (mark.type !== "line") return pen.fill();
  pen.lineWidth = mark.width ?? 1;
  pen.stroke();
}

/** @param {Update["panels"]} panels */
export function drawPanels(panels) {
  const scale = devicePixelRatio, width = panelWidth();
  for (const { name, height, marks } of panels) {
    const canvas = canvases.get(name) ?? element("canvas", { role: "img", ariaLabel: name });
    if (!canvases.has(name)) list.append(element("section", {}, element("h2", {}, name), canvas));
    canvases.set(name, canvas);
    canvas.width = width * scale;
    canvas.height = height * scale;
    // Drawn on the CPU: many small shapes are slow on a GPU, and slower on an emulated one.
    const pen = canvas.getContext("2d", { willReadFrequently: true });
    pen?.scale(scale, scale);
    if (pen) marks.forEach((mark) => draw(pen, mark));
  }
}
