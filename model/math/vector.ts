/**
 * A point or direction in metres: `[x, y, z]`, with Y up.
 *
 * @example
 * ```ts
 * import type { Vec3 } from "@cortex/cortex";
 *
 * const up: Vec3 = [0, 1, 0];
 * ```
 */
export type Vec3 = readonly [number, number, number];

/**
 * A rotation as a unit quaternion: `[x, y, z, w]`.
 *
 * @example
 * ```ts
 * import type { Quat } from "@cortex/cortex";
 *
 * const halfTurnAboutY: Quat = [0, 1, 0, 0];
 * ```
 */
export type Quat = readonly [number, number, number, number];

/**
 * Where something is and how it is turned.
 *
 * @example
 * ```ts
 * import type { Pose } from "@cortex/cortex";
 *
 * const raised: Pose = { position: [0, 2, 0], rotation: [0, 0, 0, 1] };
 * ```
 */
export interface Pose {
  /** In metres. */
  readonly position: Vec3;
  /** A unit quaternion. */
  readonly rotation: Quat;
}

/** The origin. */
export const ZERO: Vec3 = Object.freeze([0, 0, 0] as const);

/** No rotation. */
export const IDENTITY: Quat = Object.freeze([0, 0, 0, 1] as const);

/** The origin, unturned. */
export const ORIGIN: Pose = Object.freeze({ position: ZERO, rotation: IDENTITY });

/** `a + b`. */
export function add(a: Vec3, b: Vec3): Vec3 {
  return [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
}

/** `a − b`. */
export function subtract(a: Vec3, b: Vec3): Vec3 {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

/** `v` times a number. */
export function scale(v: Vec3, factor: number): Vec3 {
  return [v[0] * factor, v[1] * factor, v[2] * factor];
}

/** The dot product. */
export function dot(a: Vec3, b: Vec3): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/** The right-handed cross product. */
export function cross(a: Vec3, b: Vec3): Vec3 {
  const ax = a[0], ay = a[1], az = a[2], bx = b[0], by = b[1], bz = b[2];
  return [ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx];
}

/** The Euclidean length. */
export function length(v: Vec3): number {
  return Math.sqrt(dot(v, v));
}

/** `v` at length 1; the zero vector stays zero. */
export function normalize(v: Vec3): Vec3 {
  return scale(v, 1 / (length(v) || 1));
}

/** The `index`th triple of a flat array. */
export function vectorAt(flat: ArrayLike<number>, index: number): Vec3 {
  return [flat[3 * index], flat[3 * index + 1], flat[3 * index + 2]];
}

/** The rotation `b` followed by `a`. */
export function multiply(a: Quat, b: Quat): Quat {
  // Each element is read once: arrays come here in so many kinds, frozen too, that a read is slow.
  const ax = a[0], ay = a[1], az = a[2], aw = a[3], bx = b[0], by = b[1], bz = b[2], bw = b[3];
  return [
    aw * bx + ax * bw + ay * bz - az * by,
    aw * by - ax * bz + ay * bw + az * bx,
    aw * bz + ax * by - ay * bx + az * bw,
    aw * bw - ax * bx - ay * by - az * bz,
  ];
}

/** The opposite rotation. */
export function invert(q: Quat): Quat {
  return [-q[0], -q[1], -q[2], q[3]];
}

/**
 * Turns a vector by a rotation, for example to find which way a part faces.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { axisAngle, rotate } from "@cortex/cortex";
 *
 * const [x, y, z] = rotate(axisAngle([0, 1, 0], Math.PI / 2), [1, 0, 0]);
 * assert.ok(Math.hypot(x, y, z + 1) < 1e-12); // it faces −Z
 * ```
 */
export function rotate(q: Quat, v: Vec3): Vec3 {
  const qx = q[0], qy = q[1], qz = q[2], qw = q[3], vx = v[0], vy = v[1], vz = v[2];
  const x = 2 * (qy * vz - qz * vy), y = 2 * (qz * vx - qx * vz), z = 2 * (qx * vy - qy * vx);
  return [
    vx + qw * x + qy * z - qz * y,
    vy + qw * y + qz * x - qx * z,
    vz + qw * z + qx * y - qy * x,
  ];
}

/**
 * The right-handed rotation by `radians` about `axis`.
 *
 * @param axis Of any length but 0.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { axisAngle } from "@cortex/cortex";
 *
 * const [x, y, z, w] = axisAngle([0, 2, 0], Math.PI); // half a turn about Y
 * assert.ok(Math.hypot(x, y - 1, z, w) < 1e-12);
 * ```
 */
export function axisAngle(axis: Vec3, radians: number): Quat {
  if (!Number.isFinite(radians) || !axis || !Number.isFinite(length(axis))) {
    throw new TypeError(
      "axisAngle takes an axis [x, y, z] and then an angle in radians, all finite numbers, " +
        `but got ${Deno.inspect(axis)} and ${Deno.inspect(radians)}.`,
    );
  }
  if (length(axis) === 0) throw new TypeError("The axis of a rotation must not be [0, 0, 0].");
  const [x, y, z] = scale(normalize(axis), Math.sin(radians / 2));
  return [x, y, z, Math.cos(radians / 2)];
}

/** The shortest rotation that takes the unit vector `from` to the unit vector `to`. */
export function rotationBetween(from: Vec3, to: Vec3): Quat {
  const w = 1 + dot(from, to);
  if (w < 1e-12) return axisAngle(perpendicular(from), Math.PI);
  const [x, y, z] = cross(from, to);
  const size = Math.hypot(x, y, z, w);
  return [x / size, y / size, z / size, w / size];
}

/** Some unit vector at right angles to `v`. */
export function perpendicular(v: Vec3): Vec3 {
  return normalize(cross(v, Math.abs(v[0]) > Math.abs(v[1]) ? [0, 1, 0] : [1, 0, 0]));
}

/** A point given in `frame`, in the space that holds the frame. */
export function toOuter(frame: Pose, point: Vec3): Vec3 {
  return add(frame.position, rotate(frame.rotation, point));
}

/** A point of the space that holds `frame`, in the frame. */
export function toInner(frame: Pose, point: Vec3): Vec3 {
  return rotate(invert(frame.rotation), subtract(point, frame.position));
}

/** A pose given in `frame`, in the space that holds the frame. */
export function compose(frame: Pose, pose: Pose): Pose {
  return {
    position: toOuter(frame, pose.position),
    rotation: multiply(frame.rotation, pose.rotation),
  };
}

/** A pose of the space that holds `frame`, in the frame: the inverse of `compose`. */
export function relativeTo(frame: Pose, pose: Pose): Pose {
  return {
    position: toInner(frame, pose.position),
    rotation: multiply(invert(frame.rotation), pose.rotation),
  };
}
