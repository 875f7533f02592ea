// One neuron for each joint. It weighs a rhythm and what the body feels, as the limb's gene says.

import type { ProprioceptionEntry, TouchEntry, VestibularEntry } from "../../mod.ts";
import { limbName, NEURONS } from "./anatomy.ts";
import type { Limb } from "./grow.ts";

/** What a brain is told. */
export interface Feelings {
  readonly skin: readonly TouchEntry[];
  readonly joints: readonly ProprioceptionEntry[];
  readonly balance: readonly VestibularEntry[];
}

const GRAVITY = 9.81;

/** From 0 to 1, which is one whole face pressed. */
function pressure({ distance, length }: TouchEntry): number {
  return Math.min(1, distance.reduce((sum, each, i) => sum + 1 - each / length[i], 0) / 4);
}

/** How many neurons of each muscle to recruit, `beats` cycles into the rhythm. */
export function think(
  limbs: readonly Limb[],
  beats: number,
  { skin, joints, balance }: Feelings,
): Record<string, number> {
  const touches = skin.map(pressure);
  const angles = limbs.map(({ joint }, i) => {
    if (!joint) return 0;
    const { roll, heading, pitch } = joints[i - 1];
    return roll * joint.axis[0] + heading * joint.axis[1] + pitch * joint.axis[2];
  });
  const [forwards, , sideways] = balance[0].acceleration.map((each) => Math.tanh(each / GRAVITY));

  const muscles: Record<string, number> = {};
  limbs.forEach(({ gene, joint, lag, side }, i) => {
    if (!joint) return;
    const drive = NEURONS * Math.tanh(
      gene.bias + gene.rhythm * Math.sin(2 * Math.PI * beats - lag) +
        gene.angle * angles[i] + gene.parentAngle * angles[joint.parent] +
        gene.touch * touches[i] + gene.parentTouch * touches[joint.parent] +
        gene.pitch * forwards + gene.lean * side * sideways,
    );
    muscles[`${limbName(i)}-flex`] = Math.round(Math.max(0, drive));
    muscles[`${limbName(i)}-ex`] = Math.round(Math.max(0, -drive));
  });
  return muscles;
}
