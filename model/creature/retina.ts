import type { Channel, Retina } from "./anatomy.ts";
import * as check from "../check.ts";
import type { Image } from "../media/media.ts";
import { memo } from "../memo.ts";

const PRESETS: Readonly<Record<string, number>> = {
  red: 0xff0000,
  green: 0x00ff00,
  blue: 0x0000ff,
  all: 0xffffff,
};

/** The one spelling of a channel: a hex key that equals a preset reads as the preset. */
export function canonicalChannel(owner: string, key: string | number): Channel {
  const typed = String(key).trim().toLowerCase();
  if (typed === "depth" || typed === "label") return typed;
  const isNumber = /^(0x[0-9a-f]{1,6}|\d+)$/.test(typed);
  const weights = isNumber ? Number(typed) : Object.hasOwn(PRESETS, typed) ? PRESETS[typed] : 0;
  if (weights < 1 || weights > 0xffffff) {
    const valid = [...Object.keys(PRESETS), "depth", "label", "0xRRGGBB"];
    throw check.unknownName(owner, "channel", key, valid);
  }
  const preset = Object.keys(PRESETS).find((name) => PRESETS[name] === weights);
  return (preset ?? `0x${weights.toString(16).toUpperCase().padStart(6, "0")}`) as Channel;
}

/** The shares of red, green and blue in a colour channel. They sum to 1. */
export function channelWeights(channel: Channel): [number, number, number] {
  const packed = PRESETS[channel] ?? Number(channel);
  const [r, g, b] = [packed >> 16, (packed >> 8) & 255, packed & 255];
  return [r / (r + g + b), g / (r + g + b), b / (r + g + b)];
}

/** Orders retinas as red, green, blue, all, other colours by name, depth, label. */
export function byChannel(a: Retina, b: Retina): number {
  const order = ["red", "green", "blue", "all", "0x", "depth", "label"];
  const rank = ({ channel }: Retina): number => order.findIndex((each) => channel.startsWith(each));
  return rank(a) - rank(b) || Number(a.channel) - Number(b.channel) || 0;
}

/** How bright a painted pixel is, from 0 to 1. Transparent counts as black. */
export function brightness({ data }: Image, pixel: number): number {
  const at = 4 * pixel;
  return (data[at] + data[at + 1] + data[at + 2]) * data[at + 3] / (3 * 255 * 255);
}

/** The x, y of each pixel brighter than half, in row-major order. */
export const sensorPixels: (image: Image) => Uint16Array = memo((image: Image) => {
  const total = image.width * image.height;
  let count = 0;
  for (let i = 0; i < total; i++) if (brightness(image, i) > 0.5) count++;
  const pixels = new Uint16Array(2 * count);
  for (let i = 0, next = 0; i < total; i++) {
    if (brightness(image, i) <= 0.5) continue;
    pixels[next++] = i % image.width;
    pixels[next++] = i / image.width;
  }
  return pixels;
});
