import type { ProprioceptionEntry } from "../../model/scene/readings.ts";
import { arc, type PictureMark } from "../draw/marks.ts";
import { seriesColor, THEME } from "../draw/theme.ts";
import { grid, label, LINE, stack, type Tile } from "./tile.ts";

/** From the innermost ring to the outermost. */
const ANGLES = ["heading", "pitch", "roll"] as const;
const RADIUS = 32;
const RING = 8;
const NOON = -Math.PI / 2;

/** An angle in whole degrees, such as "-45°". */
export function degrees(radians: number): string {
  return `${Math.round(radians * 180 / Math.PI) || 0}°`;
}

function dial(joint: ProprioceptionEntry, width: number): Tile {
  const [x, y] = [width / 2, LINE + RADIUS + 5];
  const rings = ANGLES.flatMap((which, i): PictureMark[] => {
    const [radius, color] = [RADIUS - RING * (2 - i), seriesColor(i)];
    const swept = arc(x, y, radius, NOON, NOON + (joint[which] || 0));
    const [tipX, tipY] = swept.at(-1)!;
    return [
      { type: "line", points: arc(x, y, radius, 0, 2 * Math.PI), width: 1.5, color: THEME.line },
      { type: "line", points: swept, width: 4, color },
      { type: "circle", x: tipX, y: tipY, radius: 3, color },
      label(degrees(joint[which]), x + 30 * (i - 1), y + RADIUS + 5, { align: "center", color }),
    ];
  });
  return {
    height: y + RADIUS + 5 + LINE,
    marks: [label(joint.name, x, 0, { align: "center", maxWidth: width }), ...rings],
  };
}

/** A dial for each joint, with a ring for each angle: rest at the top, positive clockwise. */
export function proprioceptionTile(reading: readonly ProprioceptionEntry[], width: number): Tile {
  const key = ANGLES.map((which, i) =>
    label(which, width - [66, 30, 0][i], 0, { align: "right", color: seriesColor(i) })
  );
  const dials = grid(reading, width, { min: 88, max: 160, rowGap: 4 }, dial);
  return stack([dials, { height: LINE, marks: key }], 0);
}
