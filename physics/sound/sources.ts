// Sounding sources, and where they have been: an ear hears a source as it was when the sound left.

import type { Sound } from "../../model/media/media.ts";
import { add, type Pose, rotate, scale, toOuter, type Vec3 } from "../../model/math/vector.ts";
import type { Play, Voice } from "./voice.ts";
import { findSlot, type Kinematics, poseAt } from "../kinematics.ts";

/** How many seconds of a source's past are kept. Sound carries that long: about 3.4 km. */
export const MAX_DELAY = 10;
/** The seconds over which a silenced sound fades, so that it ends without a click. */
export const FADE = 0.005;
/** The numbers for each frame in a trail: a position and a direction. */
export const TRAIL = 6;

/** A sound that plays, or that has ended but may still be in flight. */
export interface Source {
  readonly sound: Sound;
  readonly voice: Voice;
  readonly name: string | undefined;
  /** The frame at which it began. An impact may fall between two. */
  readonly start: number;
  /** The simulated time at which it ends, at which it began to fade; or `Infinity`. */
  readonly end: number;
  readonly silenced: number;
  /** The label of the part that carries it, or 0. */
  readonly carrier: number;
  /** Where it began and which way it faces: in the carrier's frame, if it has one. */
  readonly position: Vec3;
  readonly direction: Vec3;
  readonly velocity: Vec3;
  /**
   * Its place at each frame from `trailStart` to `trailEnd`, or to the present if that is earlier.
   * States share the array: later frames are only ever written past what earlier states read.
   */
  readonly trail: Float64Array;
  readonly trailStart: number;
  readonly trailEnd: number;
}

function placeOn(pose: Pose, { position, direction }: Source | Play): number[] {
  return [...toOuter(pose, position), ...rotate(pose.rotation, direction)];
}

/** The source that a `play` starts at a frame. */
export function startSource(
  play: Play,
  index: number,
  fps: number,
  carrier?: { readonly label: number; readonly pose: Pose },
): Source {
  const { sound, voice, name, position, direction, velocity } = play;
  const seconds = voice.loop ? Infinity : sound.samples.length / (sound.rate * voice.pitch);
  const moves = carrier !== undefined || velocity.some((part) => part !== 0);
  return {
    sound,
    voice,
    name,
    start: index,
    end: index / fps + seconds,
    silenced: Infinity,
    carrier: carrier?.label ?? 0,
    position,
    direction,
    velocity,
    trail: Float64Array.from(carrier ? placeOn(carrier.pose, play) : [...position, ...direction]),
    trailStart: Math.ceil(index),
    trailEnd: moves ? Infinity : Math.ceil(index),
  };
}

/** A source that fades out from `time` on. */
export function silenced(source: Source, time: number): Source {
  if (time >= source.silenced || time >= source.end) return source;
  return { ...source, silenced: time, end: Math.min(source.end, time + FADE) };
}

/** A source whose trail has room for frame `index`, having forgotten what is out of earshot. */
function withRoom(source: Source, index: number, fps: number): Source {
  const frames = index - source.trailStart;
  if (TRAIL * frames < source.trail.length) return source;
  const kept = Math.min(frames, Math.ceil(MAX_DELAY * fps) + 2);
  const trail = new Float64Array(TRAIL * (2 * kept + 16));
  trail.set(source.trail.subarray(TRAIL * (frames - kept)));
  return { ...source, trail, trailStart: index - kept };
}

function advance(source: Source, kinematics: Kinematics, index: number, fps: number): Source {
  if (source.trailEnd < index) return source;
  const slot = source.carrier ? findSlot(kinematics.bodyIndex, source.carrier) : undefined;
  if (source.carrier && slot === undefined) {
    return { ...silenced(source, (index - 1) / fps), trailEnd: index - 1 };
  }
  const { position, direction, velocity, start } = source;
  const place = slot === undefined
    ? [...add(position, scale(velocity, (index - start) / fps)), ...direction]
    : placeOn(poseAt(kinematics, slot), source);
  const roomy = withRoom(source, index, fps);
  roomy.trail.set(place, TRAIL * (index - roomy.trailStart));
  return index / fps >= source.end ? { ...roomy, trailEnd: index } : roomy;
}

/** The sources at frame `index`, given those of the frame before. */
export function advanceSources(
  sources: readonly Source[],
  kinematics: Kinematics,
  index: number,
  fps: number,
): readonly Source[] {
  if (sources.length === 0) return sources;
  return sources.filter(({ end }) => (index - 1) / fps < end + MAX_DELAY)
    .map((source) => advance(source, kinematics, index, fps));
}

/** Sources as they stand at frame `index`, with trails of their own that a fork may extend. */
export function detachSources(sources: readonly Source[], index: number): Source[] {
  return sources.map((source) => {
    const frames = Math.min(index, source.trailEnd) - source.trailStart + 1;
    return { ...source, trail: source.trail.slice(0, TRAIL * frames) };
  });
}
