import { importWav } from "../../deps.ts";
import type { Sound } from "../../model/media/media.ts";
import { damaged, messageOf } from "../errors.ts";
import { withTrueLength } from "./wav_length.ts";

/** What we use of the `wavefile` package, whose own types leave these as `object`. */
interface WaveFile {
  readonly container: string;
  readonly fmt: {
    readonly audioFormat: number;
    readonly subformat: readonly number[];
    readonly numChannels: number;
    readonly sampleRate: number;
    readonly blockAlign: number;
    readonly bitsPerSample: number;
  };
  /** The package names the halves the wrong way round: this is the low one. */
  readonly ds64: { readonly dataSizeHigh: number };
  readonly data: { readonly chunkSize: number; readonly samples: Uint8Array };
  fromALaw(): void;
  fromMuLaw(): void;
}

const [PCM, FLOAT, A_LAW, MU_LAW, EXTENSIBLE] = [1, 3, 6, 7, 0xfffe];

/**
 * A function from an offset in the data to the sample there, from −1 to 1. The package's own
 * takes 64-bit integers for floats, and extensible 32-bit floats for integers.
 */
function sampleReader(wave: WaveFile, code: number, width: number): (at: number) => number {
  const { samples } = wave.data;
  const isLittle = wave.container !== "RIFX";
  const view = new DataView(samples.buffer, samples.byteOffset, samples.length);
  if (code === FLOAT && width === 4) return (at) => view.getFloat32(at, isLittle);
  if (code === FLOAT && width === 8) return (at) => view.getFloat64(at, isLittle);
  if (code !== PCM) {
    throw new Error(`This WAV file is compressed (format ${code}). Save it as PCM or float.`);
  }
  if (width === 1) return (at) => (samples[at] - 128) / 128;
  // Samples fill their bytes from the top, so the top four bytes serve for every width.
  return (at) => {
    let top = 0;
    for (let i = 0; i < width && i < 4; i++) {
      top |= samples[at + (isLittle ? width - 1 - i : i)] << (24 - 8 * i);
    }
    return top / 2 ** 31;
  };
}

function countFrames({ container, fmt, data, ds64 }: WaveFile): number {
  const width = fmt.blockAlign / fmt.numChannels;
  if (!Number.isInteger(width) || width < 1 || 8 * width < fmt.bitsPerSample || !fmt.sampleRate) {
    throw damaged("WAV", "the rate, channels and sizes in its header do not agree");
  }
  const stated = container === "RF64" ? ds64.dataSizeHigh : data.chunkSize;
  if (stated > data.samples.length) {
    throw damaged("WAV", `it is cut short, at ${data.samples.length} of ${stated} bytes of sound`);
  }
  const frames = Math.floor(Math.min(stated, data.samples.length) / fmt.blockAlign);
  if (frames === 0) throw new Error("This WAV file holds no sound. Record or export it again.");
  return frames;
}

/** A WAV file, as the mean of its channels. */
export async function decodeWav(bytes: Uint8Array): Promise<Sound> {
  const library = await importWav() as { default: { WaveFile: new (b: Uint8Array) => WaveFile } };
  let wave;
  try {
    wave = new library.default.WaveFile(withTrueLength(bytes));
  } catch (error) {
    throw damaged("WAV", messageOf(error).replace(/^C/, "c").replace(/\.$/, ""));
  }
  const { audioFormat, subformat, numChannels, sampleRate } = wave.fmt;
  // In a RIFX file, SoX puts the code in the other half of the word.
  let code = audioFormat === EXTENSIBLE
    ? subformat[0] % 0x10000 || subformat[0] >> 16
    : audioFormat;
  const frames = [PCM, FLOAT, A_LAW, MU_LAW].includes(code) ? countFrames(wave) : 0;
  if (code === A_LAW || code === MU_LAW) {
    wave[code === A_LAW ? "fromALaw" : "fromMuLaw"]();
    code = PCM;
  }
  const width = wave.fmt.blockAlign / numChannels;
  const sampleAt = sampleReader(wave, code, width);
  const samples = new Float32Array(frames).map((_, frame) => {
    let sum = 0;
    for (let c = 0; c < numChannels; c++) sum += sampleAt((frame * numChannels + c) * width);
    return sum / numChannels;
  });
  if (!samples.every(Number.isFinite)) throw damaged("WAV", "a sample is not a finite number");
  return { rate: sampleRate, samples };
}
