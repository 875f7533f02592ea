// Turns one sense's reading into arrays.

import * as check from "../model/check.ts";
import type { VisionEntry } from "../model/scene/readings.ts";
import type { CameraReading } from "../senses/camera.ts";

/** One array of an observation. */
export interface NamedArray {
  readonly key: string;
  readonly shape: readonly number[];
  readonly data: Float32Array | Uint8Array;
}

/** Whether a reading is what `vision` gives. */
export function isVision(reading: unknown): reading is VisionEntry[] {
  return Array.isArray(reading) && reading[0]?.channel !== undefined && !!reading[0].pixels;
}

function isImage(reading: unknown): reading is CameraReading {
  const { width, height, data } = (reading ?? {}) as CameraReading;
  return data instanceof Uint8Array && data.length === 4 * width * height;
}

/** A learner cannot take `Infinity`, so no surface is 0, as on a depth camera. */
function finiteDepth(depth: number): number {
  return depth === Infinity ? 0 : depth;
}

/** A picture's red, green and blue, without its alpha. */
function rgbOf({ width, height, data }: CameraReading): Uint8Array {
  const rgb = new Uint8Array(3 * width * height);
  for (let from = 0, to = 0; to < rgb.length; from += 4, to += 3) {
    rgb[to] = data[from];
    rgb[to + 1] = data[from + 1];
    rgb[to + 2] = data[from + 2];
  }
  return rgb;
}

function cameraArrays(key: string, reading: CameraReading): NamedArray[] {
  const { width, height, depth, label } = reading, shape = [height, width, 1];
  const arrays: NamedArray[] = [{ key, shape: [height, width, 3], data: rgbOf(reading) }];
  // Not a dot: PyTorch names a layer after each key, and allows none there.
  if (depth) arrays.push({ key: `${key}/depth`, shape, data: depth.map(finiteDepth) });
  if (label) arrays.push({ key: `${key}/label`, shape, data: label });
  return arrays;
}

/** Eyes of one size with a sensor on every pixel are a picture, with each entry as a channel. */
function visionArray(key: string, entries: readonly VisionEntry[]): NamedArray {
  const [{ width, height }] = entries, count = entries.length;
  const isPicture = entries.every((each) =>
    each.width === width && each.height === height && each.values.length === width * height
  );
  if (!isPicture) {
    const data = Float32Array.from(entries.flatMap(({ values }) => [...values]), finiteDepth);
    return { key, shape: [data.length], data };
  }
  const isColor = entries.every(({ channel }) => channel !== "depth" && channel !== "label");
  const data = new (isColor ? Uint8Array : Float32Array)(width * height * count);
  entries.forEach(({ values }, channel) => {
    for (let i = 0; i < values.length; i++) {
      data[i * count + channel] = isColor ? Math.round(255 * values[i]) : finiteDepth(values[i]);
    }
  });
  return { key, shape: [height, width, count], data };
}

/** Of one of our own entries, what is measured in each frame. The rest describes the sensors. */
function measured(entry: Record<string, unknown>, fps: number): unknown {
  if (entry.topology !== undefined) {
    return entry.distance ?? entry.values ?? [entry.normal, entry.shear];
  }
  if (entry.frequencies !== undefined && entry.values !== undefined) return entry.values;
  if (entry.samples instanceof Float32Array && typeof entry.rate === "number") {
    // Where a frame is not a whole number of samples, some frames have one more.
    const count = Math.floor(entry.rate / fps), samples = new Float32Array(count);
    samples.set(entry.samples.subarray(0, count));
    return samples;
  }
  return undefined;
}

function collect(key: string, value: unknown, fps: number, numbers: number[]): void {
  if (typeof value === "number" || typeof value === "boolean") {
    numbers.push(Number(value));
  } else if (Array.isArray(value)) {
    for (const each of value) collect(key, each, fps, numbers);
  } else if (ArrayBuffer.isView(value)) {
    const array = value as Float32Array;
    for (let i = 0; i < array.length; i++) numbers.push(array[i]);
  } else if (typeof value === "object" && value !== null && !(value instanceof Promise)) {
    const entry = value as Record<string, unknown>, own = measured(entry, fps);
    if (own !== undefined) return collect(key, own, fps, numbers);
    for (const field in entry) {
      if (typeof entry[field] !== "string") collect(key, entry[field], fps, numbers);
    }
  } else {
    const required = "a number, a flag, a picture, or lists and objects of numbers";
    throw check.invalid(`What the sense "${key}" reads`, required, value);
  }
}

/** The arrays of a reading: one, but for a camera that has `depth` or `label`. */
export function arraysOf(key: string, reading: unknown, fps: number): NamedArray[] {
  if (isImage(reading)) return cameraArrays(key, reading);
  if (isVision(reading)) return [visionArray(key, reading)];
  const numbers: number[] = [];
  collect(key, reading, fps, numbers);
  const data = new Float32Array(numbers);
  for (let i = 0; i < data.length; i++) {
    if (Number.isFinite(data[i])) continue;
    throw check.invalid(`Value ${i} of the sense "${key}"`, "a finite 32-bit number", numbers[i]);
  }
  return [{ key, shape: [data.length], data }];
}
