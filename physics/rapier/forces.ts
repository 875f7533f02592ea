// Muscles and pushes: the forces that Rapier is handed before each step.

import type { RAPIER } from "../../deps.ts";
import { rotate, scale, type Vec3 } from "../../model/math/vector.ts";
import type { BodyInstance } from "./bodies.ts";
import { indexIn } from "../body.ts";
import { muscleTorquesOf } from "../../model/creature/muscle_torques.ts";

/** Rapier's own vector type. One is reused, since making them costs more than using them. */
export type RawVector = ReturnType<typeof RAPIER.VectorOps.intoRaw>;

/** Sets how many neurons of each named muscle fire. */
export function recruit(instance: BodyInstance, muscles: Readonly<Record<string, number>>): void {
  const pulls = muscleTorquesOf(instance.body.creature);
  // Earlier states hold the old list.
  const changed = instance.tensions.slice();
  for (const name in muscles) {
    const index = indexIn(instance.body, "muscle", name);
    const { tensions } = pulls[index];
    changed[index] =
      tensions[Math.max(0, Math.min(tensions.length - 1, Math.floor(muscles[name])))];
  }
  instance.tensions = changed;
}

/** Adds a push for the coming frame: on one part, or on all in proportion to their mass. */
export function addPush(instance: BodyInstance, force: Vec3, torque: Vec3, part?: string): void {
  const { parts } = instance.body.creature;
  const total = parts.reduce((sum, { mass }) => sum + mass, 0) || 1;
  const shares = part === undefined
    ? parts.map(({ mass }, index) => [index, mass / total])
    : [[indexIn(instance.body, "part", part), 1]];
  instance.pushes = instance.pushes.concat(
    shares.map(([part, share]) => ({
      part,
      force: scale(force, share),
      torque: scale(torque, share),
    })),
  );
}

/** Sets the reused vector to a multiple of ours, and returns it. */
export function filled(vector: RawVector, [x, y, z]: Vec3, factor: number): RawVector {
  vector.x = x * factor;
  vector.y = y * factor;
  vector.z = z * factor;
  return vector;
}

const turn = new Float32Array(4);

/** Replaces the forces that Rapier holds for an instance with those that act now. */
export function applyLoads(physics: RAPIER.World, instance: BodyInstance, vector: RawVector): void {
  const { raw } = physics.bodies;
  const { handles, tensions } = instance;
  if (instance.isLoaded) {
    for (const handle of handles) {
      raw.rbResetTorques(handle, false);
      raw.rbResetForces(handle, false);
    }
  }
  instance.isLoaded = instance.pushes.length > 0;
  for (const { part, force, torque } of instance.pushes) {
    raw.rbAddForce(handles[part], filled(vector, force, 1), false);
    raw.rbAddTorque(handles[part], filled(vector, torque, 1), false);
  }
  const pulls = muscleTorquesOf(instance.body.creature);
  for (let i = 0; i < tensions.length; i++) {
    const { part, against, torque, joint } = pulls[i];
    if (tensions[i] === 0 || joint >= 0) continue;
    raw.rbRotation(handles[part], turn);
    const turned = rotate([turn[0], turn[1], turn[2], turn[3]], torque);
    raw.rbAddTorque(handles[part], filled(vector, turned, tensions[i]), false);
    if (against >= 0) {
      raw.rbAddTorque(handles[against], filled(vector, turned, -tensions[i]), false);
    }
    instance.isLoaded = true;
  }
}
