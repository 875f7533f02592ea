// What an animation's motion means for one fixed part, or for the motors of one joint.

import type { THREE } from "../../deps.ts";
import type { Track } from "../../model/creature/clip.ts";
import { JOINT_AXES } from "../../model/creature/joint.ts";
import { motorName } from "../../model/creature/motor.ts";
import type { JointSpec, MotorSpec, PartSpec } from "../../model/creature/spec.ts";
import { swingTwist } from "../../model/math/swing_twist.ts";
import {
  dot,
  IDENTITY,
  length,
  multiply,
  type Pose,
  type Quat,
  relativeTo,
  scale,
  subtract,
  type Vec3,
} from "../../model/math/vector.ts";
import { boundsOf } from "../../model/scene/mesh.ts";
import { columns, poseOf } from "./frame.ts";
import { thinned } from "./sampling.ts";

/** How far a track may stray from the keyframes: in radians, and as a share of the part's size. */
const TOLERANCE = 2e-4;
/** How far keyframes may ask for what a joint cannot do, before that gets a warning. */
const MAX_MISFIT = 0.02;

/** Where a motion takes some poses. Their positions follow it exactly, even where it scales. */
export function carried(motion: THREE.Matrix4, poses: readonly Pose[]): Pose[] {
  const [[x, y, z, shift], turn] = [columns(motion), poseOf(motion).rotation];
  return poses.map(({ position: [a, b, c], rotation }) => {
    const along = (i: number): number => a * x[i] + b * y[i] + c * z[i] + shift[i];
    return { position: [along(0), along(1), along(2)], rotation: multiply(turn, rotation) };
  });
}

/** Whether a motion changes a size. */
export function isResizing(motion: THREE.Matrix4): boolean {
  return columns(motion).slice(0, 3).some((axis) => Math.abs(length(axis) - 1) > MAX_MISFIT / 2);
}

/** The diagonal of a part's mesh. */
export function sizeOf({ mesh }: PartSpec): number {
  const { min, max } = boundsOf(mesh?.positions ?? []);
  return length(subtract(max, min));
}

/** The track of a part that has these poses at these times. */
export function poseTrack(part: PartSpec, times: readonly number[], poses: readonly Pose[]): Track {
  let last: Quat = IDENTITY;
  const rows = poses.map(({ position, rotation: [x, y, z, w] }) => {
    // A rotation has two quaternions, and a straight line needs the nearer one.
    const sign = last[0] * x + last[1] * y + last[2] * z + last[3] * w < 0 ? -1 : 1;
    last = [sign * x, sign * y, sign * z, sign * w];
    return [...position, ...last];
  });
  const distance = TOLERANCE * Math.min(1, sizeOf(part));
  const tolerance = [...Array(3).fill(distance), ...Array(4).fill(TOLERANCE / 2)];
  return { name: part.name, ...thinned(times, rows, tolerance) };
}

/** Angles without jumps of a whole turn. */
function unwrapped(angles: readonly number[]): number[] {
  let last = 0;
  return angles.map((angle) =>
    last = angle + 2 * Math.PI * Math.round((last - angle) / (2 * Math.PI))
  );
}

/** A joint's position for each displacement, and how far the displacement strays from its axis. */
function scalarPositions(
  joint: JointSpec,
  moves: readonly Pose[],
): { values: number[]; stray: number } {
  const axis = joint.axis ?? [1, 0, 0];
  let stray = 0;
  const values = moves.map(({ position, rotation: [x, y, z, w] }) => {
    const turn: Vec3 = [x, y, z];
    const share = joint.type === "hinge" ? dot(turn, axis) : 0;
    stray = Math.max(stray, 2 * length(subtract(turn, scale(axis, share))));
    return joint.type === "hinge" ? 2 * Math.atan2(share, w) : dot(position, axis);
  });
  return { values: joint.type === "hinge" ? unwrapped(values) : values, stray };
}

/**
 * The tracks of a joint's motors, from the joint's pose as its first and its second part carry it.
 * `isExact` is false if the keyframes ask for more than the joint allows. `size` is the part's.
 */
export function motorTracks(
  joint: JointSpec,
  motors: readonly MotorSpec[],
  size: number,
  times: readonly number[],
  sides: readonly (readonly Pose[])[],
): { tracks: Track[]; isExact: boolean } {
  const moves = times.map((_, i) => relativeTo(sides[0][i], sides[1][i]));
  let isExact = joint.type === "slider" ||
    moves.every(({ position }) => length(position) < 5 * MAX_MISFIT * size);
  const targets = new Map<string | undefined, number[]>();
  const keepWithin = (
    values: number[],
    [low, high]: readonly number[] = [-Infinity, Infinity],
  ): number[] => {
    isExact &&= values.every((value) => value > low - MAX_MISFIT && value < high + MAX_MISFIT);
    return values.map((value) => Math.max(low, Math.min(high, value)));
  };
  if (joint.type === "point" || joint.type === "cone") {
    const angles = moves.map(({ rotation }) => swingTwist(rotation));
    const even = { heading: joint.limitXY, pitch: joint.limitXZ, roll: joint.twist };
    for (const axis of JOINT_AXES) {
      const most = even[axis] ?? Infinity;
      targets.set(
        axis,
        keepWithin(angles.map((each) => each[axis]), joint.ranges?.[axis] ?? [-most, most]),
      );
    }
  } else {
    const { values, stray } = scalarPositions(joint, moves);
    targets.set(undefined, keepWithin(values, joint.limit));
    isExact &&= stray < MAX_MISFIT;
  }
  const tracks = motors.map((motor) => ({
    name: motorName(motor),
    ...thinned(times, targets.get(motor.axis)!.map((value) => [value]), [TOLERANCE]),
  }));
  return { tracks, isExact };
}
