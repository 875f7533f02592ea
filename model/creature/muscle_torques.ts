import type { Creature } from "./anatomy.ts";
import { memo } from "../memo.ts";
import { invert, rotate, scale, type Vec3 } from "../math/vector.ts";
import { jointFramesOf } from "./joint_frames.ts";

/** A muscle's torque, and the parts that it acts on. */
export interface MuscleTorque {
  readonly part: number;
  /** The index of the part that takes the opposite torque, or −1. */
  readonly against: number;
  /** The torque at full tension, in the part's frame. */
  readonly torque: Vec3;
  /** The tension with 0, 1, 2, … neurons recruited. */
  readonly tensions: readonly number[];
  /**
   * The damped joint between the two parts, or −1. The muscle then pulls through that joint's
   * motor. As two outside torques, it would fling a light part each iteration for the damper to catch,
   * and what the solver failed to catch would bend the neighbouring joints.
   */
  readonly joint: number;
}

/** The torque of each of a creature's muscles. */
export const muscleTorquesOf: (creature: Creature) => readonly MuscleTorque[] = memo(
  (creature: Creature) => {
    const { parts, muscles } = creature;
    const indices = new Map(parts.map(({ name }, index) => [name, index]));
    const damped = new Map<string, number>();
    jointFramesOf(creature).forEach(({ joint: { damping, stiffness }, first, second }, index) => {
      // With less damping, the motor's torque would hang on how many iterations the solver makes.
      if (damping <= stiffness / 60) return;
      damped.set(`${first} ${second}`, index).set(`${second} ${first}`, index);
    });
    return muscles.map((muscle) => {
      const sums = [0];
      for (const weight of muscle.pool) sums.push(sums.at(-1)! + weight);
      const part = indices.get(muscle.part)!;
      const against = muscle.against === undefined ? -1 : indices.get(muscle.against)!;
      return {
        part,
        against,
        torque: scale(rotate(invert(parts[part].rotation), muscle.axis), muscle.strength),
        tensions: sums.map((sum) => sum / sums.at(-1)!),
        joint: damped.get(`${part} ${against}`) ?? -1,
      };
    });
  },
);
