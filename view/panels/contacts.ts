import { add, length, scale, subtract, type Vec3, ZERO } from "../../model/math/vector.ts";
import { boundsOf } from "../../model/scene/mesh.ts";
import type { ContactEntry } from "../../model/scene/readings.ts";
import type { PictureMark } from "../draw/marks.ts";
import { seriesColor, THEME } from "../draw/theme.ts";
import { figure } from "../figures.ts";
import { label, LINE, type Tile } from "./tile.ts";

/** The panel keeps its height however many contacts there are, as a video needs. */
const ROWS = 7, SIDE = ROWS * LINE, MAX_RADIUS = 12;

/** The contacts between one of a body's parts and one other part. */
export interface ContactPair {
  /** Such as "paw on floor". */
  readonly title: string;
  readonly points: readonly ContactEntry[];
  readonly force: Vec3;
}

/** A reading's contacts, pair by pair. */
export function pairsOf(reading: readonly ContactEntry[]): ContactPair[] {
  return Array.from(
    Map.groupBy(reading, ({ name, body, part }) => JSON.stringify([name, body, part])).values(),
    (points) => ({
      title: `${points[0].name} on ${points[0].part}`,
      points,
      force: points.reduce((sum, { force }) => add(sum, force), ZERO),
    }),
  );
}

/** The points seen from above, each with an area that shows its force, beside each pair's total. */
export function contactsTile(reading: readonly ContactEntry[], width: number): Tile {
  const { min, max } = boundsOf(reading.flatMap(({ point }) => point)), size = subtract(max, min);
  const middle = scale(add(min, max), 0.5),
    zoom = (SIDE - 2 * MAX_RADIUS - 4) / Math.max(size[0], size[2], 1e-3);
  const strongest = reading.reduce((most, { force }) => Math.max(most, length(force)), 1e-9);
  const pairs = pairsOf(reading), left = SIDE + 12;
  const dots = pairs.flatMap(({ points }, i) =>
    points.map(({ point, force }): PictureMark => ({
      type: "circle",
      x: SIDE / 2 + zoom * (point[0] - middle[0]),
      y: SIDE / 2 + zoom * (point[2] - middle[2]),
      radius: Math.max(1.5, MAX_RADIUS * Math.sqrt(length(force) / strongest)),
      color: seriesColor(i),
    }))
  );
  const shown = pairs.length > ROWS ? pairs.slice(0, ROWS - 1) : pairs;
  const rows = shown.flatMap(({ title, force }, i) => [
    label(title, left, LINE * i, {
      maxWidth: Math.max(0, width - left - 64),
      color: seriesColor(i),
    }),
    label(`${figure(length(force))} N`, width, LINE * i, { align: "right" }),
  ]);
  const rest = pairs.length === 0
    ? "no contact"
    : pairs.length > ROWS
    ? `and ${pairs.length - shown.length} more`
    : "";
  return {
    height: SIDE,
    marks: [
      { type: "rect", x: 0, y: 0, width: SIDE, height: SIDE, radius: 6, color: THEME.page },
      ...dots,
      ...rows,
      label(rest, left, LINE * shown.length),
    ],
  };
}
