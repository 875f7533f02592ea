import { channelWeights } from "../../model/creature/retina.ts";
import type { Samples } from "./backend.ts";
import { type Kernel, newKernel } from "./kernel/kernel.ts";
import { HEAP } from "./kernel/layout.ts";
import type { Layer } from "./optics.ts";

/** Not the renderer's, whose memory holds the samples and must not grow under them. */
let kernel: Kernel | undefined;

function gather<T extends Float32Array | Int32Array>(out: T, from: T, places?: Int32Array): T {
  if (!places) out.set(from.subarray(0, out.length));
  else for (let i = 0; i < places.length; i++) out[i] = from[places[i]];
  return out;
}

/** What the sensors of each channel report of a shot. */
export function valuesOf(layers: readonly Layer[], samples: Samples): Float32Array[] {
  // The places whose colours are in memory, which the next channel may share.
  let loaded: Layer["places"] | null = null;
  return layers.map(({ channel, pixels, places }) => {
    const count = pixels.length / 2;
    if (channel === "depth" || channel === "label") {
      return gather(new Float32Array(count), samples[channel], places);
    }
    kernel ??= newKernel();
    // The kernel's loop runs past the last value.
    const bytes = 4 * (count + 8), memory = kernel.reserve(HEAP + 2 * bytes);
    if (loaded !== places) gather(new Int32Array(memory, HEAP, count), samples.color, places);
    loaded = places;
    kernel.weigh(HEAP, HEAP + bytes, count, ...channelWeights(channel));
    return new Float32Array(memory, HEAP + bytes, count).slice();
  });
}
