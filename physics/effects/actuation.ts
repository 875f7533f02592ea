// What `contract`, `drive` and `push` do to a body's actuation.

import { muscleTorquesOf } from "../../model/creature/muscle_torques.ts";
import { scale, type Vec3 } from "../../model/math/vector.ts";
import { indexIn } from "../body.ts";
import type { BodyInstance } from "../physics_world.ts";

/** Sets how many neurons of each named muscle fire. */
export function recruit(instance: BodyInstance, muscles: Readonly<Record<string, number>>): void {
  const torques = muscleTorquesOf(instance.body.creature);
  // Earlier states hold the old list.
  const changed = instance.actuation.tensions.slice();
  for (const name in muscles) {
    const index = indexIn(instance.body, "muscle", name);
    const { tensions } = torques[index];
    changed[index] =
      tensions[Math.max(0, Math.min(tensions.length - 1, Math.floor(muscles[name])))];
  }
  instance.actuation = { ...instance.actuation, tensions: changed };
}

/** Sets what each named motor is driven to. */
export function setTargets(
  instance: BodyInstance,
  motors: Readonly<Record<string, number | null>>,
): void {
  const targets = instance.actuation.targets.slice();
  for (const name in motors) {
    const index = indexIn(instance.body, "motor", name), value = motors[name] ?? NaN;
    const isShare = instance.body.creature.motors[index].mode === "force";
    targets[index] = isShare ? Math.max(-1, Math.min(1, value)) : value;
  }
  instance.actuation = { ...instance.actuation, targets };
}

/** Adds a push for the coming frame: on one part, or on all in proportion to their mass. */
export function addPush(instance: BodyInstance, force: Vec3, torque: Vec3, part?: string): void {
  const { parts } = instance.body.creature;
  const total = parts.reduce((sum, { mass }) => sum + mass, 0) || 1;
  const shares = part === undefined
    ? parts.map(({ mass }, index) => [index, mass / total])
    : [[indexIn(instance.body, "part", part), 1]];
  const pushes = instance.actuation.pushes.concat(
    shares.map(([part, share]) => ({
      part,
      force: scale(force, share),
      torque: scale(torque, share),
    })),
  );
  instance.actuation = { ...instance.actuation, pushes };
}
