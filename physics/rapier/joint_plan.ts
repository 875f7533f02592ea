// A creature's joints as Rapier will hold them.
//
// Whatever acts along a joint's free axis is a row of Rapier's solver, which it calls a motor.
// Each of its joints has one for each axis, so a joint of ours with a damper, a motor and friction
// becomes three of Rapier's. Only the last of them holds the links together.

import type { Creature, Joint, JointAxis, Range } from "../../model/creature/anatomy.ts";
import { isScalar, limitOf } from "../../model/creature/joint.ts";
import { type JointFrames, jointFramesOf } from "../../model/creature/joint_frames.ts";
import { muscleTorquesOf } from "../../model/creature/muscle_torques.ts";
import {
  compose,
  invert,
  type Pose,
  rotate,
  rotationBetween,
  scale,
  type Vec3,
  ZERO,
} from "../../model/math/vector.ts";
import type { BodyModel } from "../engine.ts";
import type { MassProperties } from "../geometry/mass.ts";
import { type Load, loadsOf } from "./loads.ts";

/** The axis that Rapier hinges, slides and twists along. */
export const X: Vec3 = [1, 0, 0];
/** A ball joint's angles about X, Y and Z. */
export const BALL_AXES: readonly JointAxis[] = ["roll", "heading", "pitch"];

/** What a row stands for. `spring` is the joint's own spring and damper, with its muscles. */
export type Role =
  | { readonly type: "spring" | "friction" | "mimic" }
  | { readonly type: "motor"; readonly motor: number };

/** One row of the solver. */
export type Row = Role & {
  /** Its place among all of the body's rows. */
  readonly index: number;
  /** 0, 1 or 2 for X, Y or Z. */
  readonly axis: number;
  /** Which of the joint's handles holds it. */
  readonly layer: number;
};

/** A muscle that pulls through a joint's `spring` rows. */
export interface Tendon {
  readonly muscle: number;
  /** Its full torque on the second link, in the joint's frame as the muscle's own link holds it. */
  readonly torque: Vec3;
  readonly isOnFirst: boolean;
}

/** A joint that moves. `first` and `second` are links, and a hinge's or slider's axis is X. */
export interface JointPlan extends JointFrames {
  readonly joint: Exclude<Joint, { type: "weld" }>;
  /** Its place among the creature's joints. */
  readonly index: number;
  readonly limits: readonly (Range | undefined)[];
  readonly rows: readonly Row[];
  readonly layers: number;
  readonly tendons: readonly Tendon[];
  readonly load: Load;
}

/** A body, with the masses that Rapier is given. */
export interface Mechanism {
  readonly creature: Creature;
  readonly model: BodyModel;
  readonly joints: readonly JointPlan[];
  readonly masses: readonly MassProperties[];
}

/** Where a part is in its link's frame. */
export function offsetOf({ parts, links }: BodyModel, part: number): Pose {
  const link = links[parts[part].link];
  return link.offsets[link.parts.indexOf(part)];
}

function rolesOf({ joints, motors }: Creature, joint: Joint, axis?: JointAxis): Role[] {
  const roles = motors.flatMap((motor, index): Role[] =>
    motor.joint === joint.name && motor.axis === axis ? [{ type: "motor", motor: index }] : []
  );
  const follows = (each: Joint): string | undefined =>
    isScalar(each) ? each.mimic?.joint : undefined;
  if (follows(joint) !== undefined || joints.some((each) => follows(each) === joint.name)) {
    roles.unshift({ type: "mimic" });
  }
  // What resists comes after what drives, so that it sees the motion that it has to resist.
  if (joint.stiffness > 0 || joint.damping > 0) roles.push({ type: "spring" });
  if (joint.friction > 0) roles.push({ type: "friction" });
  return roles;
}

function tendonsOf(creature: Creature, index: number, frames: JointFrames, toAxis: Pose): Tendon[] {
  if (frames.joint.type === "slider") return [];
  return muscleTorquesOf(creature).flatMap(({ joint, part, torque }, muscle) => {
    if (joint !== index) return [];
    const isOnFirst = part === frames.first;
    const { rotation } = compose(isOnFirst ? frames.inFirst : frames.inSecond, toAxis);
    return [{
      muscle,
      isOnFirst,
      torque: scale(rotate(invert(rotation), torque), isOnFirst ? -1 : 1),
    }];
  });
}

/** The joints between different links, of which at least one moves. */
export function planJoints(creature: Creature, model: BodyModel): JointPlan[] {
  const loads = loadsOf(creature, model);
  let rowCount = 0;
  return jointFramesOf(creature).flatMap((frames, index): JointPlan[] => {
    const { joint } = frames;
    const [first, second] = [frames.first, frames.second].map((part) => model.parts[part].link);
    const isStill = model.links[first].isFixed && model.links[second].isFixed;
    if (joint.type === "weld" || first === second || isStill) return [];
    const toAxis = {
      position: ZERO,
      rotation: rotationBetween(X, isScalar(joint) ? joint.axis : X),
    };
    const axes = isScalar(joint) ? [undefined] : BALL_AXES;
    const roles = axes.map((axis) => rolesOf(creature, joint, axis));
    const layers = Math.max(1, ...roles.map(({ length }) => length));
    return [{
      joint,
      index,
      first,
      second,
      inFirst: compose(offsetOf(model, frames.first), compose(frames.inFirst, toAxis)),
      inSecond: compose(offsetOf(model, frames.second), compose(frames.inSecond, toAxis)),
      limits: axes.map((axis) => limitOf(joint, axis)),
      rows: roles.flatMap((list, axis) =>
        list.map((role, i) => ({
          ...role,
          index: rowCount++,
          axis,
          layer: layers - list.length + i,
        }))
      ),
      layers,
      tendons: tendonsOf(creature, index, frames, toAxis),
      load: loads[index],
    }];
  });
}

/** Whether a row holds its joint to a position or a speed, however hard it is pushed. */
export function isServo({ motors }: Creature, row: Row): boolean {
  return row.type === "motor" ? motors[row.motor].mode !== "force" : row.type !== "spring";
}
