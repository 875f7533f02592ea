// Builds one motor from its description.

import * as check from "../check.ts";
import type { Joint, JointAxis, Motor, Range } from "./anatomy.ts";
import { isScalar, JOINT_AXES, limitOf } from "./joint.ts";
import type { MotorSpec } from "./spec.ts";

const FIELDS = ["name", "joint", "axis", "mode", "strength", "stiffness", "damping", "range"];
const MODES = ["force", "position", "velocity"] as const;

/** A motor's own name, or the one that it takes from its joint. */
export function motorName(spec: MotorSpec): string {
  const joint = check.name("The joint of each motor", spec?.joint);
  return spec.name ?? (spec.axis === undefined ? joint : `${joint}-${spec.axis}`);
}

function defaultRange(mode: MotorSpec["mode"], joint: Joint, axis?: JointAxis): Range {
  const isLinear = joint.type === "slider";
  switch (mode) {
    case "force":
      return [-1, 1];
    case "position":
      return limitOf(joint, axis) ?? (isLinear ? [-1, 1] : [-Math.PI, Math.PI]);
    case "velocity":
      return isLinear ? [-1, 1] : [-10, 10];
  }
}

function axisOf(owner: string, { axis }: MotorSpec, joint: Joint): JointAxis | undefined {
  if (joint.type === "weld") {
    throw new Error(`The ${owner} is on a weld, which cannot move. Use a hinge or a slider.`);
  }
  if (!isScalar(joint)) {
    return check.oneOf(`The axis of ${owner}, on a ${joint.type} joint,`, axis, JOINT_AXES);
  }
  if (axis === undefined) return undefined;
  throw new Error(`The ${owner} works along its ${joint.type}'s own axis. Leave out "axis".`);
}

/** Checks a motor and fills in its defaults. */
export function buildMotor(
  owner: string,
  spec: MotorSpec & { readonly name: string },
  joints: readonly Joint[],
): Motor {
  check.knownOptions(`The ${owner}`, spec, FIELDS);
  const the = (field: string): string => `The ${field} of ${owner}`;
  const joint = joints.find(({ name }) => name === spec.joint);
  if (!joint) {
    const names = joints.map(({ name }) => name);
    throw check.unknownName(`For ${owner}, the creature`, "joint", spec.joint, names);
  }
  const mode = check.oneOf(the("mode"), spec.mode, MODES), axis = axisOf(owner, spec, joint);
  const { stiffness, damping } = spec;
  if (mode !== "position" && stiffness !== undefined || mode === "force" && damping !== undefined) {
    const unused = stiffness === undefined ? "damping" : "stiffness";
    throw new Error(
      `The ${owner} is in ${mode} mode, which has no ${unused}. Put it on the joint.`,
    );
  }
  return {
    name: spec.name,
    joint: joint.name,
    ...axis && { axis },
    mode,
    strength: check.positive(the("strength"), spec.strength),
    ...stiffness !== undefined && { stiffness: check.nonNegative(the("stiffness"), stiffness) },
    ...damping !== undefined && { damping: check.nonNegative(the("damping"), damping) },
    range: check.range(the("range"), spec.range ?? defaultRange(mode, joint, axis)),
  };
}
