import * as check from "../check.ts";

/**
 * A picture: 8-bit sRGB and alpha, row by row from the top left.
 *
 * @example
 * ```ts
 * import type { Image } from "@cortex/cortex";
 *
 * const redPixel: Image = { width: 1, height: 1, data: Uint8Array.of(255, 0, 0, 255) };
 * ```
 */
export interface Image {
  /** In pixels. */
  readonly width: number;
  /** In pixels. */
  readonly height: number;
  /** Red, green, blue and alpha for each pixel. */
  readonly data: Uint8Array;
}

/**
 * A mono sound: samples from −1 to 1, `rate` of them a second.
 *
 * @example
 * ```ts
 * import type { Sound } from "@cortex/cortex";
 *
 * const click: Sound = { rate: 44100, samples: Float32Array.of(0, 1, -1, 0) };
 * ```
 */
export interface Sound {
  /** Samples a second. */
  readonly rate: number;
  /** From −1 to 1. */
  readonly samples: Float32Array;
}

const TONE_RATE = 44100;

/**
 * A sine of amplitude 1. It loops without a click when `hz × seconds` is a whole number.
 *
 * @param hz From 0 to 22,050.
 * @param seconds Up to an hour.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { tone } from "@cortex/cortex";
 *
 * const concertA = tone(440, 0.5);
 * assert.equal(concertA.samples.length / concertA.rate, 0.5);
 * ```
 */
export function tone(hz: number, seconds: number): Sound {
  check.between("The frequency of a tone", hz, 0, TONE_RATE / 2);
  check.between("The seconds of a tone", check.positive("The seconds of a tone", seconds), 0, 3600);
  const count = Math.max(1, Math.round(seconds * TONE_RATE));
  const samples = new Float32Array(count);
  for (let i = 0; i < count; i++) samples[i] = Math.sin(2 * Math.PI * hz * i / TONE_RATE);
  return { rate: TONE_RATE, samples };
}

/** `value`, if it is a whole image. */
export function checkImage(what: string, value: Image): Image {
  const { width, height, data } = value ?? {};
  const isSized = Number.isInteger(width) && Number.isInteger(height) && width > 0 && height > 0;
  if (!isSized || data?.length !== width * height * 4) {
    throw check.invalid(what, "an RGBA image, such as `await loadImage(path)` gives", value);
  }
  return value;
}
