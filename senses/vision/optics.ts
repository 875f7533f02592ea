// An eye made ready to render: all its channels' sensors in one grid.

import type { Channel, Eye, Retina } from "../../model/creature/anatomy.ts";
import { topologyOf } from "../topology.ts";
import type { Shot } from "./backend.ts";
import { type SensorGrid, sensorGrid } from "./grid.ts";

/** A channel, and where its sensors are in the eye's grid. */
export interface Layer extends Retina {
  readonly topology: Uint16Array;
  /** Unset if it has every sensor of the grid. */
  readonly places: Int32Array | undefined;
}

/** What an eye needs for every shot. */
export interface Optics {
  readonly grid: SensorGrid;
  readonly layers: readonly Layer[];
  readonly wants: Shot["wants"];
}

/** The optics of retinas that share one image size. */
export function opticsOf(
  { width, height, retinas }: Pick<Eye, "width" | "height" | "retinas">,
): Optics {
  const mask = new Uint8Array(width * height), placed = new Map<Uint16Array, Int32Array>();
  for (const { pixels } of retinas) {
    if (placed.has(pixels)) continue;
    const places = new Int32Array(pixels.length / 2);
    for (let i = 0; i < places.length; i++) {
      mask[places[i] = pixels[2 * i + 1] * width + pixels[2 * i]] = 1;
    }
    placed.set(pixels, places);
  }
  const grid = sensorGrid(width, height, mask);
  for (const places of placed.values()) {
    places.forEach((pixel, i) => places[i] = grid.before[pixel]);
  }
  const has = (name: Channel): boolean => retinas.some(({ channel }) => channel === name);
  const color = retinas.some(({ channel }) => channel !== "depth" && channel !== "label");
  return {
    grid,
    layers: retinas.map(({ channel, pixels }) => {
      const places = pixels.length < 2 * grid.xs.length ? placed.get(pixels) : undefined;
      return { channel, pixels, topology: topologyOf(pixels), places };
    }),
    wants: { color, depth: has("depth"), label: has("label") },
  };
}
