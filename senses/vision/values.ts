import { channelWeights } from "../../model/retina.ts";
import type { Samples } from "./backend.ts";
import type { Layer } from "./optics.ts";

const BYTE = new Float32Array(256).map((_, byte) => byte / 255);

function onePrimary(values: Float32Array, color: Int32Array, shift: number): void {
  let i = 0;
  for (; i + 3 < values.length; i += 4) {
    values[i] = BYTE[color[i] >> shift & 255];
    values[i + 1] = BYTE[color[i + 1] >> shift & 255];
    values[i + 2] = BYTE[color[i + 2] >> shift & 255];
    values[i + 3] = BYTE[color[i + 3] >> shift & 255];
  }
  for (; i < values.length; i++) values[i] = BYTE[color[i] >> shift & 255];
}

/** What the sensors of one channel report of a shot. */
export function valuesOf({ channel, pixels, places }: Layer, samples: Samples): Float32Array {
  const values = new Float32Array(pixels.length / 2);
  if (channel === "depth" || channel === "label") {
    const source = samples[channel];
    for (let i = 0; i < values.length; i++) values[i] = source[places ? places[i] : i];
    return values;
  }
  const { color } = samples, weights = channelWeights(channel);
  if (!places && weights.includes(1)) {
    onePrimary(values, color, 8 * weights.indexOf(1));
    return values;
  }
  const [red, green, blue] = weights;
  for (let i = 0; i < values.length; i++) {
    const pixel = color[places ? places[i] : i];
    values[i] = (red * (pixel & 255) + green * (pixel >> 8 & 255) + blue * (pixel >> 16 & 255)) /
      255;
  }
  return values;
}
