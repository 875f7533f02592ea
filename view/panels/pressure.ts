import { add, length, type Vec3, vectorAt, ZERO } from "../../model/math/vector.ts";
import type { PressureEntry } from "../../model/scene/readings.ts";
import type { Rgb } from "../draw/raster.ts";
import { figure } from "../figures.ts";
import { sensorMapTile } from "./sensor_map.ts";
import { grid, label, LINE, stack, type Tile } from "./tile.ts";
import { heat, skinCell } from "./touch.ts";

/** The newtons that press on a skin in all, and the size of its net shear. */
export function totalsOf({ normal, shear }: PressureEntry): { normal: number; shear: number } {
  let net: Vec3 = ZERO;
  normal.forEach((newtons, i) => net = newtons > 0 ? add(net, vectorAt(shear, i)) : net);
  return { normal: normal.reduce((a, b) => a + b, 0), shear: length(net) };
}

/** A map of each part's skin, on one scale up to the feeler that bears most, over its totals. */
export function pressureTile(
  reading: readonly PressureEntry[],
  width: number,
  packed: boolean,
): Tile {
  const peak = reading.reduce(
    (most, { normal }) => normal.reduce((a, b) => Math.max(a, b), most),
    0,
  );
  const maps = grid(reading, width, skinCell(reading.length), (skin, cellWidth) => {
    const rankOf = (feeler: number): number => skin.normal[feeler];
    // Any load at all stands out from none, and light ones beside heavy ones.
    const colorOf = (feeler: number): Rgb =>
      heat(rankOf(feeler) > 0 ? 0.2 + 0.8 * Math.sqrt(rankOf(feeler) / peak) : 0);
    const { normal, shear } = totalsOf(skin);
    const totals = normal > 0
      ? [`${figure(normal)} N`, `shear ${figure(shear)}`].slice(0, cellWidth < 110 ? 1 : 2).join(
        ", ",
      )
      : "";
    return stack([
      sensorMapTile(skin, cellWidth, { title: skin.name, packed, colorOf, rankOf }),
      { height: LINE, marks: [label(totals, 0, 0, { maxWidth: cellWidth })] },
    ], 0);
  });
  const key = peak > 0 ? `brightest: ${figure(peak)} N on one feeler` : "no load";
  return stack([maps, { height: LINE, marks: [label(key, width, 0, { align: "right" })] }], 0);
}
