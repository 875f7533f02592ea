import type { TouchEntry } from "../../model/scene/readings.ts";
import { rgb } from "../draw/picture.ts";
import { pixelOf, type Rgb } from "../draw/raster.ts";
import { THEME } from "../draw/theme.ts";
import { label, LINE, type Tile } from "./tile.ts";

/** How to draw a skin's or a retina's sensors. */
export interface SensorMapStyle {
  readonly title: string;
  /** Whether to use the compact `topology`, rather than the painted places. */
  readonly packed: boolean;
  colorOf(sensor: number): Rgb;
  /** Of the sensors that fall on one pixel, the one that ranks highest is shown. */
  rankOf?(sensor: number): number;
}

/** A scale of 256 colours through some stops, read from 0 to 1. */
export function colorScale(stops: readonly string[]): (value: number) => Rgb {
  const colors: Rgb[] = [];
  const mix = (level: number): Rgb => {
    const place = level / 255 * (stops.length - 1), below = Math.floor(place);
    const [from, to] = [rgb(stops[below]), rgb(stops[Math.ceil(place)])];
    const [r, g, b] = from.map((part, i) => Math.round(part + (to[i] - part) * (place - below)));
    return [r, g, b];
  };
  return (value) => {
    const level = Math.round(255 * Math.max(0, Math.min(1, value || 0)));
    return colors[level] ??= mix(level);
  };
}

/** The least rectangle that holds some x, y pairs. */
function extent(places: Uint16Array): { x: number; y: number; columns: number; rows: number } {
  let [x, y] = [places[0] ?? 0, places[1] ?? 0];
  let [right, bottom] = [x, y];
  for (let i = 0; i < places.length; i += 2) {
    x = Math.min(x, places[i]), right = Math.max(right, places[i]);
    y = Math.min(y, places[i + 1]), bottom = Math.max(bottom, places[i + 1]);
  }
  return { x, y, columns: right - x + 1, rows: bottom - y + 1 };
}

/** A titled map of sensors, at most `width` wide and high. */
export function sensorMapTile(
  sensors: Pick<TouchEntry, "pixels" | "topology">,
  width: number,
  { title, packed, colorOf, rankOf }: SensorMapStyle,
): Tile {
  const places = packed ? sensors.topology : sensors.pixels;
  const { x, y, columns, rows } = extent(places);
  const zoom = width / Math.max(columns, rows);
  // Scattered sensors are drawn two pixels wide or more, or they would be lost.
  const isSparse = places.length / 2 < columns * rows / 2;
  const shrink = Math.ceil((isSparse ? 2 : 1) / zoom);
  const size = { width: Math.ceil(columns / shrink), height: Math.ceil(rows / shrink) };
  const shown = new Int32Array(size.width * size.height).fill(-1);
  for (let sensor = 0; 2 * sensor < places.length; sensor++) {
    const at = Math.floor((places[2 * sensor + 1] - y) / shrink) * size.width +
      Math.floor((places[2 * sensor] - x) / shrink);
    if (shown[at] < 0 || rankOf && rankOf(sensor) > rankOf(shown[at])) shown[at] = sensor;
  }
  // Each sensor's number gives way to its colour.
  const blank = rgb(THEME.page), data = new Uint8Array(shown.buffer);
  for (let at = 0; at < shown.length; at++) {
    const color = shown[at] < 0 ? blank : colorOf(shown[at]);
    shown[at] = pixelOf(color[0], color[1], color[2]);
  }

  const [across, height] = [columns, rows].map((side) => Math.max(1, Math.round(side * zoom)));
  return {
    height: LINE + height,
    marks: [
      label(title, 0, 0, { maxWidth: width }),
      { type: "image", image: { ...size, data }, x: 0, y: LINE, width: across, height },
    ],
  };
}
