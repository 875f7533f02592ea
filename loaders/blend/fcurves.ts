// An F-curve: one number of an object or a bone, as a function of the frame.

import { countUpTo } from "../keyframes.ts";
import { ease, type Easing } from "./easing.ts";
import type { Struct } from "./struct.ts";

type Point = readonly [frame: number, value: number];

interface Key extends Easing {
  readonly at: Point;
  readonly left: Point;
  readonly right: Point;
}

/** A curve that has keys and is not muted. */
export interface Curve {
  /** What it sets, as Blender's Python names it. */
  readonly path: string;
  readonly index: number;
  /** Of its keys, rising. */
  readonly frames: readonly number[];
  /** Whether it keeps moving after its last key. */
  readonly continues: boolean;
  /** Whether it has a modifier other than Cycles. */
  readonly isModified: boolean;
  valueAt(frame: number): number;
}

const [CONSTANT, LINEAR, BEZIER] = [0, 1, 2];
const [CURVE_IS_MUTED, MODIFIER_IS_OFF] = [1 << 4, 1 | 1 << 3];
const CYCLES = 4;
const [WITH_OFFSET, MIRRORED] = [2, 3];

function keysOf(curve: Struct): Key[] {
  const count = curve.count("totvert");
  const drawn = curve.array("bezt", count).map((key): Key => {
    const [x0, y0, , x1, y1, , x2, y2] = key.numbers("vec");
    return {
      left: [x0, y0],
      at: [x1, y1],
      right: [x2, y2],
      interpolation: key.number("ipo"),
      easing: key.number("easing"),
      back: key.number("back"),
      amplitude: key.number("amplitude"),
      period: key.number("period"),
    };
  });
  const plain = { interpolation: LINEAR, easing: 0, back: 0, amplitude: 0, period: 0 };
  const sampled = curve.array("fpt", count).map((sample): Key => {
    const [frame, value] = sample.numbers("vec");
    const at = [frame, value] as const;
    return { ...plain, at, left: at, right: at };
  });
  return [...drawn, ...sampled].filter(({ at }) => at.every(Number.isFinite))
    .sort((a, b) => a.at[0] - b.at[0]);
}

function bezier(from: Key, to: Key, frame: number): number {
  const span = to.at[0] - from.at[0];
  // A handle that reaches past the other key is shortened, or the curve would turn back in time.
  const handle = ({ at }: Key, tip: Point): Point => {
    const share = Math.min(1, span / Math.abs(tip[0] - at[0]));
    return [at[0] + share * (tip[0] - at[0]), at[1] + share * (tip[1] - at[1])];
  };
  const [a, b, c, d] = [from.at, handle(from, from.right), handle(to, to.left), to.at];
  const along = (i: number, t: number): number =>
    (1 - t) ** 3 * a[i] + 3 * t * (1 - t) * ((1 - t) * b[i] + t * c[i]) + t ** 3 * d[i];
  let [low, high] = [0, 1];
  for (let step = 0; step < 30; step++) {
    const middle = (low + high) / 2;
    if (along(0, middle) < frame) low = middle;
    else high = middle;
  }
  return along(1, (low + high) / 2);
}

function between(from: Key, to: Key, frame: number): number {
  if (from.interpolation === CONSTANT || frame === from.at[0]) return from.at[1];
  if (from.interpolation === BEZIER) return bezier(from, to, frame);
  const segment = { frames: to.at[0] - from.at[0], change: to.at[1] - from.at[1] };
  const t = (frame - from.at[0]) / segment.frames;
  return from.at[1] + (from.interpolation === LINEAR ? segment.change * t : ease(t, from, segment));
}

/** Linear extrapolation from an end key: along its handle, or the line from its neighbour. */
function beyond(end: Key, handle: Point, neighbour: Key | undefined, frame: number): number {
  const [x, y] = end.interpolation === LINEAR ? (neighbour ?? end).at : handle;
  if (end.interpolation === CONSTANT || x === end.at[0]) return end.at[1];
  return end.at[1] + (frame - end.at[0]) * (y - end.at[1]) / (x - end.at[0]);
}

/** `valueAt`, repeated before and after its keys as a Cycles modifier says. */
function cycled(valueAt: Curve["valueAt"], keys: Key[], cycles: Struct): Curve["valueAt"] {
  const [[first, firstValue], [last, lastValue]] = [keys[0].at, keys.at(-1)!.at];
  const [before, after] = ["before", "after"].map((side) => ({
    mode: cycles.number(`${side}_mode`),
    count: cycles.number(`${side}_cycles`) || Infinity,
  }));
  return (frame) => {
    const { mode, count } = frame < first ? before : after;
    const turns = (frame - first) / (last - first);
    const isRepeated = (turns < 0 || turns > 1) && turns >= -count && turns <= count + 1;
    if (!mode || last === first || !isRepeated) return valueAt(frame);
    const whole = turns < 0 ? Math.floor(turns) : Math.ceil(turns) - 1;
    const share = mode === MIRRORED && whole % 2 ? 1 - (turns - whole) : turns - whole;
    const offset = mode === WITH_OFFSET ? whole * (lastValue - firstValue) : 0;
    return valueAt(first + share * (last - first)) + offset;
  };
}

/** Reads an F-curve, unless it is muted or has no keys. */
export function readCurve(curve: Struct): Curve | undefined {
  const keys = keysOf(curve);
  if (keys.length === 0 || curve.number("flag") & CURVE_IS_MUTED) return undefined;
  const frames = keys.map(({ at }) => at[0]);
  const isExtended = curve.number("extend") !== 0;

  function valueAt(frame: number): number {
    const next = countUpTo(frames, frame);
    if (next > 0 && next < keys.length) return between(keys[next - 1], keys[next], frame);
    const [end, neighbour] = next === 0 ? keys : [keys.at(-1)!, keys.at(-2)];
    if (!isExtended) return end.at[1];
    return beyond(end, next === 0 ? end.left : end.right, neighbour, frame);
  }

  const modifiers = curve.list("modifiers").filter((it) => !(it.number("flag") & MODIFIER_IS_OFF));
  const cycles = modifiers.find((each) => each.number("type") === CYCLES)?.follow("data");
  return {
    path: curve.text("rna_path"),
    index: curve.number("array_index"),
    frames,
    continues: keys.length > 1 && (isExtended || !!cycles?.number("after_mode")),
    isModified: modifiers.length > (cycles ? 1 : 0),
    valueAt: cycles ? cycled(valueAt, keys, cycles) : valueAt,
  };
}
