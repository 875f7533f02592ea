// One ear's samples for one frame. Delay and gain are found at both ends of the frame and change
// evenly in between, so each frame begins exactly as the last one ended.

import { add, scale, type Vec3 } from "../../model/math/vector.ts";
import type { SimulationState } from "../../physics/simulation_state.ts";
import type { Source } from "../../physics/sound/sources.ts";
import { type Arrival, arrivalAt } from "./arrival.ts";
import { mix } from "./mix.ts";
import { DULL, DULL_HZ, isBlocked, THROUGH } from "./muffle.ts";

/** An ear's way through a frame. */
export interface Listener {
  readonly was: Vec3;
  readonly is: Vec3;
  /** The name of the body that it belongs to. */
  readonly body: string | undefined;
  readonly muffle: boolean;
}

/** A longer frame is heard in pieces of at most this many seconds. */
const MAX_PIECE_SECONDS = 1 / 59;
/** A Doppler shift by more than this factor, either way, is taken for a jump. */
const JUMP = 2.5;

/** An arrival, with its frame and how far it is muffled, from 0 to 1. */
interface End {
  readonly frame: number;
  readonly arrival: Arrival;
  readonly muffled: number;
}

function hearPiece(
  out: Float64Array,
  current: SimulationState,
  source: Source,
  a: End,
  b: End,
): void {
  const { fps, sampleRate: rate, index } = current, began = source.start / fps;
  const early = a.arrival.left, late = b.arrival.left;
  const offset = Math.round((index - 1) * rate / fps), first = Math.round(a.frame * rate / fps);
  const from = first - offset, to = Math.round(b.frame * rate / fps) - offset;
  // In samples: the piece's length, and how far into it its first sample lies.
  const span = (b.frame - a.frame) * rate / fps, lead = first - a.frame * rate / fps;

  function sweep(time: number, timeStep: number, gainA: number, gainB: number): void {
    if (time + span * timeStep < began || time > source.end) return;
    const band = (highest: number, shareA: number, shareB: number): void => {
      const gain = gainA * shareA, gainStep = (gainB * shareB - gain) / span;
      if (gain === 0 && gainStep === 0) return;
      const start = time + lead * timeStep, level = gain + lead * gainStep;
      mix(out, source, began, highest, { from, to, time: start, timeStep, gain: level, gainStep });
    };
    band(rate / 2, 1 - a.muffled * (1 - THROUGH), 1 - b.muffled * (1 - THROUGH));
    band(Math.min(DULL_HZ, rate / 2), a.muffled * DULL, b.muffled * DULL);
  }

  const timeStep = (late - early) / span;
  if (timeStep * rate <= JUMP && timeStep * rate >= 1 / JUMP) {
    return sweep(early, timeStep, a.arrival.gain, b.arrival.gain);
  }
  // Sweeping through a jump would shriek, or play backwards: fade from one place to the other.
  sweep(early, 1 / rate, a.arrival.gain, 0);
  sweep(late - span / rate, 1 / rate, 0, b.arrival.gain);
}

/** Where the sources are added up. Doubles spare the hot loop two conversions. */
let total = new Float64Array(0);

/** What an ear heard in the step that led to this frame. */
export function listen(
  current: SimulationState,
  { was, is, body, muffle }: Listener,
): Float32Array {
  const { index, fps, sampleRate: rate } = current;
  if (index === 0) return new Float32Array(Math.round(rate / fps));
  const count = Math.round(index * rate / fps) - Math.round((index - 1) * rate / fps);
  if (total.length < count) total = new Float64Array(count);
  const out = total.subarray(0, count).fill(0);
  const pieces = Math.ceil(1 / (fps * MAX_PIECE_SECONDS));
  for (const source of current.sources) {
    const first = arrivalAt(source, was, index - 1, fps), last = arrivalAt(source, is, index, fps);
    if (Math.min(first.left, last.left - 1 / fps) > source.end) continue;
    const before = Number(muffle && isBlocked(current.before, body, was, source, first.origin));
    const after = Number(muffle && isBlocked(current.kinematics, body, is, source, last.origin));
    let start: End = { frame: index - 1, arrival: first, muffled: before };
    for (let piece = 1; piece <= pieces; piece++) {
      const share = piece / pieces, frame = index - 1 + share;
      const arrival = piece === pieces
        ? last
        : arrivalAt(source, add(scale(was, 1 - share), scale(is, share)), frame, fps);
      const end = { frame, arrival, muffled: before + share * (after - before) };
      hearPiece(out, current, source, start, end);
      start = end;
    }
  }
  return new Float32Array(out);
}
