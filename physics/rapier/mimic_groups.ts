// Which of a body's joints move together.

import { isScalar } from "../../model/creature/joint.ts";
import type { JointPlan, Mechanism } from "./joint_plan.ts";
import { loadInertia } from "./solver_tuning.ts";

/** A joint whose position is `multiplier × the group's + offset`. */
interface Member {
  readonly plan: JointPlan;
  readonly multiplier: number;
  readonly offset: number;
}

/** A joint and all that mimic it, directly or not. */
export interface MimicGroup {
  readonly members: readonly Member[];
  /**
   * The inertia of each on average, and the strength of all their motors, in the leader's units.
   */
  readonly load: number;
  readonly strength: number;
  /** How far out of step a joint may be under that strength. */
  readonly give: number;
}

const GIVE = { hinge: 0.02, slider: 0.02 / 20 };

/** The groups of a body's joints that mimic each other. */
export function mimicGroupsOf({ creature, joints }: Mechanism): MimicGroup[] {
  const byName = new Map(creature.joints.filter(isScalar).map((joint) => [joint.name, joint]));
  const tied = joints.filter(({ rows }) => rows.some(({ type }) => type === "mimic")).map(
    (plan) => {
      let leader = byName.get(plan.joint.name)!, multiplier = 1, offset = 0;
      for (; leader.mimic; leader = byName.get(leader.mimic.joint)!) {
        offset += multiplier * leader.mimic.offset;
        multiplier *= leader.mimic.multiplier;
      }
      return { plan, multiplier, offset, leader };
    },
  );
  return [...Map.groupBy(tied, ({ leader }) => leader)].map(([leader, members]) => {
    let load = 0, strength = 0;
    for (const { plan, multiplier } of members) {
      load += loadInertia(plan) * multiplier ** 2 / members.length;
      for (const motor of creature.motors) {
        if (motor.joint === plan.joint.name) strength += motor.strength * Math.abs(multiplier);
      }
    }
    return { members, load, strength, give: GIVE[leader.type] };
  });
}
