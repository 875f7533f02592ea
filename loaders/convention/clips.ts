// Bakes a scene's animations into clips: poses for fixed parts, and targets for position motors.

import * as check from "../../model/check.ts";
import type { Clip, Track } from "../../model/creature/clip.ts";
import type { JointSpec, MotorSpec, PartSpec } from "../../model/creature/spec.ts";
import { budget, LIMITS } from "../../model/limits.ts";
import { IDENTITY, type Pose, ZERO } from "../../model/math/vector.ts";
import type { Animation, LoadContext, SceneNode } from "../scene.ts";
import { sampleTimes } from "./sampling.ts";
import { carried, isResizing, motorTracks, poseTrack, sizeOf } from "./tracks.ts";

/** What can play a clip, and the node whose motion each part follows. */
export interface ClipTargets {
  readonly parts: readonly PartSpec[];
  readonly joints: readonly JointSpec[];
  readonly motors: readonly MotorSpec[];
  readonly nodes: ReadonlyMap<string, SceneNode>;
}

/** A pose that a node carries, at each sampled time. */
interface Path {
  readonly node: SceneNode;
  readonly rest: Pose;
  readonly poses: Pose[];
}

function follow(
  animation: Animation,
  times: readonly number[],
  paths: readonly Path[],
  warn: LoadContext["warn"],
): void {
  const byNode = Map.groupBy(paths, ({ node }) => node);
  const resized = new Set<string>();
  for (const time of times) {
    const motionOf = animation.motionAt(time);
    for (const [node, own] of byNode) {
      const motion = animation.nodes.has(node) ? motionOf(node) : undefined;
      if (motion && !motion.elements.every(Number.isFinite)) {
        throw new Error(
          `The animation "${animation.name}" takes "${node.name}" to no finite place. Key it again.`,
        );
      }
      if (motion && isResizing(motion)) resized.add(node.name);
      const rests = own.map(({ rest }) => rest);
      (motion ? carried(motion, rests) : rests).forEach((pose, i) => own[i].poses.push(pose));
    }
  }
  if (resized.size === 0) return;
  warn(
    `The clip "${animation.name}" changes the size of ${
      check.listed([...resized])
    }, which is ignored.`,
  );
}

function bakeClip(
  animation: Animation,
  { parts, joints, motors, nodes }: ClipTargets,
  spend: (samples: number) => void,
  warn: LoadContext["warn"],
): Clip | undefined {
  const { name, duration } = animation;
  const isMoved = (part: string): boolean => animation.nodes.has(nodes.get(part)!);
  const pathOf = (part: string, { position = ZERO, rotation = IDENTITY }: Partial<Pose>): Path => ({
    node: nodes.get(part)!,
    rest: { position, rotation },
    poses: [],
  });
  const servos = Map.groupBy(
    motors.filter(({ mode }) => mode === "position"),
    ({ joint }) => joint,
  );
  const fixed = parts.filter((part) => part.mass === 0 && isMoved(part.name))
    .map((part) => ({ part, path: pathOf(part.name, part) }));
  const driven = joints.filter((it) =>
    servos.has(it.name) && it.parts?.every((part) => nodes.has(part)) && it.parts.some(isMoved)
  )
    .map((joint) => ({ joint, sides: joint.parts!.map((part) => pathOf(part, joint)) }));
  const paths = [...fixed.map(({ path }) => path), ...driven.flatMap(({ sides }) => sides)];
  if (paths.length === 0 || !(duration >= 0 && duration < Infinity)) return undefined;

  const times = sampleTimes(duration, animation.keyTimes);
  spend(times.length * paths.length);
  follow(animation, times, paths, warn);
  const [tracks, strained] = [[] as Track[], [] as string[]];
  for (const { joint, sides } of driven) {
    const size = sizeOf(parts.find((part) => part.name === joint.parts![1])!);
    const made = motorTracks(
      joint,
      servos.get(joint.name)!,
      size,
      times,
      sides.map(({ poses }) => poses),
    );
    tracks.push(...made.tracks);
    if (!made.isExact) strained.push(joint.name);
  }
  if (strained.length > 0) {
    warn(
      `The clip "${name}" asks more of the joints ${
        check.listed(strained)
      } than their axes and limits allow.`,
    );
  }
  return {
    name,
    duration,
    parts: fixed.map(({ part, path }) => poseTrack(part, times, path.poses)),
    motors: tracks,
  };
}

/** The names of parts that keyframes move, but that nothing here can make follow them. */
function unplayable(
  animations: readonly Animation[],
  { parts, joints, motors, nodes }: ClipTargets,
): string[] {
  const servos = new Set(
    motors.filter(({ mode }) => mode === "position").map(({ joint }) => joint),
  );
  const led = new Set(
    joints.filter((it) => servos.has(it.name) || it.type === "weld").flatMap((it) =>
      it.parts ?? []
    ),
  );
  return parts.filter(({ name, mass }) =>
    mass !== 0 && !led.has(name) && animations.some((each) => each.nodes.has(nodes.get(name)!))
  ).map(({ name }) => name);
}

/** The clips of a scene. The first animation that can be played is the default. */
export function clipsOf(
  animations: readonly Animation[],
  targets: ClipTargets,
  { warn }: LoadContext,
): Clip[] {
  const loose = unplayable(animations, targets);
  if (loose.length > 0) {
    warn(
      `${check.listed(loose)} ${
        loose.length > 1 ? "are" : "is"
      } animated, but only a fixed part or a ` +
        "position motor follows keyframes. For a platform, set `mass` to 0.",
    );
  }
  const spend = budget(
    "The number of samples of keyframes",
    LIMITS.triangles,
    "Remove some actions.",
  );
  const names = new Set<string>();
  return animations.flatMap((animation) => bakeClip(animation, targets, spend, warn) ?? [])
    .map((clip, i) => {
      let { name } = clip;
      for (let copy = 1; names.has(name); copy++) {
        name = `${clip.name}.${String(copy).padStart(3, "0")}`;
      }
      names.add(name);
      return { ...clip, name, ...i === 0 && { isDefault: true } };
    });
}
