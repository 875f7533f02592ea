// Muscles and pushes: the forces that Rapier is handed before each step.

import { muscleTorquesOf } from "../../model/creature/muscle_torques.ts";
import { add, cross, rotate, scale, type Vec3, ZERO } from "../../model/math/vector.ts";
import type { Push } from "../engine.ts";
import { rotationAt } from "../kinematics.ts";
import type { Context, RapierBody } from "./body_state.ts";
import { filled, PER_NEWTON } from "./units.ts";

/** Puts a multiple of a torque, in world axes, on a link for the coming step. */
export function addTorque(
  { physics, vector }: Context,
  body: RapierBody,
  link: number,
  torque: Vec3,
  factor: number,
): void {
  physics.bodies.raw.rbAddTorque(body.handles.links[link], filled(vector, torque, factor), false);
  body.hasForces = true;
}

function addForce({ physics, vector }: Context, body: RapierBody, link: number, force: Vec3): void {
  physics.bodies.raw.rbAddForce(body.handles.links[link], filled(vector, force, PER_NEWTON), false);
}

function addPush(context: Context, body: RapierBody, { part, force, torque }: Push): void {
  const { link, arm } = body.plan.parts[part], lever = rotate(rotationAt(body, link), arm);
  addForce(context, body, link, force);
  addTorque(context, body, link, add(torque, cross(lever, force)), 1);
}

function applyPushes(context: Context, body: RapierBody): void {
  const { pushes } = body.actuation,
    { creature: { parts }, joints, masses, movingLinks } = body.plan;
  for (const push of pushes) addPush(context, body, push);
  if (joints.length === 0 || pushes.length < parts.length) return;
  // Mass has been moved between the links. A push on the whole body follows it, or it would bend.
  const total = parts.reduce((sum, { mass }) => sum + mass, 0);
  const acceleration = pushes.reduce((sum, { force }) => add(sum, scale(force, 1 / total)), ZERO);
  parts.forEach(({ mass }, part) => {
    addPush(context, body, { part, force: scale(acceleration, -mass), torque: ZERO });
  });
  for (const link of movingLinks) {
    addForce(context, body, link, scale(acceleration, masses[link].mass));
  }
}

/** Replaces the forces that Rapier holds for a body with those that act now. */
export function applyForces(context: Context, body: RapierBody): void {
  const { raw } = context.physics.bodies;
  const { handles, plan: { parts, creature, freeMuscles }, actuation: { tensions, pushes } } = body;
  if (body.hasForces) {
    for (const handle of handles.links) {
      raw.rbResetTorques(handle, false);
      raw.rbResetForces(handle, false);
    }
    body.hasForces = false;
  }
  if (pushes.length > 0) applyPushes(context, body);
  for (const muscle of freeMuscles) {
    if (tensions[muscle] === 0) continue;
    const { part, against, torque } = muscleTorquesOf(creature)[muscle];
    const { link, offset } = parts[part];
    const turned = rotate(rotationAt(body, link), rotate(offset.rotation, torque));
    addTorque(context, body, link, turned, tensions[muscle]);
    if (against >= 0) addTorque(context, body, parts[against].link, turned, -tensions[muscle]);
  }
}
