// Builds one joint from its description.

import type { Joint, JointAxis, Mimic, Part, Range } from "./anatomy.ts";
import type { Binder } from "./binding.ts";
import * as check from "../check.ts";
import type { JointSpec } from "./spec.ts";
import { IDENTITY } from "../math/vector.ts";

const COMMON = ["name", "type", "position", "rotation", "parts", "collide"];
const PASSIVE = ["stiffness", "damping", "friction"];
const FIELDS: Record<Joint["type"], readonly string[]> = {
  point: PASSIVE,
  hinge: [...PASSIVE, "axis", "limit", "mimic"],
  cone: [...PASSIVE, "limitXY", "limitXZ", "twist", "ranges"],
  slider: [...PASSIVE, "axis", "limit", "mimic"],
  weld: [],
};

/** The angles of a point or cone joint. */
export const JOINT_AXES: readonly JointAxis[] = ["heading", "pitch", "roll"];

/** Released programs take a joint that is no point or hinge for a cone, and read these. */
const NO_TURN = { limitXY: 0, limitXZ: 0, twist: 0 } as const;

/** π, as far as people round it up. */
const NEAR_PI = 3.21;

function namedParts(owner: string, names: readonly string[], bind: Binder): Part[] {
  const what = `The parts of ${owner}`;
  if (!Array.isArray(names) || names.length !== 2) throw check.invalid(what, "two names", names);
  const parts = names.map((name) => bind.named(owner, name));
  if (parts[0] === parts[1]) throw check.invalid(what, "two different parts", names);
  return parts;
}

function mimicOf(what: string, spec: NonNullable<JointSpec["mimic"]>): Mimic {
  check.knownOptions(what, spec, ["joint", "multiplier", "offset"]);
  return {
    joint: check.name(`${what}: its joint`, spec.joint),
    multiplier: check.finite(`${what}: its multiplier`, spec.multiplier ?? 1),
    offset: check.finite(`${what}: its offset`, spec.offset ?? 0),
  };
}

function rangesOf(what: string, given: NonNullable<JointSpec["ranges"]>): typeof given {
  check.knownOptions(what, given, JOINT_AXES);
  return Object.fromEntries(
    Object.entries(given).map(([axis, range]) => [axis, check.range(`${what}: ${axis}`, range)]),
  );
}

/** The limits of a hinge or slider, or of one angle of a ball joint, if it has any. */
export function limitOf(joint: Joint, axis?: JointAxis): Range | undefined {
  switch (joint.type) {
    case "hinge":
    case "slider":
      return joint.limit;
    case "point":
      return undefined;
    case "weld":
      return [0, 0];
    case "cone": {
      const even = { heading: joint.limitXY, pitch: joint.limitXZ, roll: joint.twist }[axis!];
      return joint.ranges?.[axis!] ?? (even < Math.PI ? [-even, even] : undefined);
    }
  }
}

/** Whether a joint moves in one way only, and so has one position. */
export function isScalar(joint: Joint): joint is Extract<Joint, { type: "hinge" | "slider" }> {
  return joint.type === "hinge" || joint.type === "slider";
}

/** Refuses a `mimic` that follows no hinge or slider, or that leads back to itself. */
export function checkMimics(joints: readonly Joint[]): void {
  const scalars = new Map(joints.filter(isScalar).map((joint) => [joint.name, joint]));
  for (const { name, mimic } of scalars.values()) {
    const seen = new Set([name]);
    for (let next = mimic?.joint; next !== undefined; next = scalars.get(next)!.mimic?.joint) {
      if (!scalars.has(next)) {
        const owner = `For the mimic of joint "${name}", the creature`;
        throw check.unknownName(owner, "hinge or slider", next, [...scalars.keys()]);
      }
      if (seen.has(next)) throw new Error(`The joint "${next}" mimics itself. Remove one mimic.`);
      seen.add(next);
    }
  }
}

/** Checks a joint, fills in its defaults and binds it. */
export function buildJoint(
  owner: string,
  spec: JointSpec,
  bind: Binder,
  warn: (message: string) => void,
): Joint {
  const { type } = spec;
  if (!Object.hasOwn(FIELDS, type)) {
    throw check.unknownName(`The ${owner}`, "type", type, Object.keys(FIELDS));
  }
  check.knownOptions(`The ${type} ${owner}`, spec, [...COMMON, ...FIELDS[type]]);
  const the = (field: string): string => `The ${field} of ${owner}`;
  const pose = {
    position: check.vec3(the("position"), spec.position),
    rotation: check.quat(the("rotation"), spec.rotation ?? IDENTITY),
  };
  const [first, second] = spec.parts ? namedParts(owner, spec.parts, bind) : bind.pair(owner, pose);
  const common = {
    name: spec.name,
    ...pose,
    parts: [first.name, second.name] as const,
    collide: check.flag(`"collide" of ${owner}`, spec.collide ?? true),
    stiffness: check.nonNegative(the("stiffness"), spec.stiffness ?? 0),
    damping: check.nonNegative(the("damping"), spec.damping ?? 0),
    friction: check.nonNegative(the("friction"), spec.friction ?? 0),
  };
  const inRadians = (field: string, angle: number, fitsInTurn: boolean): number => {
    // Some quarter turns were meant as radians. In degrees, they would be a whole number.
    const quarters = angle / (Math.PI / 2),
      isRound = Math.abs(quarters - Math.round(quarters)) < 0.007;
    if (fitsInTurn || isRound && !Number.isInteger(angle)) return angle;
    const radians = (angle * Math.PI / 180).toFixed(3);
    warn(
      `${the(field)} is ${angle}, which only makes sense in degrees, but it is read as ` +
        `radians. Write ${radians}, or in a property ${angle}deg.`,
    );
    return angle;
  };
  switch (type) {
    case "point":
      return { ...common, type };
    case "weld":
      return { ...common, type, ...NO_TURN };
    case "hinge":
    case "slider": {
      const limit = spec.limit === undefined ? undefined : check.range(the("limit"), spec.limit);
      if (limit && type === "hinge") {
        const [low, high] = limit;
        inRadians(
          "limit",
          -low > high ? low : high,
          Math.max(high - low, high, -low) < 2 * NEAR_PI,
        );
      }
      return {
        ...common,
        ...type === "hinge" ? { type } : { type, ...NO_TURN },
        axis: check.direction(the("axis"), spec.axis ?? [1, 0, 0]),
        ...limit && { limit },
        ...spec.mimic !== undefined && { mimic: mimicOf(the("mimic"), spec.mimic) },
      };
    }
    case "cone": {
      const [limitXY, limitXZ, twist] = (["limitXY", "limitXZ", "twist"] as const).map((field) => {
        const angle = check.nonNegative(the(field), spec[field] ?? Math.PI);
        return inRadians(field, angle, angle < NEAR_PI);
      });
      const ranges = spec.ranges !== undefined && { ranges: rangesOf(the("ranges"), spec.ranges) };
      return { ...common, type, limitXY, limitXZ, twist, ...ranges };
    }
  }
}
