import * as check from "../../model/check.ts";
import type { Image } from "../../model/media/media.ts";
import { textWidth } from "./lettering.ts";
import type { PictureMark } from "./marks.ts";
import { drawPicture } from "./picture.ts";
import { seriesColor, THEME } from "./theme.ts";

/**
 * Options of `lineChart`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { lineChart, type LineChartOptions } from "@cortex/cortex";
 *
 * const options: LineChartOptions = { title: "Fitness", xLabel: "generation", width: 500 };
 * assert.equal(lineChart({ best: [1, 3, 4] }, options).width, 500);
 * ```
 */
export interface LineChartOptions {
  /** Above the chart. */
  readonly title?: string;
  /** What the horizontal axis measures. */
  readonly xLabel?: string;
  /** What the vertical axis measures. */
  readonly yLabel?: string;
  /** The x of each value. Default 0, 1, 2, … */
  readonly x?: ArrayLike<number>;
  /** In pixels. Default 720. */
  readonly width?: number;
  /** In pixels. Default 400. */
  readonly height?: number;
}

/** Round numbers that span some values, about `count` of them. */
function ticks(values: readonly number[], count: number): number[] {
  const finite = values.filter(Number.isFinite);
  const low = finite.reduce((a, b) => Math.min(a, b), finite[0] ?? 0);
  const high = finite.reduce((a, b) => Math.max(a, b), low);
  const isFlat = high - low <= 1e-9 * Math.abs(high);
  const rough = (isFlat ? Math.abs(high) || 1 : high - low) / count;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * ([1, 2, 5].find((factor) => factor * decade >= rough) ?? 10);
  const first = Math.floor(low / step), last = Math.max(first + 1, Math.ceil(high / step));
  return Array.from({ length: last - first + 1 }, (_, i) => +((first + i) * step).toPrecision(12));
}

/** Maps the span of `ticks` onto the pixels `from` to `to`. */
function axis(ticks: readonly number[], from: number, to: number): (value: number) => number {
  return (value) => from + (to - from) * (value - ticks[0]) / (ticks.at(-1)! - ticks[0]);
}

/** A line through each unbroken run of finite values; a value on its own is a dot. */
function curve(points: readonly [number, number][], color: string): PictureMark[] {
  const runs: [number, number][][] = [[]];
  for (const point of points) {
    if (point.every(Number.isFinite)) runs.at(-1)!.push(point);
    else runs.push([]);
  }
  return runs.map((run) =>
    run.length === 1
      ? { type: "circle", x: run[0][0], y: run[0][1], radius: 2.5, color }
      : { type: "line", points: run, width: 2, color }
  );
}

function legend(names: readonly string[], right: number, y: number): PictureMark[] {
  let x = right + 16 - names.reduce((sum, name) => sum + textWidth(name) + 28, 0);
  return names.flatMap((name, i): PictureMark[] => {
    const start = x;
    x += textWidth(name) + 28;
    return [
      { type: "circle", x: start + 4, y, radius: 4, color: seriesColor(i) },
      { type: "text", text: name, x: start + 12, y },
    ];
  });
}

/**
 * Plots named lists of numbers, with axes and a legend. A value that is not finite leaves a gap.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { lineChart } from "@cortex/cortex";
 *
 * const chart = lineChart({ best: [1, 3, 4], mean: [0.5, 1, 2] }, { xLabel: "generation" });
 * assert.deepEqual([chart.width, chart.height], [720, 400]);
 * ```
 */
export function lineChart(
  series: Readonly<Record<string, ArrayLike<number>>>,
  options: LineChartOptions = {},
): Image {
  check.knownOptions("lineChart", options, ["title", "xLabel", "yLabel", "x", "width", "height"]);
  const { title = "", xLabel = "", yLabel = "", width = 720, height = 400 } = options;
  const lines = Object.entries(series).map(([name, values]) => {
    if (typeof values?.length === "number") return Array.from(values);
    throw check.invalid(`The series "${name}"`, "a list of numbers", values);
  });
  const count = Math.max(0, ...lines.map((line) => line.length));
  const xs = Array.from(options.x ?? Array(count).keys());
  if (xs.length < count) throw check.invalid("A chart's x", `${count} numbers`, options.x);

  const xTicks = ticks(xs, Math.max(1, Math.min(width / 90, count - 1)));
  const yTicks = ticks(lines.flat(), Math.max(1, height / 70));
  const left = 24 + Math.max(...yTicks.map((tick) => textWidth(String(tick))));
  const right = width - Math.max(24, 6 + textWidth(String(xTicks.at(-1))) / 2);
  const [top, bottom] = [64, height - 52];
  const [toX, toY] = [axis(xTicks, left, right), axis(yTicks, bottom, top)];
  const label = { type: "text", color: THEME.faint } as const;
  return drawPicture(width, height, [
    { type: "text", text: title, x: 16, y: 22, size: 16 },
    { ...label, text: yLabel, x: 16, y: 44 },
    { ...label, text: xLabel, x: (left + right) / 2, y: height - 16, align: "center" },
    ...legend(Object.keys(series), right, 44),
    ...xTicks.map((tick): PictureMark => (
      { ...label, text: String(tick), x: toX(tick), y: bottom + 15, align: "center" }
    )),
    ...yTicks.flatMap((tick): PictureMark[] => {
      const y = Math.round(toY(tick));
      return [
        { type: "rect", x: left, y, width: right - left, height: 1, color: THEME.line },
        { ...label, text: String(tick), x: left - 8, y, align: "right" },
      ];
    }),
    ...lines.flatMap((line, i) => curve(line.map((y, j) => [toX(xs[j]), toY(y)]), seriesColor(i))),
  ]);
}
