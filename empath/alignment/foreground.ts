// Which pixels show the creature. A pixel must differ from the background, and by more than a
// shadow does. Colours that keep turning up outside the fitted body, as a prop's do, lose credit.

import { dot, normalize, type Vec3 } from "../../model/math/vector.ts";
import { toLinear } from "../../model/media/color.ts";
import type { Image } from "../../model/media/media.ts";

/** A pixel has changed when it is this many levels off, or this many times the median pixel's. */
const CHANGE = { levels: 20, medians: 4 };
/** How far, in levels and as a share of brightness, a shadow may tint what it falls on. */
const TINT = { levels: 14, share: 0.1 };
/** Sixteen levels a channel, once for changes that shade could make and once for the others. */
const COLORS = 4096, UNCHANGED = 2 * COLORS;
/**
 * The share of the learnt colours that is kept from frame to frame, and the pixels a guess is
 * worth.
 */
const [KEPT, GUESS_PIXELS] = [0.9, 3];

/** A picture, and for each pixel the evidence, from −1 to 1, that it shows the creature. */
export interface Evidence {
  readonly image: Image;
  readonly values: Float32Array;
  /** The sum of the positive values. */
  readonly total: number;
}

/** Judges pictures one after another. */
export interface Foreground {
  /** The result's values are overwritten by the next call. */
  judge(image: Image): Evidence;
  /** Learns from the last picture, in which the creature covers the pixels that have a label. */
  learn(label: Float32Array): void;
}

const colorBin = (r: number, g: number, b: number): number => (r >> 4) << 8 | (g & 240) | b >> 4;

/** The camera's change of exposure, and the least squared distance that is not noise. */
function calibrate(data: Uint8Array, background: Uint8Array): { gain: number; least: number } {
  const stride = 4 * (2 * Math.floor(data.length / 4 / 1000) + 1);
  const places = Array.from({ length: Math.floor(data.length / stride) }, (_, i) => i * stride);
  const median = (of: (at: number) => number): number =>
    Float32Array.from(places, of).sort()[places.length >> 1];
  const gain = median((at) => (data[at + 1] + 1) / (background[at + 1] + 1));
  const off = (at: number): number => data[at] - gain * background[at];
  const noise = median((at) => Math.hypot(off(at), off(at + 1), off(at + 2)));
  return { gain, least: Math.max(CHANGE.levels, CHANGE.medians * noise) ** 2 };
}

/** Fills in each pixel's bin, and returns whether nearly all change is only in brightness. */
function binChanges(data: Uint8Array, background: Uint8Array, bins: Uint16Array): boolean {
  const { gain, least } = calibrate(data, background);
  let shaded = 0, tinted = 0;
  for (let i = 0, at = 0; i < bins.length; i++, at += 4) {
    const r = data[at], g = data[at + 1], b = data[at + 2];
    const r0 = gain * background[at], g0 = gain * background[at + 1];
    const b0 = gain * background[at + 2];
    if ((r - r0) * (r - r0) + (g - g0) * (g - g0) + (b - b0) * (b - b0) < least) {
      bins[i] = UNCHANGED;
      continue;
    }
    const brightness = r * r + g * g + b * b, along = r * r0 + g * g0 + b * b0;
    const tint = brightness - along * along / (r0 * r0 + g0 * g0 + b0 * b0 + 1);
    const isShade = tint < TINT.levels ** 2 + TINT.share ** 2 * brightness;
    bins[i] = colorBin(r, g, b) + (isShade ? COLORS : 0);
    if (isShade) shaded++;
    else tinted++;
  }
  return tinted < 0.1 * shaded;
}

/** For each colour bin, from −1 to 1, how like one of these linear colours it is in any light. */
function likeness(colors: readonly Vec3[]): Float32Array {
  const hues = colors.filter((color) => dot(color, color) > 0).map(normalize);
  return Float32Array.from({ length: COLORS }, (_, bin) => {
    const level = (shift: number): number => toLinear((((bin >> shift) & 15) + 0.5) / 16);
    const hue = normalize([level(8), level(4), level(0)]);
    const angle = Math.acos(Math.min(1, Math.max(0, ...hues.map((each) => dot(each, hue)))));
    return Math.max(-1, Math.min(1, (0.25 - angle) / 0.08));
  });
}

/** Without a background, the creature is told by its own `colors`. */
export function foreground(pixels: number, colors: readonly Vec3[], empty?: Image): Foreground {
  const bins = new Uint16Array(pixels), values = new Float32Array(pixels);
  const [inside, outside, table] = [0, 1, 2].map(() => new Float32Array(UNCHANGED + 1));
  const guesses = empty ? new Float32Array(COLORS).fill(1) : likeness(colors);
  // Another thing's colour counts only a little against, since the thing may hide the creature.
  const worst = empty ? -0.3 : -1;
  return {
    judge(image) {
      const { data } = image;
      // A grey creature on a grey floor differs from it just as its shadow does.
      const isGrey = empty ? binChanges(data, empty.data, bins) : false;
      for (let i = 0; !empty && i < pixels; i++) {
        bins[i] = colorBin(data[4 * i], data[4 * i + 1], data[4 * i + 2]);
      }
      for (let bin = 0; bin < UNCHANGED; bin++) {
        const guess = bin < COLORS ? guesses[bin] : isGrey ? 0.5 : -0.5;
        const against = !empty && guess > 0 ? 0 : outside[bin] / 2;
        const belief = (inside[bin] - against + GUESS_PIXELS * guess) /
          (inside[bin] + against + GUESS_PIXELS);
        table[bin] = Math.max(belief, bin < COLORS ? worst : -1);
      }
      table[UNCHANGED] = -1;
      let total = 0;
      for (let i = 0; i < pixels; i++) {
        values[i] = table[bins[i]];
        if (values[i] > 0) total += values[i];
      }
      return { image, values, total };
    },
    learn(label) {
      for (let bin = 0; bin <= UNCHANGED; bin++) {
        inside[bin] *= KEPT;
        outside[bin] *= KEPT;
      }
      for (let i = 0; i < pixels; i++) (label[i] > 0 ? inside : outside)[bins[i]] += 1 - KEPT;
    },
  };
}
