// Blender's interpolations that are Robert Penner's easing equations.

/** The settings of the key at the start of a segment. */
export interface Easing {
  /** Blender's `ipo`, from 3. */
  readonly interpolation: number;
  /** Automatic, in, out, or in and out. */
  readonly easing: number;
  readonly back: number;
  readonly amplitude: number;
  readonly period: number;
}

/** A segment's length in frames, and how much its value changes. */
interface Segment {
  readonly frames: number;
  readonly change: number;
}

const [BACK, BOUNCE, CIRCULAR, ELASTIC, EXPONENTIAL, SINE] = [3, 4, 5, 7, 8, 12];
const POWERS: Readonly<Record<number, number>> = { 6: 3, 9: 2, 10: 4, 11: 5 };
const [IN, OUT, IN_AND_OUT] = [1, 2, 3];

/** Four parabolas, each a quarter as deep as the one before. */
function bounceOut(t: number): number {
  const arcs = [[1, 0, 1], [2, 1.5, 1 / 4], [2.5, 2.25, 1 / 16], [Infinity, 2.625, 1 / 64]];
  const [, middle, depth] = arcs.find(([end]) => 2.75 * t < end) ?? arcs[3];
  return (2.75 * t - middle) ** 2 + 1 - depth;
}

/** Unlike the other easings, this one moves even between keys of one value. */
function elasticIn(t: number, key: Easing, { frames, change }: Segment, isHalf: boolean): number {
  if (t <= 0) return 0;
  const [{ amplitude }, before] = [key, (1 - t) * frames];
  const period = key.period || frames * (isHalf ? 0.45 : 0.3);
  const wave = (phase: number): number =>
    2 ** (10 * (t - 1)) * Math.sin(2 * Math.PI * before / period + phase);
  if (amplitude && amplitude >= Math.abs(change)) {
    return amplitude * wave(Math.asin(change / amplitude));
  }
  // A wave too small to reach the key grows to do so over its last quarter period.
  const faded = Math.min(1, before / (period / 4));
  return (faded * amplitude * Math.sign(change) + (1 - faded) * change) * wave(Math.PI / 2);
}

function easeIn(t: number, key: Easing, isHalf: boolean): number {
  const overshoot = key.back * (isHalf ? 1.525 : 1);
  switch (key.interpolation) {
    case BACK:
      return t * t * ((overshoot + 1) * t - overshoot);
    case BOUNCE:
      return 1 - bounceOut(1 - t);
    case CIRCULAR:
      return 1 - Math.sqrt(1 - t * t);
    case EXPONENTIAL:
      return (2 ** (10 * t) - 1) / 1023;
    case SINE:
      return 1 - Math.cos(t * Math.PI / 2);
    default:
      return t ** (POWERS[key.interpolation] ?? 1);
  }
}

/** How much a segment's value has changed when the share `t` of its time has passed. */
export function ease(t: number, key: Easing, segment: Segment): number {
  const easing = key.easing || ([BACK, BOUNCE, ELASTIC].includes(key.interpolation) ? OUT : IN);
  const [{ change }, isHalf] = [segment, easing === IN_AND_OUT];
  const rising = (t: number): number =>
    key.interpolation === ELASTIC
      ? elasticIn(t, key, segment, isHalf)
      : change * easeIn(t, key, isHalf);
  if (easing === IN) return rising(t);
  if (easing === OUT) return change - rising(1 - t);
  return t < 0.5 ? rising(2 * t) / 2 : change - rising(2 - 2 * t) / 2;
}
