import * as check from "../../model/check.ts";
import type { Sound } from "../../model/media/media.ts";
import type { Body } from "../../model/scene/scene.ts";
import { type Vec3, ZERO } from "../../model/math/vector.ts";
import { indexIn, nameOf } from "../body.ts";
import type { Effect } from "./effect.ts";
import { PLAIN_VOICE, type Voice } from "../sound/voice.ts";

/**
 * Options of `play`.
 *
 * @example
 * ```ts
 * import type { PlayOptions } from "@cortex/cortex";
 *
 * const purr: PlayOptions = { from: "cat", part: "head", name: "purr", loop: true, gain: 0.2 };
 * ```
 */
export interface PlayOptions {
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
  /** Plays it over and over, until `silence`. Default false. */
  readonly loop?: boolean;
  /** Multiplies the samples. Default 1. */
  readonly gain?: number;
  /** Multiplies the speed of playing. Default 1. */
  readonly pitch?: number;
  /** Nearer than this the sound gets no louder. Default 1. */
  readonly referenceDistance?: number;
  /** How fast it fades with distance. Default 1, which is as 1/distance. */
  readonly rolloff?: number;
  /** Farther than this it gets no quieter. Default no limit. */
  readonly maxDistance?: number;
  /** The whole aperture within which a source with a `direction` is at full loudness. */
  readonly coneInner?: number;
  /** The whole aperture beyond which its loudness is `coneOuterGain`. Both default to 2π. */
  readonly coneOuter?: number;
  /** The loudness outside `coneOuter`. Default 0. */
  readonly coneOuterGain?: number;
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
 * @param sound From `tone` or `loadSound`, or samples of your own.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { microphone, play, simulate, sphere, tone, world } from "@cortex/cortex";
 *
 * const bee = sphere(0.01, { name: "bee", position: [1, 0, 0], mass: 0 });
 * using simulation = simulate(world([bee]));
 * const state = simulation.step(play(tone(220, 1), { from: bee, loop: true, gain: 0.5 }));
 * assert.ok(Math.abs(Math.max(...microphone()(state)[0].samples) - 0.5) < 0.01);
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
 * import assert from "node:assert/strict";
 * import { microphone, play, silence, simulate, tone, world } from "@cortex/cortex";
 *
 * using simulation = simulate(world([]));
 * simulation.step(play(tone(220, 1), { from: [1, 0, 0], name: "hum", loop: true }));
 * simulation.step(silence("hum"));
 * assert.ok(microphone()(simulation.step())[0].samples.every((sample) => sample === 0));
 * ```
 */
export function silence(name: string): Effect {
  return { type: "silence", name: check.name("The name of the sound to silence", name) };
}
