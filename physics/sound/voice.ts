import type { Vec3 } from "../../model/math/vector.ts";
import type { Sound } from "../../model/media/media.ts";

/** How a source sounds, wherever it is. The fields are those of `PlayOptions`. */
export interface Voice {
  readonly loop: boolean;
  readonly gain: number;
  readonly pitch: number;
  readonly referenceDistance: number;
  readonly rolloff: number;
  readonly maxDistance: number;
  readonly coneInner: number;
  readonly coneOuter: number;
  readonly coneOuterGain: number;
}

/** The effect that starts a sound. */
export interface Play {
  readonly type: "play";
  readonly sound: Sound;
  readonly voice: Voice;
  readonly name?: string;
  readonly body?: string;
  readonly part?: string;
  /** In the part's frame if there is a `body`, else in the world. */
  readonly position: Vec3;
  readonly velocity: Vec3;
  /** A unit vector, or zero for a source that is as loud all round. */
  readonly direction: Vec3;
}

/** The voice of a source without options. */
export const PLAIN_VOICE: Voice = {
  loop: false,
  gain: 1,
  pitch: 1,
  referenceDistance: 1,
  rolloff: 1,
  // Finite, so that the effect survives JSON.
  maxDistance: Number.MAX_VALUE,
  coneInner: 2 * Math.PI,
  coneOuter: 2 * Math.PI,
  coneOuterGain: 0,
};
