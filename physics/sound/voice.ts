import type { Vec3 } from "../../model/math/vector.ts";
import type { Sound } from "../../model/media/media.ts";

/** How a source sounds, wherever it is. */
export interface Voice {
  readonly loop: boolean;
  /** Multiplies the samples. Default 1. */
  readonly gain: number;
  /** Multiplies the speed of playing. Default 1. */
  readonly pitch: number;
  /** Nearer than this the sound gets no louder. Default 1. */
  readonly referenceDistance: number;
  /** How fast it fades with distance. Default 1, which is as 1/distance. */
  readonly rolloff: number;
  /** Farther than this it gets no quieter. Default no limit. */
  readonly maxDistance: number;
  /** The whole aperture within which a source with a `direction` is at full loudness. */
  readonly coneInner: number;
  /** The whole aperture beyond which its loudness is `coneOuterGain`. Both default to 2π. */
  readonly coneOuter: number;
  /** Default 0. */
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
