import type { MovementEntry } from "../../model/scene/readings.ts";
import { THEME } from "../draw/theme.ts";
import { grid, label, LINE, nameWidthOf, type Tile } from "./tile.ts";

const FIGURE_WIDTH = 38;

/** A bar for each muscle's tension. */
export function movementTile(reading: readonly MovementEntry[], width: number): Tile {
  const nameWidth = nameWidthOf(reading);
  const left = Math.ceil(nameWidth) + 8;
  const cell = { min: left + (reading.length > 12 ? 50 : 100) + FIGURE_WIDTH, max: 420, rowGap: 2 };
  return grid(reading, width, cell, ({ name, tension }, cellWidth) => {
    const full = cellWidth - left - FIGURE_WIDTH - 6;
    const bar = { type: "rect", x: left, y: 4, height: 8, radius: 4 } as const;
    return {
      height: LINE,
      marks: [
        label(name, 0, 0, { maxWidth: nameWidth }),
        { ...bar, width: full, color: THEME.line },
        { ...bar, width: full * (tension || 0), color: THEME.series[3] },
        label(`${Math.round(100 * tension)}%`, cellWidth - 6, 0, { align: "right" }),
      ],
    };
  });
}
