import type { VisionEntry } from "../../model/scene/readings.ts";
import { channelWeights } from "../../model/creature/retina.ts";
import { rgb } from "../draw/picture.ts";
import type { Rgb } from "../draw/raster.ts";
import { THEME } from "../draw/theme.ts";
import { colorScale, type SensorMapStyle, sensorMapTile } from "./sensor_map.ts";
import { grid, type Tile } from "./tile.ts";

type Look = Pick<SensorMapStyle, "title" | "colorOf">;

const BLACK: Rgb = [0, 0, 0];
const nearToFar = colorScale(["#fff6d6", "#5eead4", "#2f7fd1", "#26306b"]);

const byte = (value: number): number => Math.round(255 * Math.max(0, Math.min(1, value)));

/** The nearest and farthest of the depths that met something; `near > far` if none did. */
export function depthRange(depths: Float32Array): { near: number; far: number } {
  let near = Infinity, far = 0;
  for (const depth of depths) {
    if (depth < Infinity) near = Math.min(near, depth), far = Math.max(far, depth);
  }
  return { near, far };
}

function lookOf({ name, channel, values }: VisionEntry): Look {
  const title = `${name} · ${channel}`;
  if (channel === "label") {
    const colors = THEME.series.map(rgb);
    return { title, colorOf: (i) => values[i] ? colors[values[i] % colors.length] : BLACK };
  }
  if (channel === "depth") {
    const { near, far } = depthRange(values);
    // By logarithm, or a floor that reaches the horizon would leave one shade for all else.
    const share = (depth: number): number => Math.log(depth / near) / Math.log(far / near);
    return { title, colorOf: (i) => values[i] < Infinity ? nearToFar(share(values[i])) : BLACK };
  }
  const weights = channelWeights(channel);
  const [r, g, b] = weights.map((weight) => weight / Math.max(...weights));
  return { title, colorOf: (i) => [byte(r * values[i]), byte(g * values[i]), byte(b * values[i])] };
}

/** The red, green and blue of one eye together, if `first` is its red and all share their sensors. */
function inColor(first: VisionEntry, reading: readonly VisionEntry[]): Look[] {
  if (first.channel !== "red") return [];
  const [r, g, b] = ["red", "green", "blue"].map((wanted) =>
    reading.find(({ name, channel, pixels }) =>
      name === first.name && channel === wanted && pixels === first.pixels
    )?.values
  );
  if (!r || !g || !b) return [];
  return [{ title: first.name, colorOf: (i) => [byte(r[i]), byte(g[i]), byte(b[i])] }];
}

/** A picture for each channel of each eye, after one in full colour where that can be had. */
export function visionTile(reading: readonly VisionEntry[], width: number, packed: boolean): Tile {
  const pictures = reading.flatMap((retina) =>
    [...inColor(retina, reading), lookOf(retina)].map((look) => ({ retina, look }))
  );
  return grid(
    pictures,
    width,
    { min: 96, max: 384 },
    ({ retina, look }, cellWidth) => sensorMapTile(retina, cellWidth, { ...look, packed }),
  );
}
