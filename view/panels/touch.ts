import type { TouchEntry } from "../../model/scene/readings.ts";
import { colorScale, sheetTile } from "./sheet.ts";
import { grid, type Tile } from "./tile.ts";

const heat = colorScale(["#334058", "#b5476b", "#ff8a3d", "#ffe9a8"]);

/** A map of each part's skin: slate where it feels nothing, pale yellow where it is pressed. */
export function touchTile(reading: readonly TouchEntry[], width: number, packed: boolean): Tile {
  const min = reading.length > 6 ? 72 : 110;
  return grid(reading, width, { min, max: 416 }, (skin, cellWidth) => {
    const contact = (feeler: number): number => 1 - skin.distance[feeler] / skin.length[feeler];
    const colorOf = (feeler: number) => heat(contact(feeler));
    return sheetTile(skin, cellWidth, { title: skin.name, packed, colorOf, rankOf: contact });
  });
}
