// Runs one of the wasm-audio-decoders libraries, which all give their results in one form.

import { budget, LIMITS } from "../../model/limits.ts";
import type { Sound } from "../../model/media/media.ts";
import { damaged, messageOf } from "../errors.ts";

/** What a decoder makes of a piece of a file. */
export interface Decoded {
  readonly channelData: readonly Float32Array[];
  readonly samplesDecoded: number;
  readonly sampleRate: number;
  readonly errors: readonly { readonly message: string }[];
}

/** Decodes one piece of a file. */
export type Step = () => Decoded | Promise<Decoded>;

/** Small, so that a long silence meets the limit before it fills the memory. */
const PIECE_BYTES = 4096;

/** The steps that feed a file to a decoder piece by piece, and then flush it. */
export function* feed(
  decoder: { decode(bytes: Uint8Array): ReturnType<Step>; flush?(): ReturnType<Step> },
  bytes: Uint8Array,
): Generator<Step> {
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
    yield () => decoder.decode(bytes.subarray(at, at + PIECE_BYTES));
  }
  if (decoder.flush) yield () => decoder.flush!();
}

async function attempt(format: string, step: Step): Promise<Decoded> {
  try {
    const decoded = await step();
    if (decoded.errors.length > 0) throw new Error(decoded.errors[0].message);
    return decoded;
  } catch (error) {
    throw damaged(format, `its sound cannot be unpacked (${messageOf(error)})`);
  }
}

function meanOf({ channelData, samplesDecoded }: Decoded): Float32Array {
  return new Float32Array(samplesDecoded).map((_, i) => {
    let sum = 0;
    for (const channel of channelData) sum += channel[i];
    return sum / channelData.length;
  });
}

/** Takes the steps in turn, and joins the mean of the channels that each gives. */
export async function mixDown(format: string, steps: Iterable<Step>): Promise<Sound> {
  const spend = budget("The sound's size in bytes", LIMITS.unpackedBytes, "Cut it shorter.");
  const pieces = [];
  let [rate, length] = [0, 0];
  for (const step of steps) {
    const decoded = await attempt(format, step);
    if (decoded.samplesDecoded <= 0) continue;
    if (rate && decoded.sampleRate !== rate) {
      throw new Error(`The rate of this ${format} file changes on the way. Convert it to WAV.`);
    }
    spend(Float32Array.BYTES_PER_ELEMENT * decoded.samplesDecoded);
    pieces.push({ at: length, mean: meanOf(decoded) });
    [rate, length] = [decoded.sampleRate, length + decoded.samplesDecoded];
  }
  if (!rate) throw new Error(`This ${format} file holds no sound. Record or export it again.`);
  const samples = new Float32Array(length);
  for (const { at, mean } of pieces) samples.set(mean, at);
  if (!samples.every(Number.isFinite)) throw damaged(format, "a sample is not a finite number");
  return { rate, samples };
}
