import * as check from "../model/check.ts";
import type { Image } from "../model/media/media.ts";
import type { Frame } from "../model/scene/readings.ts";
import { shortened, textWidth } from "./draw/lettering.ts";
import { moved, type PictureMark } from "./draw/marks.ts";
import { drawPicture } from "./draw/picture.ts";
import { THEME } from "./draw/theme.ts";
import { recognise } from "./kind.ts";
import { panelOf } from "./panels/panel.ts";
import { stack, type Tile } from "./panels/tile.ts";

/**
 * Options of `dashboard`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { dashboard, type DashboardOptions } from "@cortex/cortex";
 *
 * const frame = { index: 0, time: 0, senses: {} };
 * const options: DashboardOptions = { title: "Worm", caption: "curled" };
 * assert.ok(dashboard(frame, options).height > dashboard(frame).height);
 * ```
 */
export interface DashboardOptions {
  /** At the top left. */
  readonly title?: string;
  /** A line of text over the foot of the scene. */
  readonly caption?: string;
  /** Draws skins and retinas by their compact `topology`. Default false. */
  readonly packed?: boolean;
}

const MARGIN = 12;
const HEADER = 44;
const CARD_WIDTH = 440;
const CARD_HEADER = 32;

function card(title: string, reading: unknown, width: number, packed?: boolean): Tile {
  const inner = width - 2 * MARGIN;
  const content = panelOf(reading, inner, packed);
  const height = CARD_HEADER + content.height + MARGIN;
  return {
    height,
    marks: [
      { type: "rect", x: 0, y: 0, width, height, radius: 8, color: THEME.card },
      { type: "text", text: title, x: MARGIN, y: 18, size: 13, maxWidth: inner },
      ...moved(content.marks, MARGIN, CARD_HEADER),
    ],
  };
}

/** The caption on a dark plate, at the foot of an area of this size. */
function captionMarks(caption: string, areaWidth: number, areaHeight: number): PictureMark[] {
  if (!caption) return [];
  const text = shortened(String(caption), 18, areaWidth - 48);
  const width = textWidth(text, 18) + 28;
  const [x, y] = [(areaWidth - width) / 2, areaHeight - 46];
  return [
    { type: "rect", x, y, width, height: 34, radius: 17, color: THEME.page, opacity: 0.8 },
    { type: "text", text, x: x + 14, y: y + 17, size: 18 },
  ];
}

/**
 * One picture of a frame: a labelled panel for each sense, under the simulated time. The first
 * reading that is an image, such as a `camera`'s, is the scene, and keeps its size.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { camera, dashboard, floor, pose, run, sphere, world } from "@cortex/cortex";
 *
 * const ball = sphere(0.3, { name: "ball", position: [0, 1, 0] });
 * const senses = { scene: camera({ position: [0, 1, 4], lookAt: [0, 1, 0] }), pose: pose(ball) };
 * const [frame] = run(world([floor(), ball]), { frames: 1, senses });
 * const picture = dashboard(frame, { title: "A ball", caption: "about to fall" });
 * assert.ok(picture.width > frame.senses.scene.width);
 * ```
 */
export function dashboard(frame: Frame<object>, options: DashboardOptions = {}): Image {
  check.knownOptions("dashboard", options, ["title", "caption", "packed"]);
  if (recognise(frame).kind !== "frame") {
    throw check.invalid("What a dashboard shows", "a frame of a run", frame);
  }
  const { title = "", caption = "", packed } = options;
  const readings = Object.entries(frame.senses);
  const sceneAt = readings.findIndex(([, reading]) => recognise(reading).kind === "image");
  const scene: Image | undefined = sceneAt < 0 ? undefined : readings.splice(sceneAt, 1)[0][1];

  const leftWidth = Math.max(CARD_WIDTH, scene?.width ?? 0);
  const left = { width: leftWidth, tiles: [] as Tile[] };
  const right = { width: CARD_WIDTH, tiles: [] as Tile[] };
  const sceneMarks: PictureMark[] = scene
    ? [{ type: "image", image: scene, x: (leftWidth - scene.width) / 2, y: 0 }]
    : [];
  const sceneHeight = scene?.height ?? (caption ? 58 : 0);
  if (sceneHeight > 0) {
    const marks = [...sceneMarks, ...captionMarks(caption, leftWidth, sceneHeight)];
    left.tiles.push({ height: sceneHeight, marks });
  }
  const heightOf = ({ tiles }: typeof left): number =>
    tiles.reduce((sum, tile) => sum + tile.height + MARGIN, 0);
  for (const [name, reading] of readings) {
    const shorter = heightOf(right) < heightOf(left) ? right : left;
    shorter.tiles.push(card(name, reading, shorter.width, packed));
  }

  const width = leftWidth + 2 * MARGIN + (right.tiles.length > 0 ? CARD_WIDTH + MARGIN : 0);
  const clock = `${frame.time.toFixed(2)} s · frame ${frame.index}`;
  const heading = { type: "text", y: HEADER / 2, size: 16 } as const;
  return drawPicture(width, HEADER + Math.max(heightOf(left), heightOf(right)), [
    { ...heading, text: title, x: MARGIN, maxWidth: width - textWidth(clock, 16) - 3 * MARGIN },
    { ...heading, text: clock, x: width - MARGIN, align: "right", color: THEME.faint },
    ...moved(stack(left.tiles, MARGIN).marks, MARGIN, HEADER),
    ...moved(stack(right.tiles, MARGIN).marks, leftWidth + 2 * MARGIN, HEADER),
  ]);
}
