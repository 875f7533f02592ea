import type { TouchEntry } from "../../model/scene/readings.ts";
import type { Rgb } from "../draw/raster.ts";
import { colorScale, sensorMapTile } from "./sensor_map.ts";
import { grid, type Tile } from "./tile.ts";

/** From slate for nothing to pale yellow for the most. */
export const heat: (value: number) => Rgb = colorScale([
  "#334058",
  "#b5476b",
  "#ff8a3d",
  "#ffe9a8",
]);

/** The least and greatest width of the map of each of so many skins. */
export function skinCell(count: number): { min: number; max: number } {
  return { min: count > 6 ? 72 : 110, max: 416 };
}

/** A map of each part's skin: slate where it feels nothing, pale yellow where it is pressed. */
export function touchTile(reading: readonly TouchEntry[], width: number, packed: boolean): Tile {
  return grid(reading, width, skinCell(reading.length), (skin, cellWidth) => {
    const contact = (feeler: number): number => 1 - skin.distance[feeler] / skin.length[feeler];
    const colorOf = (feeler: number) => heat(contact(feeler));
    return sensorMapTile(skin, cellWidth, { title: skin.name, packed, colorOf, rankOf: contact });
  });
}
