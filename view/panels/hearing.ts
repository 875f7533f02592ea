import type { CochleaEntry, HearingEntry } from "../../model/scene/readings.ts";
import { cochlea } from "../../senses/hearing/cochlea.ts";
import { moved, type PictureMark } from "../draw/marks.ts";
import { THEME } from "../draw/theme.ts";
import { GAP, grid, label, LINE, type Tile } from "./tile.ts";

const HEIGHT = 52;
const CELL = { min: 300, max: Infinity };
/** The waveform's box spans the first of these that holds its peak. */
const RANGES = [0.01, 0.03, 0.1, 0.3, 1];
/** The cochlea's bars rise from this many decibels below an amplitude of 1. */
const DECIBELS = 60;

/** The largest size of any sample. */
export function peakOf(samples: Float32Array): number {
  return samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0);
}

function boxed(title: string, note: string, width: number, marks: PictureMark[]): Tile {
  return {
    height: LINE + HEIGHT,
    marks: [
      label(title, 0, 0, { maxWidth: width / 2 }),
      label(note, width, 0, { align: "right" }),
      { type: "rect", x: 0, y: LINE, width, height: HEIGHT, radius: 4, color: THEME.page },
      ...moved(marks, 0, LINE),
    ],
  };
}

/** The band between the least and the greatest sample in each column of pixels. */
export function waveformTile(title: string, samples: Float32Array, width: number): Tile {
  const peak = peakOf(samples);
  const range = RANGES.find((each) => each >= peak) ?? Math.ceil(peak);
  const toY = (sample: number): number => HEIGHT / 2 - (sample || 0) / range * (HEIGHT / 2 - 3);
  const top: [number, number][] = [], bottom: [number, number][] = [];
  for (let x = 0; x < width; x++) {
    const [from, to] = [x, x + 1].map((edge) => Math.floor(edge * (samples.length - 1) / width));
    const column = samples.subarray(from, to + 1);
    top.push([x + 0.5, toY(column.reduce((a, b) => Math.max(a, b), column[0])) - 0.6]);
    bottom.push([x + 0.5, toY(column.reduce((a, b) => Math.min(a, b), column[0])) + 0.6]);
  }
  const points = [...top, ...bottom.reverse()];
  return boxed(title, `±${range}`, width, [{ type: "polygon", points, color: THEME.accent }]);
}

function spectrumTile(title: string, { frequencies, values }: CochleaEntry, width: number): Tile {
  const step = (width - 8) / values.length;
  const bars = Array.from(values, (value, i): PictureMark => {
    const share = Math.min(1, 1 + 20 * Math.log10(value) / DECIBELS);
    const height = share > 0 ? 1 + share * (HEIGHT - 7) : 1;
    const place = { x: 4 + i * step, y: HEIGHT - 3 - height };
    return { type: "rect", ...place, width: 0.75 * step, height, color: THEME.series[1] };
  });
  const [low, high] = [frequencies[0], frequencies.at(-1)!].map(Math.round);
  return boxed(title, `${low}–${high} Hz`, width, bars);
}

/** Each ear's waveform, beside what a cochlea makes of it. */
export function hearingTile(reading: readonly HearingEntry[], width: number): Tile {
  return grid(reading, width, CELL, (ear, cellWidth) => {
    const half = Math.floor((cellWidth - GAP) / 2);
    const wave = waveformTile(ear.name, ear.samples, half);
    const { marks } = spectrumTile("cochlea", cochlea(ear), half);
    return { height: wave.height, marks: [...wave.marks, ...moved(marks, half + GAP, 0)] };
  });
}

/** A bar for each sensor of each cochlea, in decibels. */
export function cochleaTile(reading: readonly CochleaEntry[], width: number): Tile {
  return grid(reading, width, CELL, (ear, cellWidth) => spectrumTile(ear.name, ear, cellWidth));
}
