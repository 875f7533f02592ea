// Muscles and pushes: the forces that Rapier is handed before each step.

import { muscleTorquesOf } from "../../model/creature/muscle_torques.ts";
import { rotate, type Vec3 } from "../../model/math/vector.ts";
import type { RapierBody } from "./bodies.ts";
import type { RAPIER } from "./builds.ts";

/** Rapier's own vector type. One is reused, since making them costs more than using them. */
export type RawVector = ReturnType<typeof RAPIER.VectorOps.intoRaw>;

/** Sets the reused vector to a multiple of ours, and returns it. */
export function filled(vector: RawVector, [x, y, z]: Vec3, factor: number): RawVector {
  vector.x = x * factor;
  vector.y = y * factor;
  vector.z = z * factor;
  return vector;
}

const turn = new Float32Array(4);

/** Replaces the forces that Rapier holds for a body with those that act now. */
export function applyForces(physics: RAPIER.World, instance: RapierBody, vector: RawVector): void {
  const { raw } = physics.bodies;
  const { handles, actuation: { tensions, pushes } } = instance;
  if (instance.hasForces) {
    for (const handle of handles) {
      raw.rbResetTorques(handle, false);
      raw.rbResetForces(handle, false);
    }
  }
  instance.hasForces = pushes.length > 0;
  for (const { part, force, torque } of pushes) {
    raw.rbAddForce(handles[part], filled(vector, force, 1), false);
    raw.rbAddTorque(handles[part], filled(vector, torque, 1), false);
  }
  const torques = muscleTorquesOf(instance.body.creature);
  for (let i = 0; i < tensions.length; i++) {
    const { part, against, torque, joint } = torques[i];
    if (tensions[i] === 0 || joint >= 0) continue;
    raw.rbRotation(handles[part], turn);
    const turned = rotate([turn[0], turn[1], turn[2], turn[3]], torque);
    raw.rbAddTorque(handles[part], filled(vector, turned, tensions[i]), false);
    if (against >= 0) {
      raw.rbAddTorque(handles[against], filled(vector, turned, -tensions[i]), false);
    }
    instance.hasForces = true;
  }
}
