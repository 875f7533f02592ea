// What `animate` does to a body, frame by frame.

import { poseAtTime, valueAtTime } from "../../model/creature/clip.ts";
import { compose, ORIGIN, type Pose, relativeTo } from "../../model/math/vector.ts";
import { indexIn } from "../body.ts";
import { bodyModelOf } from "../body_model.ts";
import type { Actuation } from "../engine.ts";
import { MOTION } from "../kinematics.ts";
import {
  type BodyInstance,
  type PhysicsWorld,
  type Playback,
  readInstance,
} from "../physics_world.ts";
import { setTargets } from "./actuation.ts";
import type { Effect } from "./effect.ts";
import { clipOf } from "./motion.ts";

/** Starts a clip, or changes how the one that is playing goes on. */
export function startPlayback(
  instance: BodyInstance,
  effect: Extract<Effect, { type: "animate" }>,
): void {
  if (effect.clip === null) {
    instance.playback = undefined;
    return;
  }
  const clip = clipOf(instance.body, effect.clip), { speed } = effect;
  const loop = effect.loop ?? clip.loop ?? "once";
  const playing = instance.playback?.clip === clip && effect.time === undefined &&
    instance.playback;
  if (!playing) {
    const time = effect.time ?? (speed < 0 ? clip.duration : 0);
    instance.playback = { clip, loop, speed, time, isNew: true };
    return;
  }
  const time = loop === playing.loop ? playing.time : timeInClip(playing, playing.time);
  instance.playback = { ...playing, loop, speed, time };
}

/** Sums of frames' lengths that are this near to a clip's end have reached it. */
const ROUNDING = 1e-9;

/** How many whole times a clip has been played through. At its very end, it has not yet been. */
function lapAt({ clip: { duration }, speed }: Playback, time: number): number {
  return Math.floor(time / duration - Math.sign(speed) * ROUNDING);
}

/** The second of a clip that is shown after `time` seconds of it have been played. */
function timeInClip(playback: Playback, time: number): number {
  const { clip: { duration }, loop } = playback;
  if (loop === "once" || duration === 0) return Math.max(0, Math.min(duration, time));
  const lap = lapAt(playback, time), within = time - lap * duration;
  return loop === "pingpong" && lap % 2 !== 0 ? duration - within : within;
}

/** Where a clip has its fixed links at one of its seconds. */
function linkPoses(
  { body, frame }: BodyInstance,
  { clip }: Playback,
  time: number,
): Actuation["moves"] {
  const { parts, links } = bodyModelOf(body), poses = new Map<number, Pose>();
  for (const track of clip.parts) {
    const part = indexIn(body, "part", track.name), { link } = parts[part];
    const offset = links[link].offsets[links[link].parts.indexOf(part)];
    poses.set(link, compose(compose(frame, poseAtTime(track, time)), relativeTo(offset, ORIGIN)));
  }
  return Array.from(poses, ([link, pose]) => ({ link, pose }));
}

/** Puts fixed links somewhere at once. Travelling there in a frame would fling what they touch. */
function jump(physics: PhysicsWorld, instance: BodyInstance, moves: Actuation["moves"]): void {
  if (moves.length === 0) return;
  const now = readInstance(physics, instance), motion = now.motion.slice();
  for (const { link, pose } of moves) {
    const { parts, offsets } = bodyModelOf(instance.body).links[link];
    parts.forEach((part, i) => {
      const { position, rotation } = compose(pose, offsets[i]);
      motion.splice(MOTION * part, 7, ...position, ...rotation);
    });
  }
  physics.engine.place(physics.instances.indexOf(instance), { ...now, motion });
}

/** Sets a body's moves and motors for the coming frame from the clip that it plays. */
export function advancePlayback(physics: PhysicsWorld, instance: BodyInstance): void {
  const playback = instance.playback!, { clip, loop, speed, time: before, isNew } = playback;
  const step = speed / physics.world.fps;
  const time = loop === "once" ? timeInClip(playback, before + step) : before + step;
  // A clip that has ended or is paused leaves the motors to `drive`.
  if (time === before && !isNew) return;
  const shown = timeInClip(playback, time);
  const restarts = loop === "repeat" && clip.duration > 0 &&
    lapAt(playback, time) !== lapAt(playback, before);
  if (restarts) jump(physics, instance, linkPoses(instance, playback, shown - step));
  else if (isNew) {
    jump(physics, instance, linkPoses(instance, playback, timeInClip(playback, before)));
  }

  const animated = linkPoses(instance, playback, shown), { actuation } = instance;
  const others = actuation.moves.filter(({ link }) => animated.every((move) => move.link !== link));
  instance.actuation = { ...actuation, moves: [...others, ...animated] };
  setTargets(
    instance,
    Object.fromEntries(clip.motors.map((track) => [track.name, valueAtTime(track, shown)])),
  );
  instance.playback = { ...playback, time, isNew: false };
}
