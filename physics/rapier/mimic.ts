// Joints that move together. Rapier has no gears, so before each step every joint of a group is
// drawn towards the group's mean. The pulls cancel, so each joint feels the others' loads.

import type { RapierBody } from "./body_state.ts";
import type { JointPlan, Row } from "./joint_plan.ts";
import { type RowSetting, type RowState, SLACK } from "./rows.ts";

/** The share of a joint's error that is made up in a step, and that is added to its steady pull. */
const CLOSING = 0.4, INTEGRAL_GAIN = 0.1;

/** The row that keeps a joint in step with its group. */
export function mimicRow(body: RapierBody, plan: JointPlan, row: Row, state: RowState): RowSetting {
  const { coordinates, anchors } = body, { step } = state;
  const group = body.plan.mimics.find(({ members }) => members.some((each) => each.plan === plan))!;
  const own = group.members.find((each) => each.plan === plan)!;
  const moving = group.members.filter(({ multiplier }) => multiplier !== 0);
  let position = 0, velocity = 0;
  for (const { plan: { index }, multiplier, offset } of moving) {
    position += (coordinates[2 * index] - offset) / multiplier / moving.length;
    velocity += coordinates[2 * index + 1] / multiplier / moving.length;
  }
  const error = own.multiplier * position + own.offset - state.position;
  const integral = anchors[row.index] = (anchors[row.index] || 0) + INTEGRAL_GAIN * error;
  const speed = own.multiplier * velocity + CLOSING * (error + integral) / step;
  // A firmer pull would keep them closer, but resists the group's acceleration like added mass.
  const gain = Math.max(0.5 * group.load / step, group.strength / group.give * step / CLOSING);
  const damping = own.multiplier === 0 ? state.maxDamping : gain / own.multiplier ** 2;
  return { ...SLACK, speed, damping, strength: Infinity };
}
