// Reads a body's state out of Rapier.

import {
  add,
  compose,
  cross,
  dot,
  multiply,
  type Quat,
  rotate,
  subtract,
  toOuter,
  type Vec3,
} from "../../model/math/vector.ts";
import { centreVelocityAt, MOTION, poseAt, rotationAt, spinAt } from "../kinematics.ts";
import type { Context, RapierBody } from "./body_state.ts";
import { type JointPlan, X } from "./joint_plan.ts";
import { PER_METRE } from "./units.ts";

const read = new Float32Array(4);

function copyRead(motion: number[], at: number, factor: number): void {
  motion[at] = read[0] * factor;
  motion[at + 1] = read[1] * factor;
  motion[at + 2] = read[2] * factor;
}

/** Brings the `motion` of some links up to date. */
export function readLinks({ physics }: Context, body: RapierBody, links: readonly number[]): void {
  const { raw } = physics.bodies, { motion } = body;
  for (const link of links) {
    const handle = body.handles.links[link], at = MOTION * link;
    raw.rbTranslation(handle, read);
    copyRead(motion, at, 1 / PER_METRE);
    raw.rbRotation(handle, read);
    copyRead(motion, at + 3, 1);
    motion[at + 6] = read[3];
    raw.rbLinvel(handle, read);
    copyRead(motion, at + 7, 1 / PER_METRE);
    raw.rbAngvel(handle, read);
    copyRead(motion, at + 10, 1);
  }
}

function magnitudeAt(motion: readonly number[], at: number): number {
  return Math.sqrt(motion[at] ** 2 + motion[at + 1] ** 2 + motion[at + 2] ** 2);
}

/** The speed of a link. */
export function speedOf({ motion }: RapierBody, link: number): number {
  return magnitudeAt(motion, MOTION * link + 7);
}

function greatestFrom(motion: readonly number[], first: number): number {
  let greatest = 0;
  for (let at = first; at < motion.length; at += MOTION) {
    greatest = Math.max(greatest, magnitudeAt(motion, at));
  }
  return greatest;
}

/** The greatest speed among a body's links. */
export function fastestSpeed({ motion }: RapierBody): number {
  return greatestFrom(motion, 7);
}

/** The greatest rate of turn among a body's links. */
export function fastestSpin({ motion }: RapierBody): number {
  return greatestFrom(motion, 10);
}

/** The velocity of a point of the world, if it moved with a link. */
export function linkVelocityAt(body: RapierBody, link: number, point: Vec3): Vec3 {
  const arm = subtract(point, toOuter(poseAt(body, link), body.plan.masses[link].centre));
  return add(centreVelocityAt(body, link), cross(spinAt(body, link), arm));
}

/** The axis of a hinge or slider, in the world. */
export function axisOf(body: RapierBody, { first, inFirst }: JointPlan): Vec3 {
  return rotate(multiply(rotationAt(body, first), inFirst.rotation), X);
}

const firstFrame = new Float64Array(4), secondFrame = new Float64Array(4);

/**
 * Writes a link's rotation times `local`. It runs for every hinge in every step, so it makes no
 * list.
 */
function writeTurned(
  out: Float64Array,
  motion: readonly number[],
  link: number,
  local: Quat,
): void {
  const at = MOTION * link + 3;
  const x = motion[at], y = motion[at + 1], z = motion[at + 2], w = motion[at + 3];
  const i = local[0], j = local[1], k = local[2], r = local[3];
  out[0] = w * i + x * r + y * k - z * j;
  out[1] = w * j - x * k + y * r + z * i;
  out[2] = w * k + x * j - y * i + z * r;
  out[3] = w * r - x * i - y * j - z * k;
}

function readHinge({ motion, coordinates }: RapierBody, plan: JointPlan): void {
  writeTurned(firstFrame, motion, plan.first, plan.inFirst.rotation);
  writeTurned(secondFrame, motion, plan.second, plan.inSecond.rotation);
  const x = firstFrame[0], y = firstFrame[1], z = firstFrame[2], w = firstFrame[3], b = secondFrame;
  const sine = w * b[0] - x * b[3] - y * b[2] + z * b[1];
  const angle = 2 * Math.atan2(sine, w * b[3] + x * b[0] + y * b[1] + z * b[2]),
    at = 2 * plan.index;
  // Rapier turns nothing by more than π/4 in a step, so the nearest whole turn is the right one.
  coordinates[at] = angle + 2 * Math.PI * Math.round((coordinates[at] - angle) / (2 * Math.PI));
  // The difference of the links' spins, along the first frame's X.
  const from = MOTION * plan.first + 10, to = MOTION * plan.second + 10;
  coordinates[at + 1] = (motion[to] - motion[from]) * (1 - 2 * (y * y + z * z)) +
    (motion[to + 1] - motion[from + 1]) * 2 * (x * y + z * w) +
    (motion[to + 2] - motion[from + 2]) * 2 * (x * z - y * w);
}

function readSlider(body: RapierBody, plan: JointPlan): void {
  const { first, second, inFirst, inSecond } = plan, axis = axisOf(body, plan);
  const from = toOuter(poseAt(body, first), inFirst.position);
  const to = toOuter(poseAt(body, second), inSecond.position);
  const velocity = subtract(linkVelocityAt(body, second, to), linkVelocityAt(body, first, to));
  body.coordinates[2 * plan.index] = dot(axis, subtract(to, from));
  body.coordinates[2 * plan.index + 1] = dot(axis, velocity);
}

/** Brings a body's `coordinates` up to date with its `motion`. */
export function readCoordinates(body: RapierBody): void {
  for (const plan of body.plan.joints) {
    if (plan.joint.type === "hinge") readHinge(body, plan);
    else if (plan.joint.type === "slider") readSlider(body, plan);
  }
}

/** Writes the pose and velocity of a body's parts, from the slot `first` on. */
export function writeParts(body: RapierBody, motion: number[], first: number): void {
  const { parts } = body.plan;
  for (let part = 0; part < parts.length; part++) {
    const { link, offset, arm, isLink } = parts[part], at = MOTION * (first + part);
    for (let i = 0; i < MOTION; i++) motion[at + i] = body.motion[MOTION * link + i];
    if (isLink) continue;
    const pose = poseAt(body, link), { position, rotation } = compose(pose, offset);
    const extra = cross(spinAt(body, link), rotate(pose.rotation, arm));
    for (let i = 0; i < 3; i++) {
      motion[at + i] = position[i];
      motion[at + 7 + i] += extra[i];
    }
    for (let i = 0; i < 4; i++) motion[at + 3 + i] = rotation[i];
  }
}
