import { channelWeights } from "../../model/creature/retina.ts";
import type { Samples } from "./backend.ts";
import { type Kernel, newKernel } from "./kernel/kernel.ts";
import type { Layer } from "./optics.ts";

/** Not the renderer's, whose memory holds the samples and must not grow under them. */
let kernel: Kernel | undefined;

function gather<T extends Float32Array | Int32Array>(out: T, from: T, places?: Int32Array): T {
  if (!places) out.set(from.subarray(0, out.length));
  else for (let i = 0; i < places.length; i++) out[i] = from[places[i]];
  return out;
}

/** What the sensors of one channel report of a shot. */
export function valuesOf({ channel, pixels, places }: Layer, samples: Samples): Float32Array {
  const count = pixels.length / 2;
  if (channel === "depth" || channel === "label") {
    return gather(new Float32Array(count), samples[channel], places);
  }
  kernel ??= newKernel();
  const memory = kernel.reserve(4 * (count + 3));
  gather(new Int32Array(memory, 0, count), samples.color, places);
  kernel.weigh(0, count, ...channelWeights(channel));
  return new Float32Array(memory, 0, count).slice();
}
