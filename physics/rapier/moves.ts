// Fixed links that travel, and so carry and push what they touch.

import {
  invert,
  length,
  multiply,
  type Pose,
  scale,
  subtract,
  type Vec3,
  ZERO,
} from "../../model/math/vector.ts";
import { poseAt } from "../kinematics.ts";
import type { Context, RapierBody } from "./body_state.ts";
import { toRapierRotation, toRapierVector } from "./builds.ts";
import { readLinks } from "./reading.ts";
import { toRapierLength } from "./units.ts";

/** The axis times the angle of the shortest turn between two poses. */
export function turnBetween(from: Pose, to: Pose): Vec3 {
  const [x, y, z, w] = multiply(to.rotation, invert(from.rotation)), sine = length([x, y, z]);
  if (sine === 0) return ZERO;
  return scale([x, y, z], (w < 0 ? -2 : 2) * Math.atan2(sine, Math.abs(w)) / sine);
}

/** Gives a body's fixed links the velocities that they need for a frame of so many seconds. */
export function startMoves(context: Context, body: RapierBody, seconds: number): void {
  const { rapier, physics } = context, { moves } = body.actuation;
  if (moves.length + body.travelling.length === 0) return;
  const setVelocity = (link: number, linear: Vec3, angular: Vec3): void => {
    const rigid = physics.getRigidBody(body.handles.links[link]);
    if (rigid.isFixed()) rigid.setBodyType(rapier.RigidBodyType.KinematicVelocityBased, true);
    rigid.setLinvel(toRapierLength(linear), true);
    rigid.setAngvel(toRapierVector(angular), true);
    readLinks(context, body, [link]);
  };
  for (const link of body.travelling) setVelocity(link, ZERO, ZERO);
  for (const { link, pose } of moves) {
    const from = poseAt(body, link), travel = subtract(pose.position, from.position);
    setVelocity(link, scale(travel, 1 / seconds), scale(turnBetween(from, pose), 1 / seconds));
  }
  body.hasTravelled = true;
  body.travelling = moves.map(({ link }) => link);
}

/** Puts the links exactly where they were sent, which integration only nearly does. */
export function finishMoves({ physics }: Context, body: RapierBody): void {
  for (const { link, pose } of body.actuation.moves) {
    const rigid = physics.getRigidBody(body.handles.links[link]);
    rigid.setTranslation(toRapierLength(pose.position), true);
    rigid.setRotation(toRapierRotation(pose.rotation), true);
  }
}
