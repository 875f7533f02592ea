// How sound gets from a source to a point. Delay, the time between two ears and the Doppler shift
// all follow from hearing the source where it was when the sound left it.

import type { Vec3 } from "../../model/math/vector.ts";
import { MAX_DELAY, type Source, TRAIL } from "../../physics/sound/sources.ts";

const SPEED_OF_SOUND = 343.3;

/** The sound that reaches a point at one instant. */
export interface Arrival {
  /** When it left its source, and from where. */
  readonly left: number;
  readonly origin: Vec3;
  readonly gain: number;
}

const place = new Float64Array(TRAIL);

/** Writes to `place` where a source was at a frame, which may be a fraction. */
function locate({ trail, trailStart, trailEnd }: Source, frame: number, latest: number): void {
  const along = Math.max(0, Math.min(frame, trailEnd, latest) - trailStart);
  const at = TRAIL * Math.floor(along), share = along - Math.floor(along);
  for (let i = 0; i < TRAIL; i++) {
    const first = trail[at + i];
    place[i] = share === 0 ? first : first + share * (trail[at + TRAIL + i] - first);
  }
}

/** OpenAL's cone: full within the inner aperture, then linear in angle out to the outer one. */
function coneGain({ voice }: Source, x: number, y: number, z: number, distance: number): number {
  const size = distance * Math.sqrt(place[3] ** 2 + place[4] ** 2 + place[5] ** 2);
  if (size === 0) return 1;
  const cosine = (x * place[3] + y * place[4] + z * place[5]) / size;
  const aperture = 2 * Math.acos(Math.max(-1, Math.min(1, cosine)));
  const { coneInner, coneOuter, coneOuterGain } = voice;
  if (aperture >= coneOuter && coneOuter < 2 * Math.PI) return coneOuterGain;
  if (aperture <= coneInner) return 1;
  return 1 + (coneOuterGain - 1) * (aperture - coneInner) / (coneOuter - coneInner);
}

/** What reaches `ear` from a source at `frame`, which may be a fraction, but is not in the future. */
export function arrivalAt(source: Source, ear: Vec3, frame: number, fps: number): Arrival {
  let delay = 0, x = 0, y = 0, z = 0;
  // Each round cuts the error by the source's speed as a share of sound's.
  for (let round = 0, change = 1; round < 48 && change > 1e-9; round++) {
    locate(source, frame - delay * fps, Math.ceil(frame));
    x = ear[0] - place[0], y = ear[1] - place[1], z = ear[2] - place[2];
    const next = Math.sqrt(x * x + y * y + z * z) / SPEED_OF_SOUND;
    change = Math.abs(next - delay);
    delay = next;
  }
  const { gain, referenceDistance: near, maxDistance, rolloff } = source.voice;
  const distance = delay * SPEED_OF_SOUND;
  const spread = near / (near + rolloff * (Math.max(near, Math.min(distance, maxDistance)) - near));
  return {
    left: frame / fps - delay,
    origin: [place[0], place[1], place[2]],
    gain: delay > MAX_DELAY ? 0 : gain * spread * coneGain(source, x, y, z, distance),
  };
}
