// Muscles and pushes: the forces that Rapier is handed before each step.

import { muscleTorquesOf } from "../../model/creature/muscle_torques.ts";
import { add, cross, rotate, type Vec3 } from "../../model/math/vector.ts";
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
  for (const { part, force, torque } of pushes) {
    const { link, arm } = parts[part];
    raw.rbAddForce(handles.links[link], filled(context.vector, force, PER_NEWTON), false);
    addTorque(
      context,
      body,
      link,
      add(torque, cross(rotate(rotationAt(body, link), arm), force)),
      1,
    );
  }
  for (const muscle of freeMuscles) {
    if (tensions[muscle] === 0) continue;
    const { part, against, torque } = muscleTorquesOf(creature)[muscle];
    const { link, offset } = parts[part];
    const turned = rotate(rotationAt(body, link), rotate(offset.rotation, torque));
    addTorque(context, body, link, turned, tensions[muscle]);
    if (against >= 0) addTorque(context, body, parts[against].link, turned, -tensions[muscle]);
  }
}
