// Which parts of one creature pass through each other.

import type { Creature, Part } from "../model/creature/anatomy.ts";
import { type Clip, valueAtTime } from "../model/creature/clip.ts";
import { jointFramesOf } from "../model/creature/joint_frames.ts";
import { posedParts, type Posture, withMimics } from "../model/creature/posture.ts";
import type { Pose } from "../model/math/vector.ts";
import { memo } from "../model/memo.ts";
import type { Link } from "./engine.ts";
import { sizeOf } from "./geometry/solid.ts";
import { TRANSFORM, writeMovedBox, writeTransform } from "./geometry/transform.ts";
import { overlaps } from "./geometry/tree.ts";
import { areWithin } from "./rapier/shapes.ts";
import { collisionShapesOf, solidOf } from "./solids.ts";

/** A part in some posture. */
interface Placed {
  readonly part: Part;
  readonly pose: Pose;
}

/** Parts nearer than this share of the smaller one's size touch. */
const TOUCHING = 1e-4;
/** How often a clip is looked at: so many times a second, up to so many times in all. */
const [SAMPLE_RATE, MAX_SAMPLES] = [30, 60];

/** A box around a part, with room for what touches it. */
const boxOf = memo(({ part, pose }: Placed): Float64Array => {
  const solid = solidOf(part), transform = new Float64Array(TRANSFORM), box = new Float64Array(6);
  writeTransform(transform, 0, [...pose.position, ...pose.rotation], 0);
  writeMovedBox(box, 0, transform, 0, solid.box, 0);
  return box.map((value, i) => value + (i < 3 ? -TOUCHING : TOUCHING) * sizeOf(solid));
});

function touch(a: Placed, b: Placed): boolean {
  if (!a.part.physical || !b.part.physical || !overlaps(boxOf(a), 0, boxOf(b))) return false;
  const gap = TOUCHING * Math.min(sizeOf(solidOf(a.part)), sizeOf(solidOf(b.part)));
  return collisionShapesOf(a.part).some((first) =>
    collisionShapesOf(b.part).some((second) => areWithin(gap, first, a.pose, second, b.pose))
  );
}

/** What a clip asks of the position motors at a time. */
function postureAt({ motors }: Creature, clip: Clip, time: number): Posture {
  const posture = new Map<string, Posture[string]>();
  for (const track of clip.motors) {
    const { joint, axis, mode } = motors.find(({ name }) => name === track.name)!;
    if (mode !== "position" || joint === undefined) continue;
    const value = valueAtTime(track, time);
    posture.set(joint, axis ? { ...posture.get(joint) as object, [axis]: value } : value);
  }
  return Object.fromEntries(posture);
}

/** The poses of all parts, at times all through a creature's clips. */
function keyedPoses(creature: Creature): Pose[][] {
  return creature.clips.filter(({ motors }) => motors.length > 0).flatMap((clip) => {
    const steps = Math.min(MAX_SAMPLES, Math.ceil(clip.duration * SAMPLE_RATE)) || 1;
    return Array.from({ length: steps + 1 }, (_, i) => {
      const posture = postureAt(creature, clip, clip.duration * i / steps);
      return posedParts(creature, withMimics(creature, posture));
    });
  });
}

/**
 * The pairs of links that do not collide. Those that touch at rest would jam their joint, and those
 * that a clip takes through each other would keep its motors from following it.
 */
export function excludedPairs(
  creature: Creature,
  links: readonly Link[],
  linkOf: readonly number[],
): [number, number][] {
  const mayCollide = new Map<number, boolean>(), count = links.length;
  for (let a = 0; creature.ignoreOverlaps && a < count; a++) {
    for (let b = a + 1; b < count; b++) mayCollide.set(a * count + b, true);
  }
  for (const { joint, first, second } of jointFramesOf(creature)) {
    const [a, b] = [linkOf[first], linkOf[second]].sort((a, b) => a - b), key = a * count + b;
    if (a !== b) mayCollide.set(key, joint.collide && mayCollide.get(key) !== false);
  }
  const placings = [creature.parts, ...creature.ignoreOverlaps ? keyedPoses(creature) : []]
    .map((poses) => creature.parts.map((part, i): Placed => ({ part, pose: poses[i] })));
  return [...mayCollide].flatMap(([key, isAllowed]): [number, number][] => {
    const pair: [number, number] = [Math.floor(key / count), key % count];
    if (pair.every((link) => links[link].isFixed)) return [];
    const [a, b] = pair.map((link) => links[link].parts);
    const touchIn = (placed: Placed[]): boolean =>
      a.some((i) => b.some((j) => touch(placed[i], placed[j])));
    return !isAllowed || placings.some(touchIn) ? [pair] : [];
  });
}
