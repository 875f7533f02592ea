import type { Color } from "../../model/media/color.ts";
import type { Image } from "../../model/media/media.ts";

type Point = readonly [x: number, y: number];

/**
 * One thing for `drawPicture` to draw. Lengths are in pixels, from the top left. A mark is placed by
 * `x` and `y`, or by `points`, a list of `[x, y]`. All but an image take a `color` and an `opacity`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { drawPicture, type PictureMark } from "@cortex/cortex";
 *
 * const dot: PictureMark = { type: "circle", x: 0, y: 0, radius: 5, color: "lime" };
 * assert.deepEqual([...drawPicture(1, 1, [dot]).data], [0, 255, 0, 255]);
 * ```
 */
export type PictureMark =
  | {
    /** Default near white. */
    readonly color?: Color;
    /** From 0 to 1. Default 1. */
    readonly opacity?: number;
  }
    & (
      /** `radius` rounds the corners. */
      | { type: "rect"; x: number; y: number; width: number; height: number; radius?: number }
      | { type: "circle"; x: number; y: number; radius: number }
      /** A line through all the points, `width` thick (default 1). */
      | { type: "line"; points: readonly (readonly [x: number, y: number])[]; width?: number }
      | { type: "polygon"; points: readonly (readonly [x: number, y: number])[] }
      /** One line of text, centred on `y`, `size` high (default 12), cut short at `maxWidth`. */
      | {
        type: "text";
        text: string;
        x: number;
        y: number;
        size?: number;
        align?: "left" | "center" | "right";
        maxWidth?: number;
      }
    )
  /** Enlarged with sharp pixels or reduced by averaging, if another size is given. */
  | { type: "image"; image: Image; x: number; y: number; width?: number; height?: number };

/** The same marks, further right and down. */
export function moved(marks: readonly PictureMark[], dx: number, dy: number): PictureMark[] {
  return marks.map((mark) =>
    "points" in mark
      ? { ...mark, points: mark.points.map((point): Point => [point[0] + dx, point[1] + dy]) }
      : { ...mark, x: mark.x + dx, y: mark.y + dy }
  );
}

/** Points along an arc, from one angle to another, clockwise from the right. */
export function arc(x: number, y: number, radius: number, from: number, to: number): Point[] {
  const steps = Math.min(256, Math.ceil(Math.abs(to - from) * (2 + Math.sqrt(radius)))) || 1;
  const points: Point[] = [];
  for (let i = 0; i <= steps; i++) {
    const angle = from + (to - from) * i / steps;
    points.push([x + radius * Math.cos(angle), y + radius * Math.sin(angle)]);
  }
  return points;
}
