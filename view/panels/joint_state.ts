import type { JointStateEntry } from "../../model/scene/readings.ts";
import type { PictureMark } from "../draw/marks.ts";
import { seriesColor, THEME } from "../draw/theme.ts";
import { figure } from "../figures.ts";
import { grid, label, LINE, nameWidthOf, stack, type Tile } from "./tile.ts";

const FIGURE_WIDTH = 46;
/** Each value's bar is half full at this size, and never quite full, since a wheel has no end. */
const BARS = [["position", 0.5], ["velocity", 3]] as const;

/** For each joint, a bar for its position over one for its velocity, both from the middle. */
export function jointStateTile(reading: readonly JointStateEntry[], width: number): Tile {
  const nameWidth = nameWidthOf(reading), left = Math.ceil(nameWidth) + 8;
  const cell = { min: left + 40 + 2 * FIGURE_WIDTH, max: 480, rowGap: 2 };
  const rows = grid(reading, width, cell, (joint, cellWidth) => {
    const half = (cellWidth - left - 2 * FIGURE_WIDTH) / 2;
    const bars = BARS.flatMap(([field, halfFull], i): PictureMark[] => {
      const value = joint[field], reach = half * value / (Math.abs(value) + halfFull) || 0;
      const bar = { type: "rect", y: 3 + 6 * i, height: 5 } as const, color = seriesColor(i);
      return [
        { ...bar, x: left, width: 2 * half, color: THEME.line },
        { ...bar, x: left + half + Math.min(0, reach), width: Math.abs(reach), color },
        label(figure(value), cellWidth - FIGURE_WIDTH * (1 - i), 0, { align: "right", color }),
      ];
    });
    return { height: LINE, marks: [label(joint.name, 0, 0, { maxWidth: nameWidth }), ...bars] };
  });
  const key = BARS.map(([field], i) =>
    label(field, width - 52 * (1 - i), 0, { align: "right", color: seriesColor(i) })
  );
  return stack([rows, { height: LINE, marks: key }], 0);
}
