import * as check from "../../model/check.ts";
import type { Sound } from "../../model/media/media.ts";
import type { Body } from "../../model/scene/scene.ts";
import { type Vec3, ZERO } from "../../model/math/vector.ts";
import { indexIn, nameOf } from "../body.ts";
import type { Effect } from "./effect.ts";
import { PLAIN_VOICE, type Voice } from "../sound/voice.ts";

/** Options of `play`. */
export interface PlayOptions extends Partial<Voice> {
  /** A point in space, or a body (or its name) that carries the source. */
  readonly from: Body | string | Vec3;
  /** The part that carries it. Default the first. */
  readonly part?: string;
  /** Where on that part, in the part's frame. */
  readonly offset?: Vec3;
  /** Moves a source that starts from a point. */
  readonly velocity?: Vec3;
  /** The axis of its cone: in the part's frame if it is carried. */
  readonly direction?: Vec3;
  /** For `silence`. Playing under a name stops what was playing under it. */
  readonly name?: string;
}

const OPTIONS = ["from", "part", "offset", "velocity", "direction", "name"]
  .concat(Object.keys(PLAIN_VOICE));

function voiceOf(options: PlayOptions): Voice {
  const ranged = (key: Exclude<keyof Voice, "loop">, low: number, high: number): number =>
    check.between(`A sound's ${key}`, options[key] ?? PLAIN_VOICE[key], low, high);
  const referenceDistance = ranged("referenceDistance", 1e-6, 1e6);
  return {
    loop: options.loop ?? false,
    gain: ranged("gain", 0, 1e6),
    pitch: ranged("pitch", 0.01, 100),
    referenceDistance,
    rolloff: ranged("rolloff", 0, 1e6),
    maxDistance: Math.min(ranged("maxDistance", referenceDistance, Infinity), Number.MAX_VALUE),
    coneInner: ranged("coneInner", 0, 2 * Math.PI),
    coneOuter: ranged("coneOuter", 0, 2 * Math.PI),
    coneOuterGain: ranged("coneOuterGain", 0, 1),
  };
}

const soundSamples = new WeakSet<Float32Array>();

function checkSound(sound: Sound): Sound {
  if (!(sound?.samples instanceof Float32Array) || sound.samples.length === 0) {
    const required = "a sound with samples, from `tone` or `await loadSound(…)`";
    throw check.invalid("The first argument of play", required, sound);
  }
  check.between("A sound's rate", sound.rate, 1, 1e7);
  if (!soundSamples.has(sound.samples) && !sound.samples.every(Number.isFinite)) {
    const found = sound.samples.find((sample) => !Number.isFinite(sample));
    throw check.invalid("Each sample of a sound", "a finite number", found);
  }
  soundSamples.add(sound.samples);
  return sound;
}

/**
 * Starts a sound at a point or on a body. It spreads at 343.3 m/s.
 *
 * @example
 * ```ts
 * import { play, sphere, tone } from "@cortex/cortex";
 *
 * const ball = sphere(0.1, { name: "ball" });
 * const hum = play(tone(220, 1), { from: ball, name: "hum", loop: true, gain: 0.5 });
 * const beep = play(tone(880, 0.1), { from: [3, 1, 0] });
 * ```
 */
export function play(sound: Sound, options: PlayOptions): Effect {
  check.knownOptions("play", options, OPTIONS);
  const { from, part, offset, velocity, direction, name } = options;
  const common = {
    type: "play" as const,
    sound: checkSound(sound),
    voice: voiceOf(options),
    ...(name !== undefined && { name: check.name("A sound's name", name) }),
    velocity: check.vec3("A sound's velocity", velocity ?? ZERO),
    direction: direction === undefined ? ZERO : check.direction("A sound's direction", direction),
  };
  if (from === undefined || Array.isArray(from)) {
    if (part !== undefined || offset !== undefined) {
      throw new TypeError("`part` and `offset` place a sound on a body. Pass one as `from`.");
    }
    return { ...common, position: check.vec3("A sound's `from`, if not a body,", from) };
  }
  const carrier = from as Body | string;
  const body = nameOf("A sound's `from`, if not [x, y, z],", carrier);
  if (velocity !== undefined) {
    throw new TypeError(`A sound from "${body}" moves with that body. Leave out \`velocity\`.`);
  }
  if (part !== undefined && typeof carrier !== "string") indexIn(carrier, "part", part);
  const position = check.vec3("A sound's offset", offset ?? ZERO);
  return { ...common, body, ...(part !== undefined && { part }), position };
}

/**
 * Fades out the sound that plays under a name, if one does. What is in flight still arrives.
 *
 * @example
 * ```ts
 * import { silence } from "@cortex/cortex";
 *
 * const hush = silence("hum");
 * ```
 */
export function silence(name: string): Effect {
  return { type: "silence", name: check.name("The name of the sound to silence", name) };
}
