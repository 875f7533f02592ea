// A motor for each moving joint of a URDF.

import * as check from "../../model/check.ts";
import { JOINT_AXES } from "../../model/creature/joint.ts";
import type { JointSpec, MotorSpec } from "../../model/creature/spec.ts";
import { child, type XmlElement } from "../xml/element.ts";
import type { MotorModes } from "./options.ts";
import { number } from "./values.ts";

/** One of our joints, with the tag that it comes from. */
export interface TaggedJoint {
  readonly spec: JointSpec;
  readonly tag: XmlElement;
}

/** What a motor is sized by where the file gives no effort. */
export interface Load {
  /** The whole robot's, in newtons. */
  readonly weight: number;
  /** How far the robot reaches, in metres. */
  readonly reach: number;
}

/** The mode that the option gives each of these joints, where it gives one. */
function modesOf(
  option: MotorModes = {},
  names: readonly string[],
): Map<string, Extract<MotorModes, string>> {
  if (typeof option === "string") return new Map(names.map((name) => [name, option]));
  const unknown = Object.keys(option).find((name) => !names.includes(name));
  if (unknown === undefined) return new Map(Object.entries(option));
  throw check.unknownName('For the option "motors", the robot', "moving joint", unknown, names);
}

/** The motors of these joints. One that mimics another is moved by that one, and has none. */
export function motorsOf(
  joints: readonly TaggedJoint[],
  option: MotorModes | undefined,
  { weight, reach }: Load,
  warn: (message: string) => void,
): MotorSpec[] {
  const moving = joints.filter(({ spec }) => spec.type !== "weld" && !spec.mimic);
  const modes = modesOf(option, moving.map(({ spec }) => spec.name));
  const guessed: string[] = [];
  const motors = moving.flatMap(({ spec: { name, type }, tag }): MotorSpec[] => {
    const mode = modes.get(name) ??
      (tag.attributes.type === "continuous" ? "velocity" : "position");
    if (mode === "none") return [];
    const [effort, speed] = ["effort", "velocity"]
      .map((field) => Math.min(number(child(tag, "limit"), field) ?? 0, 1e12));
    if (effort <= 0) guessed.push(name);
    const strength = effort > 0 ? effort : 2 * weight * (type === "slider" ? 1 : reach);
    const range = mode === "velocity" && speed > 0 ? [-speed, speed] as const : undefined;
    const motor = { joint: name, mode, strength, range };
    return type === "point" ? JOINT_AXES.map((axis) => ({ ...motor, axis })) : [motor];
  });
  if (guessed.length > 0) {
    warn(
      `The joints ${check.listed(guessed)} give no effort, so their motors are made strong ` +
        "enough to lift the robot. Give each a <limit effort>.",
    );
  }
  return motors;
}
